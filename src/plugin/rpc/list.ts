/** The calls of `terraform query`. */
import { wireDiagnostic } from "../wire/diagnostic.ts";
import { fromWire, toWire } from "../wire/dynamic.ts";
import type { MessageInitShape } from "@bufbuild/protobuf";
import type { ListResource_EventSchema, ListResource_Request } from "../../../proto/gen/tfplugin6_pb.ts";
import { call, type Calls, feature, stream, typeOf, validateBlock } from "./call.ts";
import { wireIdentity } from "./identity.ts";

/** Validating and running a list. */
export const listCalls: Calls = {
  validateListResourceConfig: call((request, provider) => validateBlock(provider, "lists", request)),

  listResource: stream<ListResource_Request, MessageInitShape<typeof ListResource_EventSchema>>(
    async function* ({ typeName, config, limit, includeResourceObject }, provider, signal) {
      const results = feature(provider, "list")({
        typeName,
        config: fromWire(typeOf(provider, "lists", typeName), config),
        // A request without a limit has zero.
        limit: Number(limit) || Infinity,
        withState: includeResourceObject,
        signal,
      });
      for await (const { found, diagnostics } of results) {
        const object = found?.state === undefined
          ? undefined
          : toWire(typeOf(provider, "resources", typeName), { state: found.state, diagnostics });
        yield {
          identity: wireIdentity(provider, typeName, found?.identity ?? null),
          displayName: found?.displayName,
          resourceObject: object?.state,
          diagnostic: (object?.diagnostics ?? diagnostics).map(wireDiagnostic),
        };
      }
    },
    (diagnostic) => ({ diagnostic }),
  ),
};
