/** What is inferred where a document says little. */
import { acceptance, array, collection, content, crud, object, openapi, string } from "../../harness/mod.ts";

const thing = (body) => `resource "test_thing" "a" {\n${body}\n}`;

acceptance("a response without a mark finds the entity by the schema that requests send", (api) => {
  const things = collection(api, "/things", { respond: (item) => ({ count: 1, items: [item] }) });
  const Thing = { $ref: "#/components/schemas/Thing" };
  const responses = { 200: { description: "", ...content(object({ items: array(Thing) })) } };
  const parameters = [{ name: "id", in: "path", required: true, schema: string }];
  const step = (verb, rest) => ({ "x-speakeasy-entity-operation": `Thing#${verb}`, responses, ...rest });
  return {
    document: openapi({
      "/things": { post: step("create", { requestBody: content(Thing) }) },
      "/things/{id}": {
        parameters,
        get: step("read"),
        put: step("update", { requestBody: content(Thing) }),
        delete: step("delete"),
      },
    }, { components: { schemas: { Thing: object({ id: string, "name!": string }) } } }),
    steps: [{
      config: `${thing(`name = "a"`)}\ndata "test_thing" "a" { id = test_thing.a.id }`,
      state: { "test_thing.a": { id: "1" }, "data.test_thing.a": { name: "a" } },
    }, {
      before: () => things.get("1")!.name = "changed",
      config: thing(`name = "a"`),
      actions: { "test_thing.a": "update" },
    }],
  };
});

acceptance("a field that only requests give a type shows drift where it is set, and nowhere else", (api) => {
  const things = collection(api, "/things", { store: (item) => ({ ...item, setup: { zone: "z", ...item.setup } }) });
  const schema = object({ "setup!": object({ "host!": string, zone: string }) });
  return {
    document: crud({ schema, response: object({ id: string, setup: {} }) }),
    steps: [
      { config: thing(`setup = { host = "h" }`), state: { "test_thing.a": { setup: { host: "h", zone: null } } } },
      { before: () => things.get("1")!.setup.zone = "other", actions: {} },
      {
        before: () => things.get("1")!.setup.host = "other",
        writes: [["PUT /things/1", { setup: { host: "h" } }]],
      },
    ],
  };
});

acceptance("a data source of a late 2024 project keeps its computed id and can still be used", (api) => {
  collection(api);
  return {
    document: crud({ schema: object({ name: string }), parameter: { name: "thingId", "x-speakeasy-match": "id" } }),
    files: { "gen.yaml": "generation: {fixes: {}}\nterraform: {environmentVariables: []}\n" },
    steps: [{ config: `data "test_thing" "a" {}`, error: /thing_id must be set/ }, {
      config: `${thing(`name = "a"`)}\ndata "test_thing" "a" { thing_id = test_thing.a.id }`,
      state: { "data.test_thing.a": { id: "1", name: "a" } },
    }],
  };
});

acceptance("inline variants are named after their property and constant, and a bare enum is a string", (api) => {
  collection(api);
  const text = object({ kind: { const: "text" }, body: string });
  return {
    document: crud({
      schema: object({ blocks: array({ oneOf: [text, object({ url: string })] }), live: { enum: [true, false] } }),
    }),
    files: { "gen.yaml": "generation: {fixes: {nameResolutionFeb2025: true}}\n" },
    steps: [{
      config: thing(`blocks = [{ block_text = { body = "b" } }, { block = { url = "u" } }]\nlive = "true"`),
      writes: [["POST /things", { blocks: [{ kind: "text", body: "b" }, { url: "u" }], live: true }]],
      state: { "test_thing.a": { live: "true" } },
    }],
  };
});

acceptance("an object whose default is null comes clean when the server fills it", (api) => {
  const things = collection(api, "/things", { store: (item) => ({ claims: { name: "n" }, ...item }) });
  return {
    document: crud({ schema: object({ claims: object({ name: string }, { default: null }) }) }),
    steps: [
      { config: thing(""), state: { "test_thing.a": { claims: null } } },
      { before: () => things.get("1")!.claims = { name: "other" }, actions: { "test_thing.a": "update" } },
    ],
  };
});

acceptance("a value copied from the variants of a root union follows an update", (api) => {
  collection(api, "/things", { store: (item) => ({ ...item, stamp: `at ${item.size}` }) });
  const readOnly = { ...string, readOnly: true };
  const variant = (title) => object({ kind: { const: title }, id: readOnly, stamp: readOnly, size: string }, { title });
  const schema = { oneOf: [variant("left"), variant("right")] };
  return {
    document: crud({ schema, response: schema }),
    steps: ["1", "2"].map((size) => ({
      config: thing(`left = { size = "${size}" }`),
      state: { "test_thing.a": { id: "1", stamp: `at ${size}` } },
    })),
  };
});
