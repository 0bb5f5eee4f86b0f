import { acceptance, collection, crud, integer, object, string } from "../../harness/mod.ts";

const schema = object({ "name!": string, status: { ...string, readOnly: true } });
const thing = (timeouts: string, name = "a") =>
  `resource "test_thing" "a" {\nname = "${name}"\ntimeouts = ${timeouts}\n}`;

acceptance("timeouts bound each phase, and changing them calls nothing", (api) => {
  collection(api, "/things");
  const hang = (method: string) => () => api.on(`${method} /things/1`, { fault: "hang" }, { times: 1 });
  const short = `{ read = "1s", update = "1s", delete = "1s" }`;
  const state = { "test_thing.a": { name: "a", timeouts: { create: null, read: "1s", update: "1s", delete: "1s" } } };
  return {
    document: crud({ schema }),
    steps: [
      { config: thing(`{ create = "soon" }`), error: /timeouts\.create/, requests: [] },
      { config: thing(`{ create = "20m" }`), writes: [["POST /things", { name: "a" }]] },
      { config: thing(short), actions: { "test_thing.a": "update" }, writes: [], state },
      { before: hang("GET"), error: /timed out after 1s, the resource's timeouts\.read/, state },
      { before: hang("PUT"), config: thing(short, "b"), error: /timeouts\.update/, state },
      { before: hang("DELETE"), command: "destroy", error: /timeouts\.delete/, state },
      { config: thing("null"), writes: [], state: { "test_thing.a": { id: "1", timeouts: null } } },
    ],
  };
});

acceptance("a timeout, not limitCount, ends polling, under another name if the API has its own", (api) => {
  collection(api, "/things", { store: (item) => ({ ...item, status: "pending" }) });
  const read = {
    "x-speakeasy-entity-operation": ["Thing#read", {
      entityOperation: "Thing#create#2",
      options: { polling: { name: "Ready", delaySeconds: 0, intervalSeconds: 0.05, limitCount: 1 } },
    }],
    "x-speakeasy-polling": [{ name: "Ready", successCriteria: [{ condition: "$response.body#/status == 'ready'" }] }],
  };
  return {
    document: crud({ schema: object({ timeouts: integer, status: schema.properties.status }), operations: { read } }),
    steps: [{
      config: `resource "test_thing" "a" {\ntimeouts = 3\noperation_timeouts = { create = "2s" }\n}`,
      error: /"Ready" ended: it timed out after 2s, the resource's operation_timeouts\.create/,
      writes: [["POST /things", { timeouts: 3 }]],
      state: { "test_thing.a": { id: "1", status: "pending" } },
    }],
  };
});
