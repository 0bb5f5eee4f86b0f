/** Plain documents that do not say where the key of a new object comes from, in edition 2. */
import assert from "node:assert/strict";
import { acceptance, array, collection, content, integer, object, openapi, string } from "../../harness/mod.ts";
import { operation as op, parameter } from "../../unit/infer/support.ts";

const edition2 = (paths, schemas = {}) => openapi(paths, { "x-specform-edition": 2, components: { schemas } });
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const input = object({ "name!": string, size: integer });
const thing = object({ id: string, name: string, size: integer });
const created = (reply = {}) => ({ status: 201, ...reply });

/** A collection in which somebody else has the object `1`. `reply` answers a create, given the stored object. */
function shared(api, path, reply, theirs = {}) {
  const items = collection(api, path, { newId: (n) => String(100 + n) });
  items.set("1", { id: "1", name: "theirs", ...theirs });
  api.on(`POST ${path}`, async (_, next) => reply((await next()).json));
  return items;
}

acceptance("a key that only the read declares is found in the body, in Location or in the list", (api) => {
  const replies = {
    body: ({ id }) => created({ json: { data: { id } } }),
    location: ({ id }) => created({ headers: { location: `/things/${id}` } }),
    silent: () => created(),
  };
  const things = shared(api, "/things", (item) => replies[item.name](item), { size: 1 });
  const config = (size) =>
    Object.keys(replies).map((name) => `resource "test_thing" "${name}" {\n name = "${name}"\n size = ${size}\n}\n`)
      .join("");
  const ours = () => [...things.values()].filter(({ id }) => id !== "1");
  return {
    document: edition2({
      "/things": { post: op(input), get: op(undefined, array(ref("Thing"))) },
      "/things/{thingId}": {
        parameters: [parameter("thingId")],
        get: op(undefined, ref("Thing")),
        put: op(input),
        delete: op(),
      },
    }, { Thing: object({ id: string, name: string, size: integer }) }),
    steps: [{
      config: config(1),
      check({ state }) {
        assert.equal(ours().length, 3);
        for (const { id, name } of ours()) assert.equal(state.resources[`test_thing.${name}`].id, id);
      },
    }, {
      config: config(2),
      check: () => assert.deepEqual(ours().map(({ size }) => size), [2, 2, 2]),
    }],
    destroy: { check: () => assert.deepEqual([...things.values()], [{ id: "1", name: "theirs", size: 1 }]) },
  };
});

acceptance("a create that finds no key names the cause and the object, and takes no look-alike", (api) => {
  const things = shared(api, "/things", () => created(), { name: "twin" });
  return {
    document: edition2({
      "/things": { post: op(input), get: op(undefined, array(ref("Thing"))) },
      "/things/{id}": { get: op(undefined, ref("Thing")), delete: op() },
    }, { Thing: thing }),
    steps: [{
      config: `resource "test_thing" "a" { name = "twin" }`,
      error: /declares no response body for the create[^]*outside state[^]*name = "twin"[^]*import \{/,
      state: { "test_thing.a": null },
    }],
    destroy: { check: () => assert.deepEqual([...things.keys()], ["1", "101"]) },
  };
});

acceptance("a key that no field holds is a computed attribute, with or without a read", (api) => {
  // Nothing reads a rule, and the `id` of its owner is not its own.
  const rules = shared(api, "/rules", ({ id }) => created({ json: { owner: { id: "1" }, data: { rule_id: id } } }));
  // An issue is found by its `number`, and its `id` is the number of another issue.
  const issues = collection(api, "/issues", {
    key: "number",
    newId: (n) => 1 + n,
    store: (one) => ({ id: 1, ...one }),
  });
  issues.set("1", { id: 7, number: 1, title: "a" });
  // A member is found by the `username` that the user chooses.
  const members = collection(api, "/members", { key: "username" });
  members.set("bob", { username: "bob", role: "admin" });
  const issue = object({ id: integer, number: integer, title: string });
  const member = object({ "username!": string, role: string });
  const config = (title) =>
    `resource "test_rule" "a" { name = "a" }
     resource "test_issue" "a" { title = "${title}" }
     resource "test_member" "a" { username = "ann" }`;
  return {
    document: edition2({
      "/rules": { post: op(input) },
      "/rules/{ruleId}": { get: op(), delete: op() },
      "/issues": { post: op(object({ "title!": string }), issue) },
      "/issues/{index}": { get: op(undefined, issue), patch: op(object({ title: string }), issue), delete: op() },
      "/members": { post: op(member, member) },
      "/members/{handle}": { get: op(undefined, member), delete: op() },
    }),
    steps: [{
      config: config("a"),
      state: { "test_rule.a": { id: "101" }, "test_issue.a": { index: "2" }, "test_member.a": { handle: "ann" } },
    }, {
      config: config("b"),
      writes: [["PATCH /issues/2", { title: "b" }]],
    }, {
      before: () => issues.get("2").title = "drift",
      actions: { "test_issue.a": "update" },
    }, {
      import: { address: "test_member.a", id: "ann" },
    }],
    destroy: {
      check() {
        assert.deepEqual([...rules.keys(), ...members.keys()], ["1", "bob"]);
        assert.deepEqual([...issues.values()], [{ id: 7, number: 1, title: "a" }]);
      },
    },
  };
});

acceptance("without a read, the id of an object that the request refers to is never taken", (api) => {
  const grants = shared(api, "/grants", ({ resource }) => created({ json: { resource } }));
  return {
    document: edition2({
      "/grants": { post: op(object({ name: string, resource: object({ id: string }) })) },
      "/grants/{grantId}": { delete: op() },
    }),
    steps: [{
      config: `resource "test_grant" "a" { resource = { id = "1" } }`,
      error: /did not return its id[^]*outside state/,
    }],
    destroy: { check: () => assert.ok(grants.has("1")) },
  };
});

acceptance("{id_or_name} takes the id, and a key that an update has by a shared schema replaces", (api) => {
  const limits = collection(api, "/limits");
  const roles = collection(api, "/roles", { key: "name" });
  const tags = collection(api, "/tags", { key: "name" });
  api.on("PATCH /tags/{name}", ({ params, json }) => {
    const renamed = { ...tags.get(params.name), ...json };
    tags.delete(params.name);
    return { json: tags.set(renamed.name, renamed).get(renamed.name) };
  });
  for (const items of [limits, roles, tags]) items.set("theirs", { name: "theirs" });
  const crudAt = (path, key, response, update) => ({
    [path]: { post: op(ref("Input"), response) },
    [`${path}/{${key}}`]: { parameters: [parameter(key)], get: op(undefined, response), delete: op(), ...update },
  });
  const config = (name) =>
    ["limit", "role", "tag"].map((type) => `resource "test_${type}" "a" { name = "${name}" }\n`).join("");
  return {
    document: edition2({
      ...crudAt("/limits", "id_or_name", thing, { put: op(ref("Input"), thing) }),
      ...crudAt("/roles", "role-name", ref("Input"), { put: op(ref("Input"), ref("Input")) }),
      ...crudAt("/tags", "name", ref("Input"), { patch: op(object({ name: string, size: integer }), ref("Input")) }),
    }, { Input: input }),
    steps: [{ config: config("a") }, {
      config: config("b"),
      actions: { "test_limit.a": "update", "test_role.a": "replace", "test_tag.a": "update" },
      check() {
        assert.equal(limits.get("1").name, "b");
        assert.deepEqual([...roles.keys(), ...tags.keys()], ["theirs", "b", "theirs", "b"]);
      },
    }],
  };
});

acceptance("an object under results, or beside the options of a request, has its fields at the top", (api) => {
  const notes = collection(api, "/notes", { respond: (results) => ({ results }) });
  const groups = collection(api, "/groups", {
    store: ({ id, group }) => ({ id, ...group }),
    respond: (group) => ({ group, errors: [] }),
  });
  const results = object({ results: ref("Note") });
  const group = object({ group: ref("Group"), errors: array(string) });
  return {
    document: edition2({
      "/notes": { post: op({ oneOf: [ref("Input"), array(ref("Input"))] }, results) },
      "/notes/{id}": { get: op(undefined, results), delete: op() },
      "/groups": { post: op(object({ "group!": ref("Group"), reason: string }), group) },
      "/groups/{group_id}": { get: op(undefined, group), delete: op() },
    }, { Input: input, Note: thing, Group: thing }),
    steps: [{
      config: `resource "test_note" "a" { name = "n" }\nresource "test_group" "a" { name = "g" }`,
      state: { "test_note.a": { id: "1" }, "test_group.a": { id: "1" } },
      check: () => assert.deepEqual([notes.get("1").name, groups.get("1").name], ["n", "g"]),
    }],
  };
});

acceptance("a binary string under application/json is sent as it is", (api) => {
  const imports = collection(api, "/imports");
  return {
    document: openapi({
      "/imports": {
        post: op(undefined, object({ id: string }), { requestBody: content({ ...string, format: "binary" }) }),
      },
      "/imports/{id}": { delete: op() },
    }),
    steps: [{
      config: `resource "test_import" "a" { request_body = jsonencode({ title = "é" }) }`,
      check({ requests: [{ text, headers }] }) {
        assert.deepEqual([text, headers["content-type"]], ['{"title":"é"}', "application/json"]);
        assert.equal(imports.get("1").title, "é");
      },
    }],
  };
});

acceptance("the word that is the whole body of a create may be its key", (api) => {
  const links = collection(api, "/links", { key: "alias" });
  links.set("theirs", { alias: "theirs" });
  api.on("POST /links", ({ json }) => (links.set(json, { alias: json }), { status: 204 }));
  return {
    document: edition2({
      "/links": { post: op(string) },
      "/links/{alias}": { get: op(undefined, object({ alias: string })), delete: op() },
    }),
    steps: [{
      config: `resource "test_link" "a" { link = "ours" }`,
      state: { "test_link.a": { alias: "ours" } },
    }],
    destroy: { check: () => assert.deepEqual([...links.keys()], ["theirs"]) },
  };
});
