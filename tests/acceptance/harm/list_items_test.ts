/** A resource that is read from a list is the item with its keys, and never another. */
import assert from "node:assert/strict";
import {
  acceptance,
  array,
  collection,
  content,
  crud,
  integer,
  newTerraform,
  object,
  openapi,
  string,
} from "../../harness/mod.ts";

const inPath = (name) => ({ name, in: "path", required: true, schema: string });
const done = { 204: { description: "Done." } };

/** Things that are posted to `path`, listed there, and deleted by `key`. */
function listed(entity, path, key, properties, wrap = array) {
  const schema = object(properties, { "x-speakeasy-entity": entity });
  const step = (phase) => ({ "x-speakeasy-entity-operation": `${entity}#${phase}` });
  const parameters = [...path.matchAll(/\{(.+?)\}/g)].map(([, name]) => inPath(name));
  return {
    [path]: {
      parameters,
      post: { ...step("create"), requestBody: content(schema), responses: { 201: content(schema) } },
      get: { ...step("read"), responses: { 200: content(wrap(schema)) } },
    },
    [`${path}/{${key}}`]: { parameters: [...parameters, inPath(key)], delete: { ...step("delete"), responses: done } },
  };
}

const id = { ...string, readOnly: true };

acceptance("an item that is deleted by hand is gone, and the one that is left is not adopted", (api) => {
  const things = collection(api, "/things", { key: "name" });
  const tags = collection(api, "/tags", { key: "label" });
  things.set("theirs", { name: "theirs" });
  tags.set("theirs", { label: "theirs" });
  return {
    document: openapi({
      ...listed("Thing", "/things", "name", { name: string }),
      ...listed("Tag", "/tags", "label", { label: string }),
    }),
    steps: [{
      config: `resource "test_thing" "a" { name = "mine" }\nresource "test_tag" "a" { label = "mine" }`,
    }, {
      before: () => [things.delete("mine"), tags.delete("mine")],
      actions: { "test_thing.a": "create", "test_tag.a": "create" },
    }],
    destroy: { check: () => assert.deepEqual([...things.keys(), ...tags.keys()], ["theirs", "theirs"]) },
  };
});

acceptance("keys are compared exactly, but for their JSON type and the server's own respelling", (api) => {
  const things = collection(api, "/things", { newId: () => "Ab3x" });
  const hosts = collection(api, "/hosts", { key: "name", store: (item) => ({ name: item.name.toLowerCase() }) });
  const seats = collection(api, "/seats", { newId: () => 7 });
  things.set("aB3x", { id: "aB3x", name: "theirs" });
  hosts.set("other", { name: "other" });
  seats.set("70", { id: 70 });
  return {
    document: openapi({
      ...listed("Thing", "/things", "id", { id, name: string }),
      ...listed("Host", "/hosts", "name", { "name!": string }),
      ...listed("Seat", "/seats", "id", { id, row: integer }),
    }),
    steps: [{
      config: `resource "test_thing" "a" { name = "mine" }
        resource "test_host" "a" { name = "Web" }
        resource "test_seat" "a" { row = 1 }`,
      state: { "test_thing.a": { id: "Ab3x" }, "test_host.a": { name: "Web" }, "test_seat.a": { id: "7" } },
    }],
    destroy: {
      check: () => assert.deepEqual([...things.keys(), ...hosts.keys(), ...seats.keys()], ["aB3x", "other", "70"]),
    },
  };
});

acceptance("a response that leaves it open whether the object exists is an error, and keeps state", (api) => {
  const paths = ["twins", "blanks", "pages"];
  const stores = [...paths.map((path) => collection(api, `/${path}`, { key: "name" })), collection(api)];
  const properties = { "name!": string, size: integer };
  const document = crud({ schema: object({ name: string }) });
  Object.assign(
    document.paths,
    listed("Twin", "/twins", "name", properties),
    listed("Blank", "/blanks", "name", properties),
    listed("Page", "/pages", "name", properties, (item) => object({ items: array(item) })),
  );
  let isOdd = false;
  const oddly = (route, json) => api.on(route, (_, next) => isOdd ? { json } : next());
  api.on("GET /pages", async (_, next) => ({ json: { items: (await next()).json } }));
  oddly("GET /twins", [{ name: "a", size: 1 }, { name: "a", size: 2 }]);
  oddly("GET /blanks", [{ size: 1 }, { size: 2 }]);
  oddly("GET /pages", { message: "Down for maintenance." });
  oddly("GET /things/1", { id: "2", name: "theirs" });
  return {
    document,
    steps: [{
      config: ["twin", "blank", "page", "thing"].map((type) => `resource "test_${type}" "a" { name = "a" }`).join("\n"),
    }, {
      before: () => isOdd = true,
      error: [/lists 2 items with the object's name/, /items without their name/, /lacks the list/, /another id/],
      writes: [],
      state: { "test_thing.a": { id: "1" }, "test_page.a": { name: "a" } },
    }],
    destroy: {
      before: () => isOdd = false,
      check: () => assert.deepEqual(stores.map(({ size }) => size), [0, 0, 0, 0]),
    },
  };
});

acceptance("an import id holds the item's own key, and one without it serves only for a list of one", (api) => {
  const roles = collection(api, "/users/{user}/roles");
  roles.set("default", { id: "default", name: "theirs" });
  const address = "test_role.a";
  return {
    document: openapi(listed("Role", "/users/{user}/roles", "id", { id, name: string })),
    steps: [
      { config: `resource "test_role" "a" {\nuser = "u"\nname = "mine"\n}` },
      { import: { address, id: "u" }, error: /nothing tells which.*<user>\/<id>/s },
      { import: { address, id: "u/1" }, state: { [address]: { id: "1", name: "mine" } }, warning: false },
      {
        before: () => roles.delete("default"),
        import: { address, id: "u" },
        state: { [address]: { id: "1" } },
        warning: /does not name the object/,
      },
    ],
  };
});

acceptance("an identity without the item's key still opens, and one with it imports that item", async (api) => {
  const roles = collection(api, "/users/{user}/roles");
  roles.set("0", { id: "0", name: "theirs" });
  const role = (label, name) => `resource "test_role" "${label}" {\nuser = "u"\nname = "${name}"\n}\n`;
  const imported = (label, identity) => `import {\nto = test_role.${label}\nidentity = ${identity}\n}\n`;
  return {
    terraform: await newTerraform(),
    document: openapi(listed("Role", "/users/{user}/roles", "id", { id, name: string })),
    steps: [{ config: role("a", "mine") }, {
      before(workspace) {
        const state = JSON.parse(workspace.read("terraform.tfstate"));
        state.resources[0].instances[0].identity = { user: "u" };
        workspace.write("terraform.tfstate", state);
        roles.set("9", { id: "9", name: "found" });
      },
      config: role("a", "mine") + role("b", "found") + imported("b", `{ user = "u", id = "9" }`),
      writes: [],
      state: { "test_role.a": { id: "1" }, "test_role.b": { id: "9" } },
    }, {
      command: "destroy",
      check: () => assert.deepEqual([...roles.keys()], ["0"]),
    }, {
      config: role("c", "theirs") + imported("c", `{ user = "u" }`),
      state: { "test_role.c": { id: "0" } },
    }],
  };
});

acceptance("a later step gets the value of the right item of a list, or is not run", (api) => {
  api.on("GET /vaults", { json: [{ id: "1", name: "theirs" }, { id: "2", name: "mine" }] });
  api.on("POST /vaults/{id}/tokens", { json: { token: "t" } });
  const step = (order) => ({ "x-speakeasy-entity-operation": `Token#open#${order}` });
  const vault = object({ id: string, name: string }, { "x-speakeasy-entity": "Token" });
  const parameters = [{ name: "name", in: "query", required: true, schema: string }];
  const config = (name) => `ephemeral "test_token" "a" { name = "${name}" }`;
  const opened = () => [...new Set(api.requests.filter(({ method }) => method === "POST").map(({ path }) => path))];
  return {
    document: openapi({
      "/vaults": { get: { ...step(1), parameters, responses: { 200: content(array(vault)) } } },
      "/vaults/{id}/tokens": {
        post: { ...step(2), parameters: [inPath("id")], responses: { 200: content(object({ token: string })) } },
      },
    }),
    harmless: () => true,
    steps: [
      { config: config("mine"), command: "plan", check: () => assert.deepEqual(opened(), ["/vaults/2/tokens"]) },
      { config: config("none"), command: "plan", error: /2 items, of which 0 agree/ },
    ],
    destroy: false,
  };
});
