/** A `server_url` that comes from a resource which is being replaced. */
import assert from "node:assert/strict";
import { createClient } from "@connectrpc/connect";
import { createGrpcTransport, Http2SessionManager } from "@connectrpc/connect-node";
import { connect } from "node:net";
import { Deferred_Reason, Provider } from "../../../proto/gen/tfplugin6_pb.ts";
import { UNKNOWN } from "../../../src/model/value.ts";
import { serveDebug } from "../../../src/plugin/serve.ts";
import { encode } from "../../../src/plugin/wire/encode.ts";
import { createProvider } from "../../../src/provider/provider.ts";
import { acceptance, collection, crud, object, string } from "../../harness/mod.ts";
import { compiled } from "../../unit/compile/support.ts";

const entity = { schema: object({ "name!": string, note: string }) };
const NOT_REFRESHED = /was not refreshed.*server_url will only be known after apply/s;

const server = (url: string, generation: number) => `
  resource "terraform_data" "server" {
    input            = "${url}"
    triggers_replace = ${generation}
  }`;

const thing = (name: string, note = "v1") => `
  resource "test_thing" "${name}" {
    name = "${name}"
    note = "${note}"
  }`;

acceptance("plan, apply and destroy work while server_url is unknown", (api) => {
  const things = collection(api, "/real/things");
  const at = (generation: number) => server(`${api.url}/real`, generation);
  const lookUp = (extra = "") => `\ndata "test_thing" "a" {\n id = test_thing.b.id\n ${extra}\n}`;
  const held = () => [...things.values()].map(({ name, note }) => `${name} ${note}`).sort();
  return {
    // No route is under `/default`, so a request to it fails the test.
    document: crud(entity, { servers: [{ url: `${api.url}/default` }] }),
    provider: "server_url = terraform_data.server.output",
    steps: [{ config: at(1) + thing("a") + thing("b") + thing("c") }, {
      config: at(2) + thing("a") + thing("b") + thing("c"),
      command: "plan",
      actions: { "terraform_data.server": "replace" },
      warning: NOT_REFRESHED,
      requests: [],
    }, {
      config: at(2) + thing("a", "v2") + thing("b") + thing("c"),
      command: ["plan", "-json", "-refresh=false"],
      diff: { "terraform_data.server": "replace", "test_thing.a": "update" },
      warning: /update may reach another object.*-refresh=false/s,
      requests: [],
    }, {
      config: at(2) + thing("a") + thing("b") + thing("c") + lookUp(),
      command: "plan",
      error: /Could not read the data source.*server_url will only be known after apply.*depends_on/s,
      requests: [],
    }, {
      config: at(2) + thing("a") + thing("b") + thing("c") + thing("d"),
      import: { address: "test_thing.d", id: "9", by: "block" },
      command: "plan",
      error: /Could not import.*server_url will only be known after apply.*-target/s,
      requests: [],
    }, {
      config: at(2) + thing("a", "v2") + thing("b") + thing("d") + lookUp("depends_on = [terraform_data.server]"),
      warning: NOT_REFRESHED,
      check({ run }) {
        assert.deepEqual(held(), ["a v2", "b v1", "d v1"]);
        assert.doesNotMatch(run.warnings.join(), /may reach another object/);
      },
    }],
    destroy: { config: at(3) + thing("a") + thing("b"), check: () => assert.deepEqual(held(), []) },
  };
});

acceptance("objects that a new server lacks are created by the next apply", (api) => {
  const [old, fresh] = ["/old", "/new"].map((base) => collection(api, `${base}/things`));
  return {
    document: crud(entity),
    provider: "server_url = terraform_data.server.output",
    steps: [{ config: server(`${api.url}/old`, 1) + thing("a") + thing("b") }, {
      config: server(`${api.url}/new`, 2) + thing("a") + thing("b"),
      warning: NOT_REFRESHED,
      requests: [],
      diff: { "test_thing.a": "create", "test_thing.b": "create" },
    }, {
      check: () => assert.deepEqual([old.size, fresh.size], [2, 2]),
    }],
    destroy: { config: server(`${api.url}/new`, 2) },
  };
});

acceptance("an id of the old server is not used on another object of the new one", (api) => {
  collection(api, "/old/things", { store: (item) => ({ ...item, id: `id-${item.name}` }) });
  const fresh = collection(api, "/new/things");
  const strangers = [..."abc"].map((name) => ({ id: `id-${name}`, name: "other", note: "v1" }));
  const [before, after] = [server(`${api.url}/old`, 1), server(`${api.url}/new`, 2)];
  let first = "";
  const ANOTHER = /another object under this key.*terraform state rm/s;
  return {
    document: crud(entity),
    provider: "server_url = terraform_data.server.output",
    steps: [{
      config: before + [..."abcde"].map((name) => thing(name)).join(""),
      check: ({ workspace }) => first = workspace.read("terraform.tfstate"),
    }, {
      name: "a is updated and c deleted where strangers are; d is updated and e deleted where nothing is",
      before: () => strangers.forEach((one) => fresh.set(one.id, { ...one })),
      config: after + thing("a", "v2") + thing("b") + thing("d", "v2"),
      error: [ANOTHER, /does not have the object to update.*Apply again/s],
      warning: /does not have the object to delete/,
      state: { "test_thing.a": { note: "v1" }, "test_thing.c": { name: "c" }, "test_thing.e": null },
      writes: [],
    }, {
      name: "a later refresh does not adopt the stranger either",
      command: ["plan", "-json", "-target=test_thing.b"],
      error: ANOTHER,
      check: () => assert.deepEqual([...fresh.values()], strangers),
    }, {
      name: "nor does a replacement delete it",
      config: server(`${api.url}/new`, 3) + thing("b"),
      command: ["apply", "-json", "-auto-approve", "-target=test_thing.b", "-replace=test_thing.b"],
      before: (workspace) => workspace.write("terraform.tfstate", first),
      error: ANOTHER,
      writes: [],
    }],
    destroy: false,
  };
});

Deno.test("the plan of a replacement hands the private state of the old object to its delete", async () => {
  const provider = createProvider(compiled(crud(entity)).model, { log: () => {} });
  const old = new TextEncoder().encode(JSON.stringify({ specform: 1, located: { id: "a/1" } }));
  const prior = { state: null, private: old };
  const planned = await provider.plan({ typeName: "test_thing", prior, config: { name: "a" } });
  assert.deepEqual(planned.private, old);
});

// Only experimental builds of the Terraform CLI allow deferral, so this speaks the protocol itself.
Deno.test("a client that allows deferral is told to put each request off", async () => {
  const { model } = compiled(crud(entity));
  const address = "example.com/test/test";
  const served = await serveDebug({ address, load: (log) => Promise.resolve(createProvider(model, { log })) });
  const baseUrl = "http://localhost";
  const createConnection = () => connect(JSON.parse(served.reattach)[address].Addr.String);
  const sessionManager = new Http2SessionManager(baseUrl, {}, { createConnection });
  try {
    const client = createClient(Provider, createGrpcTransport({ baseUrl, sessionManager }));
    const wire = ({ type }, value) => ({ msgpack: encode(type, value).bytes });
    await client.configureProvider({ config: wire(model.provider, { server_url: UNKNOWN }) });

    const common = { typeName: "test_thing", clientCapabilities: { deferralAllowed: true } };
    const state = wire(model.resources.test_thing, { id: "1", name: "a" });
    const config = wire(model.resources.test_thing, { name: "a" });
    const read = await client.readResource({ ...common, currentState: state });
    const responses = [
      read,
      await client.planResourceChange({ ...common, priorState: state, config }),
      await client.planResourceChange({ ...common, config }),
      await client.importResourceState({ ...common, id: "1" }),
      await client.readDataSource({ ...common, config: wire(model.dataSources.test_thing, { id: "1" }) }),
    ];
    for (const { deferred, diagnostics } of responses) {
      assert.deepEqual([deferred?.reason, diagnostics], [Deferred_Reason.PROVIDER_CONFIG_UNKNOWN, []]);
    }
    assert.deepEqual([...read.newState!.msgpack], [...state.msgpack]);
  } finally {
    sessionManager.abort();
    await served.close();
  }
});
