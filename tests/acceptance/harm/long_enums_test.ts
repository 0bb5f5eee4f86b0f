import assert from "node:assert/strict";
import { acceptance, array, collection, crud, map, object, string } from "../../harness/mod.ts";

const choices = (prefix, length) => ({ ...string, enum: Array.from({ length }, (_, index) => `${prefix}${index}`) });
const either = (variant, length = 17) => ({ oneOf: [variant(choices("a", length)), variant(choices("b", length))] });

acceptance("an import takes the variant whose enum lists the value, however long and deep it is", (api) => {
  const things = collection(api, "/things");
  const ours = {
    id: "ours",
    flat: { zone: "b16" },
    scalar: "b299",
    deep: [{ in: { zones: { x: ["b3"] } } }],
    beside: { note: "n", other: "b1" },
  };
  const foreign = { id: "foreign", flat: { zone: "a1" } };
  things.set("foreign", structuredClone(foreign)).set("ours", structuredClone(ours));
  const schema = object({
    flat: either((zone) => object({ zone })),
    scalar: either((zone) => zone, 300),
    deep: array(either((zone) => object({ in: object({ zones: map(array(zone)) }) }))),
    beside: either((zone) => ({ ...object({ note: string }), additionalProperties: zone })),
  });
  return {
    document: crud({ schema }),
    steps: [{
      config: `
        resource "test_thing" "a" {
          flat   = { two = { zone = "b16" } }
          scalar = { two = "b299" }
          deep   = [{ two = { in = { zones = { x = ["b3"] } } } }]
          beside = { two = { note = "n", additional_properties = { other = "b1" } } }
        }`,
      import: { address: "test_thing.a", id: "ours" },
      state: { "test_thing.a": { "flat.two.zone": "b16", "scalar.two": "b299" } },
      check: () => assert.deepEqual([...things.values()], [foreign, ours]),
    }],
  };
});
