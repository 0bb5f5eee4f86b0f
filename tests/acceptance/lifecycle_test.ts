/** Resources and data sources, from validation to destroy. */
import assert from "node:assert/strict";
import {
  acceptance,
  array,
  boolean,
  collection,
  crud,
  exact,
  integer,
  map,
  number,
  object,
  string,
  UNKNOWN,
} from "../harness/mod.ts";

const A = "test_thing.a";
const thing = (...lines: string[]) => `resource "test_thing" "a" {\n${lines.join("\n")}\n}\n`;
const named = crud({ schema: object({ "name!": string }) });

acceptance("scalars keep every character and digit, also when they are empty, zero or false", (api) => {
  collection(api);
  const sent = { text: 'é "q" \n 🦀 <&>', whole: exact("9007199254740993"), ratio: 0.1, on: true };
  const empty = { text: "", whole: 0, ratio: -2.5, on: false };
  return {
    document: crud({ schema: object({ text: string, whole: integer, ratio: number, on: boolean }) }),
    steps: [{
      config: thing(`text = ${JSON.stringify(sent.text)}`, "whole = 9007199254740993", "ratio = 0.1", "on = true"),
      actions: { [A]: "create" },
      writes: [["POST /things", sent]],
      state: { [A]: { id: "1", ...sent } },
      warning: false,
    }, {
      config: thing('text = ""', "whole = 0", "ratio = -2.5", "on = false"),
      actions: { [A]: "update" },
      writes: [["PUT /things/1", empty]],
      state: { [A]: { id: "1", ...empty } },
    }],
    destroy: { writes: ["DELETE /things/1"] },
  };
});

acceptance("objects, lists and maps nest, and keep their wire names", (api) => {
  const things = collection(api);
  const limit = object({ "maxSize!": integer });
  const changed = {
    diskOptions: { readAhead: false, softLimit: { maxSize: 2 } },
    tags: [],
    rules: [{ portNumber: 443 }],
    labels: { constructor: "c" },
    quotas: {},
    grid: [[3]],
  };
  return {
    document: crud({
      schema: object({
        diskOptions: object({ readAhead: boolean, softLimit: limit }),
        tags: array(string),
        rules: array(object({ "portNumber!": integer })),
        labels: map(string),
        quotas: map(limit),
        grid: array(array(integer)),
      }),
    }),
    steps: [{
      config: thing(`
        disk_options = { read_ahead = true, soft_limit = { max_size = 1 } }
        tags         = ["b", "a", "b"]
        rules        = [{ port_number = 80 }, { port_number = 443 }]
        labels       = { camelKey = "x", "with space" = "y", "constructor" = "c" }
        quotas       = { teamOne = { max_size = 5 } }
        grid         = [[1, 2], []]`),
      writes: [["POST /things", {
        diskOptions: { readAhead: true, softLimit: { maxSize: 1 } },
        tags: ["b", "a", "b"],
        rules: [{ portNumber: 80 }, { portNumber: 443 }],
        labels: { camelKey: "x", "with space": "y", constructor: "c" },
        quotas: { teamOne: { maxSize: 5 } },
        grid: [[1, 2], []],
      }]],
      state: { [A]: { "quotas.teamOne": { max_size: 5 }, "rules.1.port_number": 443 } },
    }, {
      name: "shrink",
      config: thing(`
        disk_options = { read_ahead = false, soft_limit = { max_size = 2 } }
        tags         = []
        rules        = [{ port_number = 443 }]
        labels       = { "constructor" = "c" }
        quotas       = {}
        grid         = [[3]]`),
      actions: { [A]: "update" },
      writes: [["PUT /things/1", changed]],
    }, {
      name: "a refresh records nested drift",
      before: () =>
        Object.assign(things.get("1")!, {
          diskOptions: { readAhead: false, softLimit: { maxSize: 9 } },
          rules: [{ portNumber: 443 }, { portNumber: 22 }],
          labels: { added: "z" },
        }),
      command: "refresh",
      requests: ["GET /things/1"],
      state: {
        [A]: {
          "disk_options.soft_limit.max_size": 9,
          rules: [{ port_number: 443 }, { port_number: 22 }],
          labels: { added: "z" },
        },
      },
      diff: { [A]: "update" },
    }, {
      name: "an apply repairs it",
      writes: [["PUT /things/1", changed]],
    }],
  };
});

acceptance("flags follow from where a field appears", (api) => {
  collection(api, "/things", {
    store: (item) => ({ ttl: 300, ...item, status: "ready" }),
    respond: ({ hint: _, ...item }) => item,
  });
  const changeable = { "name!": string, ttl: integer, hint: string, tier: { ...string, default: "basic" } };
  const { hint: _, ...returned } = { ...changeable, id: string, region: string, status: string };
  return {
    document: crud({
      method: "patch",
      schema: object(changeable),
      create: object({ ...changeable, region: string }),
      response: object(returned),
    }),
    steps: [{
      config: thing('name = "a"', 'region = "eu"'),
      planned: { [A]: { id: UNKNOWN, status: UNKNOWN, ttl: UNKNOWN, hint: null, tier: "basic", region: "eu" } },
      writes: [["POST /things", { name: "a", region: "eu", tier: "basic" }]],
      state: { [A]: { id: "1", status: "ready", ttl: 300, hint: null } },
    }, {
      name: "schema",
      command: ["providers", "schema", "-json"],
      check: ({ run }) => {
        const { attributes } = JSON.parse(run.stdout).provider_schemas["example.com/specform/test"]
          .resource_schemas.test_thing.block;
        const flags = (name: string) => ["required", "optional", "computed"].filter((f) => attributes[name][f]).join();
        assert.deepEqual(Object.fromEntries(Object.keys(attributes).map((name) => [name, flags(name)])), {
          name: "required",
          hint: "optional",
          ttl: "optional,computed",
          tier: "optional,computed",
          region: "optional,computed",
          id: "computed",
          status: "computed",
          timeouts: "optional",
        });
        assert.match(attributes.region.description, /Requires replacement if changed\./);
      },
    }, {
      name: "a field that is never returned keeps its configured value",
      config: thing('name = "b"', 'region = "eu"', 'hint = "h"'),
      actions: { [A]: "update" },
      writes: ["PATCH /things/1"],
      state: { [A]: { id: "1", name: "b", hint: "h", ttl: 300 } },
    }, {
      name: "a field that only create takes forces replacement",
      config: thing('name = "b"', 'region = "us"'),
      actions: { [A]: "replace" },
      writes: ["DELETE /things/1", "POST /things"],
      state: { [A]: { id: "2", region: "us" } },
    }, {
      name: "leaving it out does not",
      config: thing('name = "b"'),
      command: "plan",
      actions: {},
    }],
  };
});

acceptance("without an update operation, every change replaces", (api) => {
  collection(api);
  return {
    document: crud({ schema: object({ "name!": string }), method: null }),
    steps: [
      { config: thing('name = "a"') },
      { config: thing('name = "b"'), actions: { [A]: "replace" }, writes: ["DELETE /things/1", "POST /things"] },
    ],
  };
});

acceptance("path parameters are matched, escaped and imported", (api) => {
  collection(api, "/teams/{teamName}/things", { newId: (n) => `t/${n}` });
  const config = (team: string, name: string) => thing(`team_name = "${team}"`, `name = "${name}"`);
  return {
    document: crud({
      path: "/teams/{teamName}/things",
      schema: object({ "name!": string }),
      parameter: { name: "thingId", "x-speakeasy-match": "id" },
    }),
    steps: [{
      config: config("r d?#", "a"),
      writes: [["POST /teams/r%20d%3F%23/things", { name: "a" }]],
      check: ({ state }) =>
        assert.deepEqual(state.resources[A], { id: "t/1", name: "a", team_name: "r d?#", timeouts: null }),
    }, {
      config: config("r d?#", "b"),
      writes: [["PUT /teams/r%20d%3F%23/things/t%2F1", { name: "b" }]],
    }, {
      name: "a bad id shows the form that works",
      import: { address: A, id: "1" },
      error: /\{.*"team_name".*\}/,
      requests: [],
    }, {
      import: { address: A, id: '{"team_name":"r d?#","id":"t/1"}', by: "block" },
      actions: { [A]: "import" },
      state: { [A]: { id: "t/1", name: "b", team_name: "r d?#" } },
    }, {
      name: "a new parent replaces, and the delete goes to the old one",
      config: config("ops", "b"),
      actions: { [A]: "replace" },
      writes: ["DELETE /teams/r%20d%3F%23/things/t%2F1", "POST /teams/ops/things"],
    }],
  };
});

acceptance("a 404 forgets the resource on read, is success on delete and an error on import", (api) => {
  const things = collection(api);
  return {
    document: named,
    steps: [
      { config: thing('name = "a"') },
      { before: () => things.clear(), command: "refresh", state: { [A]: null }, diff: { [A]: "create" } },
      { import: { address: A, id: "1" }, error: /non-existent remote object/, state: { [A]: null } },
      { actions: { [A]: "create" }, state: { [A]: { id: "2" } } },
      { before: () => api.on("DELETE /things/2", { status: 404 }), command: "destroy", writes: ["DELETE /things/2"] },
    ],
  };
});

acceptance("a data source reads one object, and a missing one is an error", (api) => {
  collection(api).set("7", { id: "7", name: "seven", ports: [{ portNumber: 80 }], undeclared: true });
  const config = (id: string) => `
    data "test_thing" "a" { id = "${id}" }
    output "port" { value = data.test_thing.a.ports[0].port_number }`;
  return {
    document: crud({
      schema: object({ "name!": string, note: string, ports: array(object({ portNumber: integer })) }),
    }),
    steps: [{
      config: config("7"),
      requests: ["GET /things/7"],
      state: { "data.test_thing.a": { id: "7", name: "seven", note: null } },
      outputs: { port: 80 },
    }, {
      config: config("8"),
      error: /404/,
    }, {
      config: 'data "test_thing" "a" {}',
      error: /"id" is required/,
      requests: [],
    }],
  };
});

acceptance("invalid configuration is refused before any request", () => ({
  document: crud({
    schema: object({
      tier: { ...string, enum: ["gold", "iron"] },
      size: { ...integer, maximum: 10 },
      rules: array(object({ port: integer })),
    }),
  }),
  steps: [{
    config: thing('tier = "wood"', "size = 11", "rules = [{ port = 1.5 }]"),
    error: [/tier.*gold/, /size.*10/, /rules\[0\]\.port/],
    requests: [],
  }],
}));

acceptance("a failed call is reported with the server's words, and state stays true", (api) => {
  collection(api);
  const refuse = (pattern: string, status: number) => () =>
    api.on(pattern, { status, json: { error: "out of widgets" } }, { times: 1 });
  const kept = { [A]: { id: "1", name: "a" } };
  return {
    document: named,
    steps: [{
      config: thing('name = "a"'),
      before: refuse("POST /things", 422),
      error: [/POST \S*\/things/, /422/, /out of widgets/],
      state: { [A]: null },
    }, {
      state: kept,
    }, {
      config: thing('name = "b"'),
      before: refuse("PUT /things/1", 400),
      error: /400.*out of widgets/,
      state: kept,
      diff: { [A]: "update" },
    }, {
      before: refuse("GET /things/1", 403),
      error: /403.*out of widgets/,
      writes: [],
      state: kept,
    }, {
      name: "a page of HTML is not an object",
      before: () =>
        api.on("GET /things/1", { headers: { "content-type": "text/html" }, body: "<p>Log in" }, { times: 1 }),
      command: "refresh",
      error: /GET \S*\/things\/1/,
      state: kept,
    }, {
      before: refuse("DELETE /things/1", 409),
      command: "destroy",
      error: /409.*out of widgets/,
      state: kept,
    }],
  };
});

acceptance("a create that is cut off or interrupted fails, and is not repeated", (api) => {
  collection(api);
  const failed = { writes: ["POST /things"], state: { [A]: null } };
  return {
    document: named,
    steps: [{
      config: thing('name = "a"'),
      before: () => api.on("POST /things", { fault: "reset" }),
      error: /POST \S*\/things/,
      ...failed,
    }, {
      before: () => api.on("POST /things", { fault: "hang" }),
      interrupt: () => api.arrival("POST /things"),
      error: /cancel|interrupt/i,
      ...failed,
    }],
  };
});

acceptance("state written for one document is read under the next", (api) => {
  collection(api).set("1", { id: "1", name: "a", colour: "red" });
  const instances = [{ schema_version: 0, attributes: { id: "1", name: "a", dropped: true } }];
  const provider = 'provider["example.com/specform/test"]';
  return {
    document: named,
    steps: [{
      stateFile: {
        version: 4,
        serial: 1,
        lineage: "test",
        resources: [{ mode: "managed", type: "test_thing", name: "a", provider, instances }],
      },
      config: thing('name = "a"'),
      actions: {},
      state: { [A]: { id: "1", dropped: undefined, colour: undefined } },
    }, {
      document: crud({ schema: object({ "name!": string, colour: string }) }),
      actions: {},
      state: { [A]: { colour: "red" } },
    }],
  };
});
