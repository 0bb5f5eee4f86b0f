import assert from "node:assert/strict";
import { acceptance, collection, crud, object, string } from "../../harness/mod.ts";

const schema = object({ "name!": string, status: { ...string, readOnly: true } });
const RULES = [{
  name: "Ready",
  delaySeconds: 600,
  limitCount: 5,
  failureCriteria: [{ type: "regex", context: "$response.body#/status", condition: "^(failed|lost)$" }],
  successCriteria: [{ condition: "$statusCode == 200" }, { condition: `$response.body#/status != "pending"` }],
}, { name: "Gone", successCriteria: [{ condition: "$statusCode == 404" }] }];
const step = (verb: string, name: string) => ({
  entityOperation: `Thing#${verb}`,
  options: { polling: { name, delaySeconds: 0, intervalSeconds: 0.01 } },
});
const polled = (...steps: unknown[]) =>
  crud({ schema, operations: { read: { "x-speakeasy-polling": RULES, "x-speakeasy-entity-operation": steps } } });
const thing = (name: string) => `resource "test_thing" "a" { name = "${name}" }`;
const reads = (count: number, id = 1) => Array(count).fill(`GET /things/${id}`);

acceptance("create, update and delete wait for their rules", (api) => {
  collection(api, "/things", { store: (item) => ({ ...item, status: "ready" }) });
  const pending = (times: number) =>
    api.on("GET /things/1", { json: { id: "1", name: "a", status: "pending" } }, { times });
  return {
    document: polled("Thing#read", step("create#2", "Ready"), step("update#2", "Ready"), step("delete#2", "Gone")),
    steps: [{
      before() {
        pending(2);
        api.on("GET /things/1", { status: 404 }, { times: 2 });
      },
      config: thing("a"),
      requests: ["POST /things", ...reads(5)],
      state: { "test_thing.a": { status: "ready" } },
    }, {
      before: () => pending(3),
      config: thing("b"),
      requests: [...reads(1), "PUT /things/1", ...reads(3)],
    }, {
      before: () => pending(3),
      command: "destroy",
      requests: [...reads(1), "DELETE /things/1", ...reads(3)],
      state: { "test_thing.a": null },
    }, {
      before: () => api.on("GET /things/2", { json: { id: "2", name: "b", status: "pending" } }, { times: 5 }),
      error: /"Ready" reached its limit of 5 calls.*tainted/s,
      requests: ["POST /things", ...reads(5, 2)],
      state: { "test_thing.a": { id: "2", status: "pending" } },
    }],
  };
});

acceptance("a polled read follows a create, and a failed object can be destroyed", (api) => {
  const things = collection(api, "/things", { store: (item) => ({ ...item, status: "failed" }) });
  return {
    document: polled(step("read", "Ready")),
    steps: [{
      config: thing("a"),
      error: /"Ready" met its failure criteria.*failed/s,
      requests: ["POST /things", ...reads(1)],
      state: { "test_thing.a": { id: "1" } },
    }, {
      command: "plan",
      warning: /The object is not ready/,
      actions: { "test_thing.a": "replace" },
    }, {
      command: "destroy",
      requests: [...reads(1), "DELETE /things/1"],
      check: () => assert.equal(things.size, 0),
    }],
  };
});

acceptance("an interrupt ends a wait and keeps the object", (api) => {
  collection(api, "/things", { store: (item) => ({ ...item, status: "pending" }) });
  const slow = step("create#2", "Ready");
  slow.options.polling.intervalSeconds = 3600;
  return {
    document: polled("Thing#read", slow),
    steps: [{
      config: thing("a"),
      interrupt: () => api.arrival("GET /things/1"),
      error: /"Ready" ended: it was interrupted/,
      requests: ["POST /things", ...reads(1)],
      state: { "test_thing.a": { id: "1" } },
    }],
  };
});
