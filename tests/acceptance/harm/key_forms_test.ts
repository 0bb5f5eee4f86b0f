/** A read may give the object's key in another form than the one that it is asked by. */
import assert from "node:assert/strict";
import { acceptance, collection, content, crud, integer, object, openapi, string } from "../../harness/mod.ts";

const schema = object({ "name!": string, size: integer, slug: { ...string, readOnly: true } });

acceptance("an object that gives its key in another form stays ours, at the address that worked", (api) => {
  const forms = {
    upper: (id) => ({ id: id.toUpperCase() }),
    dashed: (id) => ({ id: id.replace("b", "-b-") }),
    path: (id) => ({ id: `things/${id}` }),
    urn: (id) => ({ id: `urn:thing:${id}` }),
    slug: (id) => ({ id: "7", slug: id }),
    located: (id) => ({ id: `things/${id}` }),
  };
  const things = collection(api, "/things", {
    newId: (n) => `ab${n}`,
    respond: (item, { method }) =>
      method === "POST" ? { slug: "", ...item } : { ...item, ...forms[item.name](item.id) },
  });
  things.set("theirs", { id: "theirs", name: "upper" });
  api.on("POST /things", async ({ json }, next) => {
    const reply = await next();
    return json.name === "located" ? { status: 201, headers: { location: `/things/${reply.json.id}` } } : reply;
  });
  const config = (size) =>
    Object.keys(forms).map((name) => `resource "test_thing" "${name}" {\nname = "${name}"\nsize = ${size}\n}`).join(
      "\n",
    );
  return {
    document: crud({ schema }),
    steps: [{ config: config(1), warning: false }, {
      config: config(2),
      warning: false,
      check: () => assert.deepEqual([...things.values()].map(({ size }) => size), [undefined, 2, 2, 2, 2, 2, 2]),
    }],
    destroy: { check: () => assert.deepEqual([...things.keys()], ["theirs"]) },
  };
});

acceptance("a look-alike key on an object with other values is an error", (api) => {
  const things = collection(api, "/things", { newId: () => "Ab3x" });
  things.set("aB3x", { id: "aB3x", name: "theirs", size: 9 });
  return {
    document: crud({ schema }),
    steps: [{ config: `resource "test_thing" "a" {\nname = "ours"\nsize = 1\n}` }, {
      before: () => api.on("GET /things/Ab3x", { json: things.get("aB3x") }, { times: 1 }),
      error: /another id/,
      state: { "test_thing.a": { id: "Ab3x", name: "ours" } },
    }],
    destroy: { check: () => assert.deepEqual([...things.keys()], ["aB3x"]) },
  };
});

acceptance("an object is found by its name although the server changes most of its values", (api) => {
  const things = collection(api, "/things", {
    key: "name",
    store: (item) => ({ ...item, size: 10, note: "<p>n</p>" }),
  });
  things.set("theirs", { name: "theirs" });
  api.on("POST /things", async (_, next) => (await next(), { status: 201 }));
  const thing = content(object({ "name!": string, size: integer, note: string }));
  const done = { 204: { description: "Done." } };
  return {
    document: openapi({
      "/things": { post: { requestBody: thing, responses: done } },
      "/things/{thing}": {
        parameters: [{ name: "thing", in: "path", required: true, schema: string }],
        get: { responses: { 200: thing } },
        delete: { responses: done },
      },
    }),
    steps: [{
      config: `resource "test_thing" "a" {\nname = "a"\nsize = 1\nnote = "n"\n}`,
      warning: /did not keep a value/,
      diff: { "test_thing.a": "replace" },
    }],
    destroy: { check: () => assert.deepEqual([...things.keys()], ["theirs"]) },
  };
});

acceptance("a hand-written read may give the key as it likes", (api) => {
  const things = collection(api);
  const code = `import { defineProvider, defineResource } from "specform";
    const params = ({ id }) => ({ id: id.replace("note-", "") });
    export default defineProvider({ resources: { test_note: defineResource({
      attributes: { id: { type: "string", computed: true }, name: { type: "string", required: true } },
      create: async ({ values, api }) => (await api("POST", "/things", { body: values })).body,
      async read({ values, api }) {
        const { body } = await api("GET", "/things/{id}", { params: params(values) });
        return { ...body, id: "note-" + body.id };
      },
      delete: ({ values, api }) => api("DELETE", "/things/{id}", { params: params(values) }),
    }) } });`;
  return {
    document: crud({ schema }),
    files: { "specform.ts": code },
    steps: [{ config: `resource "test_note" "a" { name = "a" }` }],
    destroy: { check: () => assert.equal(things.size, 0) },
  };
});
