/** Where the entity stands in a body, and the annotations of a whole entity. */
import assert from "node:assert/strict";
import { acceptance, array, collection, content, crud, integer, object, openapi, string } from "../../harness/mod.ts";

const marked = (entity, properties, extra = {}) => object(properties, { "x-speakeasy-entity": entity, ...extra });

acceptance("an envelope is hoisted and rebuilt, the inner value wins, and one schema serves two entities", (api) => {
  const respond = ({ id, result, meta }) => ({ id: "request-7", revision: 4, meta, result: { ...result, id } });
  collection(api, "/hives", { respond });
  collection(api, "/nests", { respond });
  const inner = { label: string, lid: object({ colour: string }) };
  const bodies = {
    schema: object({ meta: object({ note: string }), result: marked(["Hive", "Nest"], inner) }),
    response: object({
      id: string,
      revision: integer,
      meta: object({ note: string }),
      result: marked(["Hive", "Nest"], { id: string, ...inner }),
    }),
  };
  const hive = `resource "test_hive" "a" {\nlabel = "a"\nnote = "n"\nlid = { colour = "red" }\n}`;
  return {
    document: crud([{ entity: "Hive", path: "/hives", ...bodies }, { entity: "Nest", path: "/nests", ...bodies }]),
    steps: [{
      config: `${hive}\nresource "test_nest" "a" { label = test_hive.a.id }`,
      writes: [
        ["POST /hives", { meta: { note: "n" }, result: { label: "a", lid: { colour: "red" } } }],
        ["POST /nests", { result: { label: "1" } }],
      ],
      state: {
        "test_hive.a": { id: "1", revision: 4, note: "n", lid: { colour: "red" } },
        "test_nest.a": { id: "1", label: "1", note: null },
      },
    }],
  };
});

acceptance("marked items are sent as an array of one, and found again in a list", (api) => {
  let stored = [{ id: "0", name: "other" }];
  api.on("POST /keys", ({ json }) => ({ json: [stored[1] = { id: "1", ...json[0] }] }));
  api.on("GET /keys", () => ({ json: stored }));
  const responses = { 200: content(array(marked("Key", { id: string, name: string }))) };
  const requestBody = content(array(marked("Key", { "name!": string })));
  return {
    document: openapi({
      "/keys": {
        post: { "x-speakeasy-entity-operation": "Key#create", requestBody, responses },
        get: { "x-speakeasy-entity-operation": "Key#read", responses },
      },
    }),
    steps: [{
      config: `resource "test_key" "a" { name = "mine" }`,
      writes: [["POST /keys", [{ name: "mine" }]]],
      state: { "test_key.a": { id: "1", name: "mine" } },
    }, {
      before: () => stored = stored.slice(0, 1),
      actions: { "test_key.a": "create" },
    }],
    destroy: { writes: [], warning: /remote object remains/ },
  };
});

acceptance("a wrapped response goes under one attribute, and a path's fragment is not sent", (api) => {
  collection(api);
  api.on("GET /things/{id}/usage", { json: { name: "meter", bytes: 12 } });
  const document = crud({ schema: object({ name: string }) });
  document.paths["/things/{id}"].get["x-speakeasy-entity-operation"] = "Thing#read#1";
  document.paths["/things/{id}/usage#Thing"] = {
    get: {
      "x-speakeasy-entity-operation": "Thing#read#2",
      parameters: [{ name: "id", in: "path", required: true, schema: string }],
      responses: {
        200: content({
          allOf: [object({ name: string, bytes: integer }), { "x-speakeasy-wrapped-attribute": "usage" }],
        }),
      },
    },
  };
  return {
    document,
    steps: [{
      config: `resource "test_thing" "a" { name = "a" }`,
      requests: ["POST /things", "GET /things/1", "GET /things/1/usage"],
      state: { "test_thing.a": { name: "a", usage: { name: "meter", bytes: 12 } } },
    }],
  };
});

acceptance("a soft delete or a missing code means that the object is gone", (api) => {
  const things = collection(api);
  const deletedAt = { ...string, readOnly: true, "x-speakeasy-soft-delete-property": true };
  const config = `resource "test_thing" "a" {}`;
  return {
    document: crud({
      schema: object({ name: string, deletedAt }),
      operations: { read: { "x-speakeasy-entity-missing-codes": [403] } },
    }),
    steps: [{
      config,
      check: ({ state }) =>
        assert.deepEqual(Object.keys(state.resources["test_thing.a"]).sort(), ["id", "name", "timeouts"]),
    }, {
      before: () => things.get("1").deletedAt = "today",
      config: `${config}\ndata "test_thing" "old" { id = "1" }`,
      state: { "test_thing.a": { id: "2" }, "data.test_thing.old": { deleted_at: "today" } },
    }, {
      before: () => api.on("GET /things/2", { status: 403 }),
      config,
      state: { "test_thing.a": { id: "3" } },
    }],
    destroy: { before: () => api.on("DELETE /things/3", { status: 403 }), writes: ["DELETE /things/3"] },
  };
});

acceptance("an entity's description and version reach the schema, and older state is upgraded", (api) => {
  collection(api);
  const document = (extra) => crud({ schema: marked("Thing", { name: string }, extra) });
  return {
    document: document(),
    steps: [{ config: `resource "test_thing" "a" { name = "a" }` }, {
      document: document({ "x-speakeasy-entity-description": "A *thing*.", "x-speakeasy-entity-version": 2 }),
      writes: [],
      state: { "test_thing.a": { id: "1", name: "a" } },
    }, {
      command: ["providers", "schema", "-json"],
      check({ run }) {
        const [schemas] = Object.values(JSON.parse(run.stdout).provider_schemas);
        assert.equal(schemas.resource_schemas.test_thing.version, 2);
        assert.equal(schemas.resource_schemas.test_thing.block.description, "A *thing*.");
        assert.equal(schemas.data_source_schemas.test_thing.block.description, "A *thing*.");
      },
    }],
  };
});
