import assert from "node:assert/strict";
import { create, equals, fromBinary, toBinary } from "@bufbuild/protobuf";
import { Provider as Generated } from "../../../proto/gen/tfplugin6_pb.ts";
import { snapshotModule } from "../../../scripts/proto_snapshot.ts";
import { loadModel } from "../../../src/load/model.ts";
import { decodeModel } from "../../../src/load/store.ts";
import { storedModel } from "../../../src/load/stored.ts";
import { Provider } from "../../../src/plugin/services.ts";
import { blockSchemas, identitySchemas, verbatim } from "../../../src/plugin/wire/catalogue.ts";
import { identities } from "../../../src/provider/state/identity.ts";
import { ROOT } from "../../harness/process.ts";

Deno.test("the snapshot of the descriptors is current", () => {
  const saved = Deno.readTextFileSync(`${ROOT}proto/gen/snapshot.ts`);
  assert.ok(saved === snapshotModule(), "Run deno task proto.");
});

Deno.test("stored schemas, sent through the snapshot, are what the generated descriptors would give", async () => {
  const { model } = await loadModel(`${ROOT}examples/library`);
  const encoded = decodeModel(storedModel(model)).encoded!;
  for (
    const [method, stored, expected] of [
      ["getProviderSchema", encoded.blocks, blockSchemas(model)],
      ["getResourceIdentitySchemas", encoded.identities, identitySchemas(model, identities(model))],
    ] as const
  ) {
    const [ours, theirs] = [Provider, Generated].map((service) => service.method[method].output);
    const sent = toBinary(ours, Object.assign(create(ours), verbatim(stored)));
    assert.ok(sent.length > 50, method);
    assert.ok(equals(theirs, fromBinary(theirs, sent), create(theirs, expected)), method);
  }
});
