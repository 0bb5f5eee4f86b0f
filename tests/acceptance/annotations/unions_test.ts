import { acceptance, array, boolean, collection, crud, integer, map, object, string } from "../../harness/mod.ts";
import { marked, ref, schemaHas, thing } from "./schema_flags.ts";

const schemas = {
  Cat: object({ id: { ...string, readOnly: true }, "kind!": string, lives: integer }),
  Dog: object({ id: { ...string, readOnly: true }, "kind!": string, tricks: integer }),
  Short: object({ "host!": string }),
  Long: object({ host: string, port: integer }),
};
const components = { components: { schemas } };
const pet = {
  oneOf: [ref("Cat"), ref("Dog")],
  discriminator: { propertyName: "kind", mapping: { "c-1": ref("Cat").$ref, "d-1": ref("Dog").$ref } },
};
const renamed = marked(pet, { discriminator: { "c-1": "cat", "d-1": "dog" } });
const titled = { oneOf: [{ ...string, title: "Host name" }, integer] };

acceptance("a union sends its variant bare, and a response fills one variant", (api) => {
  const things = collection(api);
  const first = { pet: { kind: "c-1", lives: 9 }, renamed: { kind: "d-1" }, peer: { host: "h", port: 1 }, titled: "t" };
  const config = `pet = { c_1 = { kind = "c-1", lives = 9 } }
    renamed = { dog = { kind = "d-1" } }
    peer = { long = { host = "h", port = 1 } }
    titled = { str = "t" }
    values = [{ str = "1" }, { integer = 1 }, { boolean = false }, { array_of_str = ["a"] }, { map_of_integer = { k = 1 } }]`;
  const values = ["1", 1, false, ["a"], { k: 1 }];
  return {
    document: crud({
      schema: object({
        pet,
        renamed,
        titled,
        peer: { anyOf: [ref("Short"), ref("Long")] },
        values: array({ oneOf: [string, integer, boolean, array(string), map(integer)] }),
        maybe: { oneOf: [string, { type: "null" }] },
      }),
    }, components),
    steps: [{
      config: thing(`pet = { c_1 = { kind = "c-1" }, d_1 = { kind = "d-1" } }\npeer = {}`),
      error: [/pet can set only one of c_1, d_1/, /peer must set one of short, long/],
    }, {
      config: thing(config),
      writes: [["POST /things", { ...first, values }]],
      check: schemaHas({
        "pet.c_1": "nested single: optional",
        "renamed.cat": "nested single: optional",
        "values.array_of_str": "list string: optional",
        maybe: "string: optional computed",
      }),
    }, {
      name: "with no configuration to go by",
      import: { address: "test_thing.a", id: "1" },
      state: { "test_thing.a": { "pet.d_1": null, "peer.short": null, "values.0.str": "1", "values.1.integer": 1 } },
    }, {
      name: "the server changes variants",
      before: () => Object.assign(things.get("1")!, { pet: { kind: "d-1", lives: 9 }, titled: 7 }),
      writes: [["PUT /things/1", { ...first, values }]],
    }, {
      name: "the user changes variants",
      config: thing(config.replace(`long = { host = "h", port = 1 }`, `short = { host = "h" }`)),
      writes: [["PUT /things/1", { ...first, values, peer: { host: "h" } }]],
      state: { "test_thing.a": { peer: { short: { host: "h" }, long: null } } },
    }],
  };
});

acceptance("a union at the root copies its id, and can apply its discriminator", (api) => {
  collection(api);
  const schema = marked(renamed, { entity: "Thing" });
  return {
    document: crud({ schema, response: schema }, components),
    files: { "gen.yaml": { terraform: { preApplyUnionDiscriminators: true } } },
    steps: [{
      config: thing(""),
      error: /must set one of cat, dog/,
    }, {
      config: thing("cat = { lives = 9 }"),
      writes: [["POST /things", { kind: "c-1", lives: 9 }]],
      state: { "test_thing.a": { id: "1", "cat.id": "1", dog: null } },
      check: schemaHas({ id: "string: computed", cat: "nested single: optional", "cat.kind": undefined }),
    }, {
      config: thing("dog = { tricks = 2 }"),
      writes: [["PUT /things/1", { kind: "d-1", tricks: 2 }]],
      state: { "test_thing.a": { id: "1", "dog.id": "1", cat: null } },
    }],
    destroy: { writes: ["DELETE /things/1"] },
  };
});

for (
  const [unionStrategy, peer] of [
    ["populated-fields", { short: null, long: { host: "h", port: 1 } }],
    ["left-to-right", { short: { host: "h" }, long: null }],
  ] as const
) {
  acceptance(`unionStrategy ${unionStrategy}, with titles for scalar variants`, (api) => {
    collection(api, "/things", { store: (item) => ({ ...item, peer: { host: "h", port: 1 } }) });
    return {
      document: crud(
        { schema: object({ titled, peer: { oneOf: [ref("Long"), ref("Short")], readOnly: true } }) },
        components,
      ),
      files: { "gen.yaml": { terraform: { unionStrategy, respectTitlesForPrimitiveUnionMembers: true } } },
      steps: [{
        config: thing(`titled = { host_name = "t" }`),
        writes: [["POST /things", { titled: "t" }]],
        state: { "test_thing.a": { peer, titled: { host_name: "t", integer: null } } },
      }],
    };
  });
}
