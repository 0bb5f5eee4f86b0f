/** A later step goes to the item that is meant, and a delete never goes to a whole collection. */
import {
  acceptance,
  array,
  collection,
  content,
  crud,
  newTerraform,
  object,
  openapi,
  string,
} from "../../harness/mod.ts";

const inPath = (name) => [{ name, in: "path", required: true, schema: string }];
const done = { 204: { description: "Done." } };
const step = (name, responses = done) => ({ "x-speakeasy-entity-operation": name, responses });

acceptance("an action acts on the listed item that is configured, or on none", async (api) => {
  api.on("GET /hosts", { json: [{ id: "1", name: "theirs" }, { id: "2", name: "ours" }] });
  api.on("POST /hosts/{id}/restart", {});
  const host = object({ id: string, name: string }, { "x-speakeasy-entity": "Restart" });
  const invoke = (name) => ["apply", "-json", "-auto-approve", `-invoke=action.test_restart.${name}`];
  return {
    terraform: await newTerraform(),
    document: openapi({
      "/hosts": {
        parameters: [{ name: "name", in: "query", required: true, schema: string }],
        get: step("Restart#invoke#1", { 200: content(array(host)) }),
      },
      "/hosts/{id}/restart": { parameters: inPath("id"), post: step("Restart#invoke#2") },
    }),
    steps: [{
      config: ["ours", "absent"].map((name) => `action "test_restart" "${name}" {\nconfig { name = "${name}" }\n}`)
        .join("\n"),
      command: invoke("ours"),
      writes: ["POST /hosts/2/restart"],
    }, { command: invoke("absent"), error: /2 items, of which 0 agree/, writes: [] }],
  };
});

acceptance("a delete step that returns a list gives the next one the values of our item only", (api) => {
  const things = collection(api);
  const item = object({ id: string, lease: string }, { "x-speakeasy-entity": "Thing" });
  const document = crud({
    schema: object({ name: string, lease: { ...string, readOnly: true } }),
    operations: { delete: step("Thing#delete#3") },
  });
  Object.assign(document.paths, {
    "/things/{id}/stop": { parameters: inPath("id"), post: step("Thing#delete#1", { 200: content(array(item)) }) },
    "/leases/{lease}": { parameters: inPath("lease"), delete: step("Thing#delete#2") },
  });
  things.set("theirs", { id: "theirs" });
  api.on("POST /things/1/stop", { json: [{ id: "theirs", lease: "l1" }, { id: "1", lease: "l2" }] });
  api.on("DELETE /leases/{lease}", {});
  return {
    document,
    steps: [{ config: `resource "test_thing" "a" { name = "a" }` }],
    destroy: { writes: ["POST /things/1/stop", "DELETE /leases/l2", "DELETE /things/1"] },
  };
});

/** A list with a POST and a DELETE that names no item. Each operation has a schema of its own. */
function emptiable(path, mark = (_name, _value) => ({}), parameters = []) {
  const thing = object({ id: { ...string, readOnly: true }, name: string }, mark("entity", "Thing"));
  const phase = (name) => mark("entity-operation", `Thing#${name}`);
  return {
    [path]: {
      post: { ...phase("create"), requestBody: content(thing), responses: { 201: content(thing) } },
      get: { ...phase("read"), responses: { 200: content(array(thing)) } },
      delete: { ...phase("delete"), parameters, responses: done },
    },
  };
}

acceptance("inference does not take the DELETE of a whole list for that of one item", (api) => {
  for (const path of ["/things", "/tags", "/keys"]) collection(api, path);
  api.on("DELETE /keys", {});
  const query = (name) => [{ name, in: "query", schema: string }];
  return {
    document: openapi({
      ...emptiable("/things"),
      ...emptiable("/tags", undefined, query("force")),
      ...emptiable("/keys", undefined, query("name")),
    }),
    steps: [{ config: ["thing", "tag", "key"].map((type) => `resource "test_${type}" "a" { name = "a" }`).join("\n") }],
    destroy: { writes: ["DELETE /keys?name=a"], warning: /remains/ },
  };
});

acceptance("a marked DELETE of a whole list is sent only when the list has nothing else", (api) => {
  const things = collection(api);
  things.set("theirs", { id: "theirs", name: "theirs" });
  api.on("DELETE /things", () => (things.clear(), {}));
  return {
    document: openapi(emptiable("/things", (name, value) => ({ [`x-speakeasy-${name}`]: value }))),
    steps: [{ config: `resource "test_thing" "a" { name = "a" }` }, {
      command: "destroy",
      error: /names no item/,
      writes: [],
      state: { "test_thing.a": { id: "1" } },
    }],
    destroy: { before: () => things.delete("theirs"), writes: ["DELETE /things"] },
  };
});
