import { acceptance, boolean, collection, crud, integer, object, string } from "../../harness/mod.ts";

const pointer = (name: string) => `#/components/schemas/${name}`;
const union = (names: string[], mapping?: Record<string, string>) => ({
  oneOf: names.map((name) => ({ $ref: pointer(name) })),
  discriminator: { propertyName: "tag", mapping },
});
const schemas = {
  Any: object({ "tag!": integer, a: string }),
  Flag: object({ "tag!": boolean, a: string }),
  One: object({ "tag!": { const: 1 }, a: string }),
  Two: object({ "tag!": { ...integer, enum: [2] }, a: string }),
};

acceptance("a discriminator that is filled in keeps its declared type", (api) => {
  collection(api);
  const schema = object({
    mapped: union(["Any"], { 1: pointer("Any"), 2: pointer("Any") }),
    flag: union(["Flag"], { true: pointer("Flag"), false: pointer("Flag") }),
    fixed: union(["One", "Two"]),
  });
  return {
    document: crud({ schema }, { components: { schemas } }),
    files: { "gen.yaml": { terraform: { preApplyUnionDiscriminators: true } } },
    steps: [{
      config: `resource "test_thing" "a" {
        mapped = { field_2 = { a = "x" } }
        flag   = { false = { a = "x" } }
        fixed  = { two = { a = "x" } }
      }`,
      writes: [["POST /things", {
        mapped: { tag: 2, a: "x" },
        flag: { tag: false, a: "x" },
        fixed: { tag: 2, a: "x" },
      }]],
    }, { import: { address: "test_thing.a", id: "1" } }],
  };
});
