import assert from "node:assert/strict";
import { acceptance, array, collection, crud, newTerraform, object, string } from "../../harness/mod.ts";

const SECRET = { id: { ...string, "x-speakeasy-param-sensitive": true } };
const HIDDEN = {
  parameter: { name: "slot", schema: { ...string, default: "ours", "x-speakeasy-terraform-ignore": "schema" } },
};
const CONSTANT = { parameter: { name: "slot", schema: { ...string, default: "ours" } } };
const LIST = { id: array(string) };

/** Each entity with an identity, and without. */
const REVISIONS = {
  Same: [{ version: 1 }, { version: 1, ...SECRET }],
  Raised: [{ version: 1 }, { version: 2, ...SECRET }],
  First: [{ version: 0 }, { version: 1, ...SECRET }],
  Never: [{ version: 0 }, { version: 0, ...SECRET }],
  Hidden: [{ version: 1 }, { version: 1, ...HIDDEN }],
  Keyless: [{ version: 1 }, { version: 1, ...CONSTANT }],
  Listed: [{ version: 1 }, { version: 1, ...LIST }],
};
const NAMES = Object.keys(REVISIONS).map((entity) => entity.toLowerCase());

const entityOf = (entity, { version, ...options }) => ({
  entity,
  path: `/${entity.toLowerCase()}`,
  schema: object({ "name!": string }),
  operations: version ? { create: { "x-speakeasy-entity-version": version } } : {},
  ...options,
});
const document = (revision) =>
  crud(Object.entries(REVISIONS).map(([entity, both]) => entityOf(entity, revision(...both))));
const identities = (expected) => ({ state }) => {
  for (const { type, instances: [{ identity = {} }] } of JSON.parse(state.text).resources) {
    assert.deepEqual(Object.values(identity), expected, type);
  }
};

acceptance("a resource loses and regains its identity, and can be planned and destroyed throughout", async (api) => {
  let isList = false;
  const respond = (name) => (item) => name === "listed" && isList ? { ...item, id: [item.id] } : item;
  const servers = NAMES.map((name) => collection(api, `/${name}`, { newId: () => "ours", respond: respond(name) }));
  for (const items of servers) items.set("foreign", { id: "foreign", name: "theirs" });
  const config = NAMES.map((name) => `resource "test_${name}" "a" { name = "a" }`).join("\n");
  const without = { before: () => isList = true, document: document((_, second) => second) };
  const regained = {
    before: () => isList = false,
    document: document((first, { version }) => ({ ...first, version })),
  };
  return {
    terraform: await newTerraform(),
    document: document((first) => first),
    steps: [
      { config, check: identities(["ours"]) },
      { ...without, command: "refresh", check: identities([]) },
      { import: { address: "test_same.a", id: "ours", by: "block" }, check: identities([]) },
      { ...regained, writes: [], check: identities(["ours"]) },
      {
        ...without,
        command: "destroy",
        check: () => assert.deepEqual(servers.map((items) => [...items.keys()]), NAMES.map(() => ["foreign"])),
      },
    ],
  };
});
