import { acceptance, array, collection, content, crud, integer, object, string } from "../../harness/mod.ts";
import { nested, STILL_CLEAN } from "./nesting.ts";

nested("spec constructs: allOf, type arrays and awkward names keep their wire names", {
  schema: object({
    "2fa": { type: ["boolean", "null"] },
    userId: string,
    user_id: string,
    limits: { allOf: [object({ "low!": integer }), object({ high: integer }), object({ count: integer })] },
  }),
  steps: [{
    config: `field_2fa = false\nuser_id1 = "a"\nuser_id = "b"\nlimits = { low = 1, high = 2, count = 3 }`,
    sent: { "2fa": false, userId: "a", user_id: "b", limits: { low: 1, high: 2, count: 3 } },
  }, STILL_CLEAN],
});

acceptance("spec constructs: a tree round-trips under 2XX, beside an entity that cannot work", (api) => {
  const things = collection(api);
  const node = { $ref: "#/components/schemas/Node" };
  const schema = object({ count: integer, tree: node });
  const answer = content(object({ id: string, count: integer, tree: node }, { "x-speakeasy-entity": "Thing" }));
  const ranged = { responses: { "2XX": answer } };
  const tree = { name: "a", children: [{ name: "b", children: [{ name: "c" }] }] };
  const unsourced = { parameters: [{ name: "shard", in: "query", required: true, schema: string }] };
  return {
    document: crud([
      { schema, operations: { create: ranged, read: ranged, update: ranged } },
      { entity: "Broken", path: "/broken", schema: object({ name: string }), operations: { read: unsourced } },
    ], { components: { schemas: { Node: object({ "name!": string, children: array(node) }) } } }),
    steps: [
      {
        config: `resource "test_thing" "a" {
          count_value = 2
          tree = { name = "a", children = [jsonencode({ name = "b", children = [{ name = "c" }] })] }
        }`,
        writes: [["POST /things", { count: 2, tree }]],
        warning: /:\d+:\d+.*test_broken.*shard/s,
      },
      STILL_CLEAN,
      {
        before: () => things.get("1").tree.children[0].children[0].name = "changed",
        writes: [["PUT /things/1", { count: 2, tree }]],
      },
    ],
  };
});
