/** A move to edition 2 replaces nothing, although edition 1 never compared these values with what the server keeps. */
import assert from "node:assert/strict";
import {
  acceptance,
  array,
  boolean,
  collection,
  content,
  integer,
  map,
  type Node,
  object,
  openapi,
  type Step,
  string,
} from "../../harness/mod.ts";

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const body = (schema: Node) => ({ requestBody: { required: true, ...content(schema) } });
const pot = (inputs: string) => `resource "test_pot" "a" {\n${inputs}\n}`;
const HASH = "$2a$10$N9qo8uLOickgx2ZMRZoMyeIjZAgcfl7p92ldGxad68LJZdL17lhWy";

/** Without an `update`, any difference replaces the object. */
function pots(create: Node, response: Node, schemas: Node = {}, update?: Node): Node {
  return openapi({
    "/pots": { post: { ...body(create), responses: { 201: content(response) } } },
    "/pots/{id}": {
      parameters: [{ name: "id", in: "path", required: true, schema: string }],
      get: { responses: { 200: content(response) } },
      ...update && { patch: { ...body(update), responses: { 200: content(response) } } },
      delete: { responses: { 204: { description: "Done." } } },
    },
  }, { components: { schemas } });
}

function move(document: Node, inputs: string, state: Node): Step {
  const second = { ...document, "x-specform-edition": 2 };
  return { document: second, config: pot(inputs), actions: {}, writes: [], state: { "test_pot.a": state } };
}

acceptance("what a server respells, reorders, adds, hashes or leaves out is no drift after the move", (api) => {
  const lower = (text: string) => text.toLowerCase();
  collection(api, "/pots", {
    respond: ({ id, name, tags, rules, labels }) => ({
      id,
      name: lower(name),
      tags: tags.map(lower),
      rules: rules.toSorted((a, b) => a.port - b.port).map(({ port, note = "none" }) => ({ port, note: lower(note) })),
      labels: { team: lower(labels.team), added: "by the server" },
      password: HASH,
    }),
  });
  const written = {
    name: string,
    open: boolean,
    cracks: integer,
    tags: array(string),
    rules: array(object({ port: integer, note: string })),
    glazes: array(string),
    labels: map(string),
    password: string,
  };
  const oneOrMany = { oneOf: [ref("Clay"), array(ref("Clay"))] };
  const document = pots(oneOrMany, object({ id: string, ...written }), { Clay: object(written) });
  const inputs = `name = "Big"\nopen = false\ncracks = 0\ntags = ["B", "a"]\nglazes = ["ash"]\npassword = "CANARY"
    rules = [{ port = 80, note = "Web" }, { port = 22 }]\nlabels = { team = "Ops" }`;
  const kept = { name: "Big", open: false, tags: ["B", "a"], labels: { team: "Ops" }, password: "CANARY" };
  return { document, steps: [{ config: pot(`clay = {\n${inputs}\n}`) }, move(document, inputs, kept)] };
});

acceptance("a value that was read from an envelope does not take the place of the configured one", (api) => {
  collection(api, "/pots", {
    respond: ({ id, name }) => ({ status: "ok", results: { id, name: name.toLowerCase(), password: "****" } }),
  });
  const written = { "name!": string, password: string };
  const document = pots(object(written), object({ status: string, results: object({ id: string, ...written }) }));
  const inputs = `name = "Big"\npassword = "CANARY"`;
  return {
    document,
    steps: [{ config: pot(inputs) }, move(document, inputs, { id: "1", name: "Big", password: "CANARY" })],
  };
});

acceptance("a string that is now read out of an object keeps its spelling, and its drift shows", (api) => {
  const items = collection(api, "/pots", {
    respond: ({ id, owner }) => ({ id, owner: { login: owner.toLowerCase() } }),
  });
  const written = object({ owner: string });
  const document = pots(written, object({ id: string, owner: object({ login: string }) }), {}, written);
  return {
    document,
    steps: [{ config: pot(`owner = "Ann"`) }, move(document, `owner = "Ann"`, { owner: "Ann" }), {
      before: () => items.get("1")!.owner = "bob",
      actions: { "test_pot.a": "update" },
      check: () => assert.equal(items.get("1")!.owner, "Ann"),
    }],
  };
});

acceptance("a list or a key that changed unseen is repaired, where an update can do that", (api) => {
  const items = collection(api, "/pots");
  const written = { tags: array(string), labels: map(string) };
  const oneOrMany = { oneOf: [ref("Clay"), array(ref("Clay"))] };
  const document = pots(oneOrMany, object({ id: string, ...written }), { Clay: object(written) }, object(written));
  const inputs = `tags = ["a"]\nlabels = { team = "ops" }`;
  return {
    document,
    steps: [{ config: pot(`clay = {\n${inputs}\n}`) }, {
      ...move(document, inputs, { tags: ["a"] }),
      before: () => delete items.get("1")!.tags,
      actions: { "test_pot.a": "update" },
      writes: undefined,
      check: () => assert.deepEqual(items.get("1")!.tags, ["a"]),
    }],
  };
});

acceptance("a string in a map of anything may lose its jsonencode in the move", (api) => {
  collection(api, "/pots");
  const labels = { type: "object", additionalProperties: true };
  const document = pots(object({ labels }), object({ id: string, labels }));
  return {
    document,
    steps: [
      { config: pot(`labels = { team = jsonencode("ops"), zip = jsonencode("12") }`) },
      // State takes the new spelling, and nothing is sent.
      {
        ...move(document, `labels = { team = "ops", zip = jsonencode("12") }`, { id: "1" }),
        actions: { "test_pot.a": "update" },
      },
      { config: pot(`labels = { team = "ops", zip = "12" }`), actions: { "test_pot.a": "replace" } },
    ],
  };
});

acceptance("an object that the first read of edition 2 does not find stays in state", (api) => {
  const items = collection(api, "/pots");
  api.on("GET /pots/{id}", (request, next) => request.headers["x-org"] === "north" ? next() : { status: 404 });
  const document = pots(object({ name: string }), object({ id: string, name: string }));
  for (const item of Object.values<Node>(document.paths)) {
    item.parameters = [...item.parameters ?? [], { name: "X-Org", in: "header", schema: string }];
  }
  const moved = move(document, `name = "a"`, { id: "1" });
  return {
    document,
    steps: [
      { config: pot(`name = "a"\nx_org = "north"`) },
      { ...moved, actions: undefined, error: /not found under the new edition/ },
      { ...moved, provider: `x_org = "north"` },
      { before: () => items.delete("1"), actions: { "test_pot.a": "create" } },
    ],
  };
});

acceptance("state of a type whose name has gone to another collection waits for its moved block", (api) => {
  const [older, newer] = [collection(api, "/v1/pots"), collection(api, "/v2/pots")];
  newer.set("1", { id: "1", name: "a stranger's" });
  const { paths } = pots(object({ name: string }), object({ id: string, name: string }));
  const under = (prefix: string, more: Node) =>
    Object.entries<Node>(structuredClone(paths)).map(([path, item]) => {
      for (const method of ["post", "get", "delete"]) Object.assign(item[method] ?? {}, more);
      return [prefix + path, item];
    });
  const document = openapi(Object.fromEntries([...under("/v1", { deprecated: true }), ...under("/v2", {})]));
  return {
    document,
    steps: [{ config: pot(`name = "a"`) }, {
      ...move(document, `name = "a"`, { id: "1" }),
      actions: undefined,
      error: /now stands for other objects.*POST \/v1\/pots/s,
    }, {
      config: `resource "test_pot_v1" "a" { name = "a" }\nmoved {\nfrom = test_pot.a\nto = test_pot_v1.a\n}`,
      actions: { "test_pot_v1.a": "move" },
    }],
    destroy: { check: () => assert.deepEqual([older.size, newer.get("1")?.name], [0, "a stranger's"]) },
  };
});
