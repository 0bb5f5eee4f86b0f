/** Documents in which the likeliest guess would write to, or delete, an object that is somebody else's. */
import assert from "node:assert/strict";
import { acceptance, type Api, array, type Node, object, openapi, string } from "../../harness/mod.ts";
import { operation as op, parameter } from "../../unit/infer/support.ts";

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const [thing, input] = [ref("Thing"), object({ name: string })];
const plain = (paths: Node) =>
  openapi(paths, { "x-specform-edition": 2, components: { schemas: { Thing: object({ id: string, name: string }) } } });
const byQuery = { parameters: [parameter("thingId", "query")] };
const config = (name) => `resource "test_thing" "a" { name = "${name}" }`;
const THEIRS = { id: "1", name: "theirs" };

/** A collection in which a write that names no item goes to all of them. */
function things(api: Api, path = "/things") {
  const items = new Map([["1", { ...THEIRS }]]);
  const meant = ({ query, json }) => {
    const id = query.get("thingId") ?? json?.id;
    return [...items.values()].filter((item) => id === undefined || item.id === id);
  };
  const done = { status: 204 };
  api.on(`POST ${path}`, ({ json }) => ({ json: items.set("2", { ...json, id: "2" }).get("2") }));
  api.on(`GET ${path}`, (request) => ({ json: request.query.has("thingId") ? meant(request)[0] : meant(request) }));
  api.on(`PATCH ${path}`, (request) => (meant(request).forEach((item) => item.name = request.json.name), done));
  api.on(`DELETE ${path}`, (request) => (meant(request).forEach(({ id }) => items.delete(id)), done));
  api.on(`GET ${path}/{id}`, ({ params }) => items.has(params.id) ? { json: items.get(params.id) } : { status: 404 });
  api.on(`DELETE ${path}/{id}`, ({ params }) => items.delete(params.id) ? done : { status: 404 });
  return items;
}

const post = op(input, thing);
const list = op(undefined, array(thing));
const item = { "/things/{thingId}": { get: op(undefined, thing), delete: op() } };

const WRITES_TO_COLLECTION = {
  "takes no key, so a change replaces": ["replace", { "/things": { post, patch: op(input) }, ...item }],
  "takes an optional key in its query": ["update", {
    "/things": { post, patch: op(input, undefined, byQuery) },
    ...item,
  }],
  "takes an optional key in its body": ["update", { "/things": { post, patch: op(thing) }, ...item }],
  "takes the optional key that the read and the delete take": ["update", {
    "/things": {
      post,
      get: op(undefined, thing, byQuery),
      patch: op(input, undefined, byQuery),
      delete: op(undefined, undefined, byQuery),
    },
  }],
  "takes no key, beside a list and a delete that takes one": ["replace", {
    "/things": { post, get: list, patch: op(input), delete: op(undefined, undefined, byQuery) },
  }],
};

for (const [name, [action, paths]] of Object.entries(WRITES_TO_COLLECTION)) {
  acceptance(`other items stay as they are when the PATCH of a collection ${name}`, (api) => {
    const items = things(api);
    return {
      document: plain(paths),
      steps: [{ config: config("a") }, {
        config: config("b"),
        actions: { "test_thing.a": action },
        check: () => assert.deepEqual([...items.values()], [THEIRS, { id: "2", name: "b" }]),
      }],
      destroy: { check: () => assert.deepEqual([...items.values()], [THEIRS]) },
    };
  });
}

acceptance("the elements of a shared collection are not updated by the PUT that replaces them all", (api) => {
  const names = new Set(["theirs"]);
  api.on("GET /doors/d/keys", () => ({ json: [...names].map((name) => ({ name })) }));
  api.on("POST /doors/d/keys", ({ json }) => (json.forEach(({ name }) => names.add(name)), { status: 204 }));
  api.on("DELETE /doors/d/keys", ({ json }) => (json.forEach(({ name }) => names.delete(name)), { status: 204 }));
  const write = op(array(thing));
  const keys = (name) => `resource "test_door_key" "a" {\n door = "d"\n things = [{ name = "${name}" }]\n}`;
  return {
    document: plain({ "/doors/{door}/keys": { get: list, post: write, put: write, delete: write } }),
    steps: [{ config: keys("a"), warning: false }, {
      config: keys("b"),
      check: () => assert.deepEqual([...names], ["theirs", "b"]),
    }],
    destroy: { check: () => assert.deepEqual([...names], ["theirs"]) },
  };
});

acceptance("the id of a parent that a create answers with is not taken for that of the new item", (api) => {
  const items = things(api, "/carts/1/things");
  api.on("POST /carts/1/things", async (_, next) => (await next(), { json: { id: "1", things: [...items.values()] } }));
  return {
    document: plain({
      "/carts/{cartId}/things": { post: op(input) },
      "/carts/{cartId}/things/{thingId}": { delete: op() },
    }),
    steps: [{
      config: `resource "test_cart_thing" "a" {\n cart_id = "1"\n name = "a"\n}`,
      error: /did not return its id[^]*outside state/,
      state: { "test_cart_thing.a": null },
    }],
    destroy: { check: () => assert.deepEqual(items.get("1"), THEIRS) },
  };
});

acceptance("a delete under a wrongly guessed key fails while the list still has the object", (api) => {
  things(api);
  return {
    document: plain({ "/things": { post, get: list }, "/things/{thing}": { delete: op() } }),
    steps: [{ config: config("a") }, {
      command: "destroy",
      error: /still listed, although DELETE \/things\/a answered 404/,
      state: { "test_thing.a": { id: "2" } },
    }],
    destroy: false,
  };
});

acceptance("without a read, a delete that finds nothing under a guessed key warns", (api) => {
  things(api);
  return {
    document: plain({ "/things": { post }, "/things/{thing}": { delete: op() } }),
    steps: [{ config: config("a") }],
    destroy: { warning: /did not find the object[^]*thing is not its name/ },
  };
});

acceptance("an object that is known only by its values in the list is named in a warning", (api) => {
  things(api);
  api.on("POST /things", async (_, next) => (await next(), { status: 201 }));
  return {
    document: plain({ "/things": { post: op(input), get: list }, ...item }),
    steps: [{ config: config("a"), warning: /found by its values[^]*id "2"/ }],
  };
});

acceptance("an object whose name the API replaces is deleted under the new one", (api) => {
  const names = new Set<string>();
  const [name, book] = ["shelves/s/books/b", object({ name: string, title: string })];
  api.on("*", { status: 404 });
  api.on("POST /v1/shelves/s/books", () => (names.add(name), { json: { name, title: "t" } }));
  api.on(`GET /v1/${name}`, { json: { name, title: "t" } });
  api.on(`DELETE /v1/${name}`, () => (names.delete(name), { status: 204 }));
  return {
    document: plain({
      "/v1/{parent}/books": { post: op(book, book) },
      "/v1/{name}": { get: op(undefined, book), delete: op() },
    }),
    steps: [{
      config: `resource "test_book" "a" {\n parent = "shelves/s"\n name = "b"\n title = "t"\n}`,
      warning: /name was sent as "b"/,
      diff: { "test_book.a": "replace" },
    }],
    destroy: { check: () => assert.deepEqual([...names], []) },
  };
});
