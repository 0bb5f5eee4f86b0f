/** The places where the response to a create may hold the new object's key. */
import assert from "node:assert/strict";
import { acceptance, collection, content, crud, object, openapi, string } from "../../harness/mod.ts";

const at = (location, status = 201) => ({ status, headers: { location } });
const made = { description: "Made." };
const blocks = (type, names) => names.map((name) => `resource "${type}" "${name}" { name = "${name}" }\n`).join("");

/** A collection with somebody else's objects at `others`. `replies` answers each create, by the name that it sends. */
function answering(api, path, replies, others) {
  const items = collection(api, path, { newId: (n) => String(100 + n) });
  for (const id of others) items.set(id, { id, name: "theirs" });
  api.on(`POST ${path}`, async ({ json }, next) => replies[json.name]((await next()).json.id));
  return items;
}

/** Each object of ours is in state under its own id. */
function assertTracked(state, type, items) {
  for (const { id, name } of items.values()) {
    if (name !== "theirs") assert.equal(state.resources[`${type}.${name}`].id, id, name);
  }
}

acceptance("a Location is matched against the path of the read", (api) => {
  const replies = {
    format: (id) => at(`/things/${id}.json`),
    query: (id) => at(`/things?id=${id}`),
    part: (id) => at(`/things/${id}/status`),
    base: (id) => at(`${api.url}/api/v2/things/${id}/?fresh=1`),
    content: (id) => ({ status: 201, headers: { "content-location": `things/${id}` } }),
    accepted: (id) => at(`/things/${id}`, 202),
  };
  const others = ["things", "status"];
  const things = answering(api, "/things", replies, others);
  const files = collection(api, "/files", { newId: () => "a b.json" });
  files.set("a b", { id: "a b", name: "file" });
  api.on("POST /files", async (_, next) => (await next(), at("/files/a%20b.json")));
  const schema = object({ "name!": string });
  const operations = { create: { responses: { 201: made } } };
  return {
    document: crud([{ schema, operations }, { schema, operations, entity: "File", path: "/files" }]),
    steps: [{
      config: blocks("test_thing", Object.keys(replies)) + blocks("test_file", ["file"]),
      state: { "test_file.file": { id: "a b.json" } },
      check: ({ state }) => assertTracked(state, "test_thing", things),
    }],
    destroy: { check: () => assert.deepEqual([...things.keys(), ...files.keys()], [...others, "a b"]) },
  };
});

acceptance("a key is taken from wherever the response has it", (api) => {
  const text = (body) => ({ status: 201, headers: { "content-type": "text/plain" }, body });
  const undeclared = {
    body: (id) => ({ status: 201, json: { id, name: "body" } }),
    envelope: (id) => ({ status: 201, json: { owner: { id: "1" }, result: { thing: { id } } } }),
    header: (id) => ({ status: 201, headers: { "x-thing-id": id } }),
    link: (id) => ({ status: 201, json: { ticket: id } }),
    uri: (id) => ({ status: 201, json: { _links: { self: { href: `/things/${id}` } } } }),
  };
  const declared = {
    text: (id) => text(`${id}\n`),
    quoted: (id) => ({ status: 201, json: id }),
    number: (id) => ({ status: 201, json: Number(id) }),
    see: (id) => at(`/items/${id}`, 303),
    job: (id) => at(`/items/${id}/job`, 303),
  };
  const things = answering(api, "/things", undeclared, ["1"]);
  const items = answering(api, "/items", declared, ["1"]);
  api.on("GET /items/{id}/job", { json: { id: "1" } });
  const schema = object({ "name!": string });
  const response = {
    ...made,
    headers: { "X-Thing-Id": { schema: string } },
    links: { read: { $ref: "#/components/links/Read" } },
  };
  const links = { Read: { operationId: "readThing", parameters: { id: "$response.body#/ticket" } } };
  return {
    document: crud([
      { schema, operations: { create: { responses: { 201: response } } } },
      { schema, entity: "Item", path: "/items" },
    ], { components: { links } }),
    steps: [{
      config: blocks("test_thing", Object.keys(undeclared)) + blocks("test_item", Object.keys(declared)),
      check({ state }) {
        assertTracked(state, "test_thing", things);
        assertTracked(state, "test_item", items);
      },
    }],
    destroy: { check: () => assert.deepEqual([...things.keys(), ...items.keys()], ["1", "1"]) },
  };
});

acceptance("a key that was guessed from its name is proved by a read", (api) => {
  const apps = collection(api, "/apps", { newId: (n) => `a${n}` });
  apps.set("shop", { id: "shop", appId: "theirs" });
  api.on("POST /apps", async (_, next) => at(`/apps/${(await next()).json.id}`));
  const shown = ({ id, ...rest }) => ({ ...rest, uri: `https://api.example/v1/clips/${id}` });
  const clips = collection(api, "/clips", { newId: (n) => `c${n}`, respond: shown });
  const paths = (path, name, schema, created) => ({
    [path]: { post: { requestBody: content(schema), responses: { 201: created ?? content(schema) } } },
    [`${path}/{${name}}`]: {
      parameters: [{ name, in: "path", required: true, schema: string }],
      get: { responses: { 200: content(schema) } },
      put: { requestBody: content(schema), responses: { 200: content(schema) } },
      delete: { responses: { 204: made } },
    },
  });
  const app = object({ id: string, appId: string, note: string });
  const sites = collection(api, "/sites", { newId: (n) => `s${n}` });
  const config = (note) =>
    `resource "test_app" "a" {\napp_id = "shop"\nnote = "${note}"\n}
    resource "test_site" "a" {\nsite_id = "blog"\nnote = "${note}"\n}
    resource "test_clip" "a" { name = "${note}" }`;
  return {
    document: openapi({
      ...paths("/apps", "appId", app, made),
      ...paths("/sites", "site-uuid", object({ id: string, siteId: string, note: string })),
      ...paths("/clips", "clip_id", object({ "name!": string, uri: { ...string, readOnly: true } })),
    }),
    steps: [{ config: config("one") }, {
      config: config("two"),
      check() {
        assert.deepEqual([...apps.values()].map(({ note }) => note), [undefined, "two"]);
        assert.deepEqual([sites.size, [...clips.values()]], [1, [{ id: "c1", name: "two" }]]);
      },
    }, { import: { address: "test_clip.a", id: "c1" } }],
    destroy: { check: () => assert.deepEqual([...apps.keys(), ...sites.keys(), ...clips.keys()], ["shop"]) },
  };
});

acceptance("an object whose key cannot be found is named in the error, and no other is taken for it", (api) => {
  const replies = { silent: () => ({ status: 201 }), misled: () => at("/receipts/7?signature=hunter2") };
  const things = answering(api, "/things", replies, ["7"]);
  return {
    document: crud({ schema: object({ "name!": string }), operations: { create: { responses: { 201: made } } } }),
    steps: [{
      config: `${blocks("test_thing", ["silent"])}
        resource "test_thing" "misled" {\nname = "misled"\ntimeouts = { create = "3s" }\n}`,
      error: [
        /declares no response body[^]*outside state[^]*name = "silent"[^]*import \{/,
        /outside state[^]*name = "misled"[^]*the URL \/receipts\/7\. /,
      ],
      state: { "test_thing.silent": null, "test_thing.misled": null },
    }],
    destroy: { check: () => assert.equal(things.get("7").name, "theirs") },
  };
});
