/** Parameters that the provider block supplies. */
import assert from "node:assert/strict";
import { acceptance, collection, crud, object, string } from "../../harness/mod.ts";

const PATH = "/orgs/{orgId}/things";
const document = (extra) =>
  crud({ path: PATH, schema: object({ name: string }) }, {
    "x-speakeasy-globals": { parameters: [{ name: "orgId", in: "path", required: true, schema: string, ...extra }] },
  });

acceptance("a global fills resources, data sources and imports, unless they have their own value", (api) => {
  collection(api, PATH);
  return {
    document: document(),
    provider: `org_id = "north"`,
    steps: [{
      config: `
        resource "test_thing" "a" { name = "a" }
        resource "test_thing" "b" {
          name   = test_thing.a.id
          org_id = "south"
        }
        data "test_thing" "a" { id = test_thing.a.id }`,
      writes: [["POST /orgs/north/things", { name: "a" }], ["POST /orgs/south/things", { name: "1" }]],
      state: {
        "test_thing.a": { org_id: "north" },
        "test_thing.b": { org_id: "south" },
        "data.test_thing.a": { org_id: "north", name: "a" },
      },
    }, {
      import: { address: "test_thing.a", id: `{"id":"1"}` },
      state: { "test_thing.a": { org_id: "north", name: "a" } },
    }, {
      config: `resource "test_thing" "a" { name = "a" }`,
      provider: `org_id = "west"`,
      actions: { "test_thing.b": "delete" },
      state: { "test_thing.a": { org_id: "north" } },
    }, {
      config: `resource "test_thing" "a" {\n name = "a"\n org_id = "west"\n}`,
      actions: { "test_thing.a": "replace" },
      writes: ["DELETE /orgs/north/things/1", "POST /orgs/west/things"],
    }],
  };
});

acceptance("a hidden global is only an attribute of the provider", (api) => {
  collection(api, PATH);
  return {
    document: document({ "x-speakeasy-globals-hidden": true }),
    steps: [{
      config: `resource "test_thing" "a" { name = "a" }`,
      error: /org_?id/i,
      requests: [],
    }, {
      provider: `org_id = "north"`,
      writes: [["POST /orgs/north/things", { name: "a" }]],
      check: ({ state }) =>
        assert.deepEqual(Object.keys(state.resources["test_thing.a"]).sort(), ["id", "name", "timeouts"]),
    }, {
      import: { address: "test_thing.a", id: "1" },
      state: { "test_thing.a": { name: "a" } },
    }],
    destroy: { writes: ["DELETE /orgs/north/things/1"] },
  };
});
