/** Creates that stop halfway, and phases of several calls. */
import assert from "node:assert/strict";
import { acceptance, collection, content, crud, object, string } from "../../harness/mod.ts";

const readOnly = { ...string, readOnly: true };
const step = (value) => ({ "x-speakeasy-entity-operation": value });
const inPath = (name) => ({ name, in: "path", required: true, schema: string });

acceptance("an object is saved once its id is known, and not before", (api) => {
  const things = collection(api, "/things", { store: (item) => ({ ...item, id: item.name, net: { ip: "x" } }) });
  api.on("POST /things", async ({ json }, next) => (await next(), { status: 202, json: { id: json.name } }));
  const faults = { rejected: { status: 422 }, silent: { fault: "reset" } };
  api.on("POST /things", ({ json }, next) => faults[json.name] ?? next(), { times: 4 });
  api.on("GET /things/slow", { status: 404 }, { times: 2 });
  api.on("GET /things/broken", { status: 500 }, { times: 1 });
  return {
    document: crud({ schema: object({ "name!": string, net: object({ ip: string }, { readOnly: true }) }) }),
    steps: [{
      config: ["slow", "broken", "rejected", "silent"]
        .map((name) => `resource "test_thing" "${name}" { name = "${name}" }`).join("\n"),
      error: [/500.*tainted/, /422\.$/, /no answer.*may exist/],
      state: {
        "test_thing.slow": { net: { ip: "x" } },
        "test_thing.broken": { id: "broken", net: null },
        "test_thing.rejected": null,
        "test_thing.silent": null,
      },
      check: ({ requests }) => assert.equal(requests.filter(({ method }) => method === "POST").length, 4),
    }, {
      actions: { "test_thing.broken": "replace", "test_thing.rejected": "create", "test_thing.silent": "create" },
    }],
    destroy: { check: () => assert.equal(things.size, 0) },
  };
});

acceptance("a parent is kept when its child, which has a key of its own, was never made", (api) => {
  const things = collection(api);
  const rules = collection(api, "/things/{id}/rules", { key: "rule_id", newId: (n) => `r${n}` });
  api.on("POST /things/{id}/rules", { status: 500 }, { times: 1 });
  const document = crud({
    schema: object({ "name!": string }),
    method: null,
    operations: { create: step("Thing#create#1"), read: step("Thing#read#1"), delete: step("Thing#delete#2") },
  });
  const responses = { 200: content(object({ rule_id: readOnly, port: string })) };
  document.paths["/things/{id}/rules"] = {
    parameters: [inPath("id")],
    post: { ...step("Thing#create#2"), requestBody: content(object({ "port!": string })), responses },
  };
  document.paths["/things/{id}/rules/{rule_id}"] = {
    parameters: [inPath("id"), inPath("rule_id")],
    get: { ...step("Thing#read#2"), responses },
    delete: { ...step("Thing#delete#1"), responses: { 204: { description: "Gone." } } },
  };
  return {
    document,
    steps: [{
      config: `resource "test_thing" "a" {\nname = "a"\nport = "80"\n}`,
      error: /tainted/,
      state: { "test_thing.a": { id: "1", rule_id: null } },
    }, {
      writes: ["DELETE /things/1", "POST /things", "POST /things/2/rules"],
    }],
    destroy: { check: () => assert.equal(things.size + rules.size, 0) },
  };
});

acceptance("each phase carries a value between its steps, and a job's id is not the object's", (api) => {
  collection(api);
  let n = 0;
  api.on("POST /things/{id}/lock", () => ({ json: { id: "job", ticket: `t${++n}` } }));
  api.on("POST /things/{id}/commit/{ticket}", { status: 204 });
  const document = crud({
    schema: object({ "name!": string }),
    operations: { create: step("Thing#create#1"), update: step("Thing#update#2"), delete: step("Thing#delete#3") },
  });
  document.paths["/things/{id}/lock"] = {
    post: {
      ...step(["Thing#create#2", "Thing#update#1", "Thing#delete#1"]),
      parameters: [inPath("id")],
      responses: { 200: content(object({ id: readOnly, ticket: readOnly })) },
    },
  };
  document.paths["/things/{id}/commit/{ticket}"] = {
    post: {
      ...step(["Thing#create#3", "Thing#update#3", "Thing#delete#2"]),
      parameters: [inPath("id"), inPath("ticket")],
      responses: { 204: { description: "Done." } },
    },
  };
  const [lock, commit] = ["POST /things/1/lock", "POST /things/1/commit/"];
  return {
    document,
    steps: [
      { config: `resource "test_thing" "a" { name = "a" }`, writes: ["POST /things", lock, `${commit}t1`] },
      { config: `resource "test_thing" "a" { name = "b" }`, writes: [lock, "PUT /things/1", `${commit}t2`] },
    ],
    destroy: { writes: [lock, `${commit}t3`, "DELETE /things/1"] },
  };
});
