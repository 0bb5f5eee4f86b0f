/** Responses that do not look like their requests. */
import {
  acceptance,
  array,
  collection,
  content,
  crud,
  integer,
  map,
  object,
  openapi,
  string,
} from "../../harness/mod.ts";

acceptance("a list is written in a wrapper and read bare", (api) => {
  let items;
  api.on("PUT /lists/{name}", ({ json }) => (items = json.items, { status: 204 }));
  api.on("GET /lists/{name}", () => ({ json: items }));
  const list = array(object({ k: string }));
  const config = (k) => `resource "test_list" "a" {\nname = "l"\nitems = [{ k = "${k}" }]\n}`;
  return {
    document: openapi({
      "/lists/{name}": {
        parameters: [{ name: "name", in: "path", required: true, schema: string }],
        put: {
          "x-speakeasy-entity-operation": "List#create,update",
          requestBody: content(object({ "items!": list })),
          responses: { 204: { description: "Done." } },
        },
        get: {
          "x-speakeasy-entity-operation": "List#read",
          responses: { 200: content({ ...list, "x-speakeasy-wrapped-attribute": "items" }) },
        },
      },
    }),
    steps: [
      { config: config("a"), writes: [["PUT /lists/l", { items: [{ k: "a" }] }]] },
      { before: () => items = [{ k: "b" }], actions: { "test_list.a": "update" } },
    ],
  };
});

acceptance("a write that answers with a part, or with nothing, is completed by a read", (api) => {
  const fill = (part) => ({ ...part, n: part.v.length });
  collection(api, "/things", {
    newId: () => 7,
    store: ({ id, one, list, named }) => ({ id, one: fill(one), list: list.map(fill), named: { k: fill(named.k) } }),
    respond: (item, { method }) => ({ data: method === "GET" ? item : { id: item.id } }),
  });
  api.on("PUT /things/{id}", async (_, next) => (await next(), { status: 200 }));
  const part = object({ "v!": string, n: { ...integer, readOnly: true } });
  const fields = { one: part, list: array(part), named: map(part) };
  const applied = (v) => ({
    config:
      `resource "test_thing" "a" {\none = { v = "${v}" }\nlist = [{ v = "${v}" }]\nnamed = { k = { v = "${v}" } }\n}`,
    state: { "test_thing.a": { id: 7, "one.n": v.length, "list.0.n": v.length, "named.k.n": v.length } },
  });
  return {
    document: crud({
      id: integer,
      schema: object(fields),
      response: object({ data: object({ id: integer, ...fields }, { "x-speakeasy-entity": "Thing" }) }),
    }),
    steps: [applied("a"), applied("bb")],
  };
});

acceptance("an HTML page with status 200 is an error in every phase, and leaves state alone", (api) => {
  collection(api);
  const page = { headers: { "content-type": "text/html" }, body: "<!DOCTYPE html><title>Sign in</title>" };
  const once = (pattern) => ({ before: () => api.on(pattern, page, { times: 1 }), error: /HTML page/ });
  const config = (name) => `resource "test_thing" "a" { name = "${name}" }`;
  const state = { "test_thing.a": { id: "1", name: "a" } };
  return {
    document: crud({ schema: object({ name: string }) }),
    steps: [
      { ...once("POST /things"), config: config("a"), state: { "test_thing.a": null } },
      { state },
      { ...once("GET /things/1"), state },
      { ...once("PUT /things/1"), config: config("b"), state },
      { ...once("DELETE /things/1"), command: "destroy", state },
    ],
  };
});
