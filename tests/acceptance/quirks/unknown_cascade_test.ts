import { acceptance, collection, crud, object, string, UNKNOWN } from "../../harness/mod.ts";
import { nested, STILL_CLEAN } from "./nesting.ts";

const readOnly = { ...string, readOnly: true };
const child = { entity: "Child", path: "/children", method: null, schema: object({ "parent_id!": string }) };
const family = (name, kind = "x") => `
  resource "test_thing" "a" {\nname = "${name}"\nkind = "${kind}"\n}
  resource "test_child" "a" { parent_id = test_thing.a.id }`;
const parent = { schema: object({ "name!": string, "kind!": string }), update: object({ name: string }) };

nested("unknown cascade: an update keeps what is stable and releases the rest", {
  schema: object({
    "name!": string,
    arn: { ...readOnly, "x-speakeasy-param-suppress-computed-diff": true },
    updated_at: readOnly,
  }),
  positions: ["root", "object", "list", "map", "union"],
  store: (leaf) => Object.assign(leaf, { arn: "arn:1", updated_at: `after ${leaf.name}` }),
  steps: [
    { config: `name = "a"` },
    {
      config: `name = "b"`,
      planned: { arn: "arn:1", updated_at: UNKNOWN },
      sent: { name: "b" },
      state: { updated_at: "after b" },
    },
    STILL_CLEAN,
  ],
});

acceptance("unknown cascade: a child ignores its parent's rename and follows its replacement", (api) => {
  collection(api);
  collection(api, "/children");
  return {
    document: crud([{ ...parent, method: "patch" }, child]),
    steps: [
      { config: family("a") },
      { config: family("b"), actions: { "test_thing.a": "update" }, writes: [["PATCH /things/1", { name: "b" }]] },
      STILL_CLEAN,
      {
        config: family("b", "y"),
        planned: { "test_thing.a": { id: UNKNOWN } },
        writes: ["DELETE /children/1", "DELETE /things/1", "POST /things", ["POST /children", { parent_id: "2" }]],
      },
    ],
  };
});

const volatile = { ...string, "x-speakeasy-param-suppress-computed-diff": false };

for (
  const [how, derive, id] of [
    ["repeats the name", (name) => name, string],
    ["is a slug of the name", (name) => name.toLowerCase().replace(" ", "-"), string],
    ["is declared to change", (name) => `v${name.length}`, volatile],
  ]
) {
  acceptance(`unknown cascade: a child follows an id that ${how}`, (api) => {
    const things = collection(api, "/things", { store: (item) => ({ ...item, id: derive(item.name) }) });
    collection(api, "/children");
    api.on("PATCH /things/{id}", ({ params, json }) => {
      const item = { ...things.get(params.id), ...json, id: derive(json.name) };
      things.delete(params.id);
      things.set(item.id, item);
      return { json: item };
    });
    return {
      document: crud([{ ...parent, method: "patch", id, parameter: { schema: string } }, child]),
      steps: [{ config: family("Old One") }, {
        config: family("Newer One"),
        writes: [
          "DELETE /children/1",
          [`PATCH /things/${encodeURIComponent(derive("Old One"))}`, { name: "Newer One" }],
          ["POST /children", { parent_id: derive("Newer One") }],
        ],
      }, STILL_CLEAN],
    };
  });
}
