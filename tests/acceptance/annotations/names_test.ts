import { acceptance, collection, crud, map, object, string } from "../../harness/mod.ts";
import { marked, thing } from "./schema_flags.ts";

/** Each wire name with its attribute. The value of each is its attribute's name. */
function roundTrip(title: string, names: [wire: string, attribute: string][]) {
  acceptance(title, (api) => {
    collection(api);
    const state = { "test_thing.a": Object.fromEntries(names.map(([, name]) => [name, name])) };
    return {
      document: crud({ schema: object(Object.fromEntries(names.map(([wire]) => [wire, string]))) }),
      steps: [{
        config: thing(names.map(([, name]) => `${name} = "${name}"`).join("\n")),
        writes: [["POST /things", Object.fromEntries(names)]],
        state,
      }, { import: { address: "test_thing.a", id: "1" }, state }],
    };
  });
}

roundTrip("reserved, illegal and clashing names get predictable attributes", [
  ["count", "count_value"],
  ["provider", "provider_value"],
  ["dependsOn", "depends_on_value"],
  ["2fa", "field_2fa"],
  ["userId", "user_id1"],
  ["user_id", "user_id"],
  ["disableSNIRouting", "disable_sni_routing"],
  ["$relation", "dollar_relation"],
  ["with space", "with_space"],
  ["constructor", "constructor"],
  ["toString", "to_string"],
]);

roundTrip("a property named __proto__ is sent and read", [["__proto__", "proto"]]);

roundTrip("a reserved name gives way to the property that has its replacement", [
  ["count", "count_value1"],
  ["count_value", "count_value"],
]);

acceptance("nested names and map keys stay", (api) => {
  collection(api);
  return {
    document: crud({
      schema: object({
        inner: object({ count: string, constructor: string }),
        labels: map(string),
      }),
    }),
    steps: [{
      config: thing(`inner = { count = "c" }\nlabels = { "__proto__" = "p", constructor = "c" }`),
      writes: [["POST /things", { inner: { count: "c" }, labels: { ["__proto__"]: "p", constructor: "c" } }]],
      state: { "test_thing.a": { inner: { count: "c", constructor: null } } },
    }],
  };
});

acceptance("a relation follows a reserved name to its attribute", () => ({
  document: crud({ schema: object({ count: string, unit: marked(string, { "required-with": "count" }) }) }),
  steps: [{ config: thing(`count_value = "1"\nunit = "kg"`), command: "plan", actions: { "test_thing.a": "create" } }],
}));
