import assert from "node:assert/strict";
import { acceptance, collection, crud, newTerraform, object, string } from "../../harness/mod.ts";

const schema = object({ "name!": string });
const identities = (expected) => ({ state }) =>
  assert.deepEqual(
    Object.fromEntries(JSON.parse(state.text).resources.map((one) => [one.name, one.instances[0].identity])),
    expected,
  );
const editState = (edit) => (workspace) => {
  const state = JSON.parse(workspace.read("terraform.tfstate"));
  for (const { instances } of state.resources) instances.forEach(edit);
  workspace.write("terraform.tfstate", state);
};

acceptance("identity is saved, imported by, upgraded and moved", async (api) => {
  const path = "/orgs/{org}/things";
  const things = collection(api, path);
  collection(api, "/keys");
  const document = (version, entity = "Thing") =>
    crud([
      { path, schema, entity, operations: { create: { "x-speakeasy-entity-version": version } } },
      { entity: "Key", path: "/keys", schema, id: { ...string, "x-speakeasy-param-sensitive": true } },
    ]);
  const config = (type) => `
    resource "test_key" "secret" { name = "k" }
    resource "${type}" "a" {
      org  = "x/y"
      name = "a"
    }`;
  const saved = identities({ secret: undefined, a: { org: "x/y", id: "1" } });
  return {
    terraform: await newTerraform(),
    document: document(1),
    steps: [{ config: config("test_thing"), check: saved }, {
      name: "state from before identities",
      before: editState((instance) => delete instance.identity),
      command: "refresh",
      check: saved,
    }, {
      name: "an earlier version had other keys",
      before: editState((instance) => instance.identity &&= { organisation: "x/y", id: 1 }),
      document: document(2),
      command: "refresh",
      check: saved,
    }, {
      name: "a move and an import",
      before: () => things.set("9", { id: "9", name: "b" }),
      document: document(2, "Item"),
      config: `${config("test_item")}
        moved {
          from = test_thing.a
          to   = test_item.a
        }
        import {
          to       = test_item.b
          identity = { org = "o", id = "9" }
        }
        resource "test_item" "b" {
          org  = "o"
          name = "b"
        }`,
      writes: [],
      check: identities({ secret: undefined, a: { org: "x/y", id: "1" }, b: { org: "o", id: "9" } }),
    }],
  };
});

acceptance("identity follows a key that changes in place, and is absent without its key", async (api) => {
  let item;
  api.on("POST /things", ({ json }) => ({ status: 201, json: item = json }));
  api.on("PUT /things/{name}", ({ json }) => ({ json: item = json }));
  api.on("GET /things/{name}", ({ params }) => params.name === item.name ? { json: item } : { status: 404 });
  api.on("DELETE /things/{name}", { status: 204 });
  api.on("POST /parts", { status: 201, json: { name: "p" } });
  const parameter = { name: "name", "x-speakeasy-match": { path: "name", usePriorState: true } };
  const config = (name) => `
    resource "terraform_data" "source" { input = "${name}" }
    resource "test_thing" "a" { name = terraform_data.source.output }`;
  return {
    terraform: await newTerraform(),
    document: crud([{ schema, response: schema, parameter }, { entity: "Part", path: "/parts", schema }]),
    steps: [{ config: config("old"), check: identities({ source: undefined, a: { name: "old" } }) }, {
      config: config("new"),
      writes: [["PUT /things/old", { name: "new" }]],
      check: identities({ source: undefined, a: { name: "new" } }),
    }, {
      config: `${config("new")}\nresource "test_part" "p" { name = "p" }`,
      error: /\bid\b/,
      check({ run, state }) {
        assert.equal(run.errors.length, 1);
        assert.doesNotMatch(run.errors[0], /identity/i);
        assert.equal(
          JSON.parse(state.text).resources.find(({ name }) => name === "p")?.instances[0].identity,
          undefined,
        );
      },
    }],
    destroy: false,
  };
});
