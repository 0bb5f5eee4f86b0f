/** From a field that the API names to its attribute, one row for each rule. */
import assert from "node:assert/strict";
import { pathText } from "../../../src/model/value.ts";
import { attributePathOf } from "../../../src/provider/mapping/attribute_path.ts";
import { array, field, json, map, object, single, string, taggedUnion } from "./mappings.ts";

const thing = object(
  field("display_name", string, { wire: "displayName" }),
  field("owner_id"),
  field("rules", array(object(field("port")))),
  field("labels", map(string)),
  field("extra", json),
  field("kind", string, { wire: "odata.type" }),
  field("moved", { ...object(field("a")), jq: "{b: .a}" }),
  field("pet", taggedUnion({ cat: object(field("name"), field("lives")), dog: object(field("name")) })),
  { wire: "version", mapping: { kind: "const", value: 1 } },
);
const step = {
  parameters: [{ wire: "zoneId", in: "path", mapping: string, path: ["zone", "id"] }, {
    ...field("extra"),
    in: "query",
    attribute: "more",
  }],
  body: { mapping: object({ wire: "data", mapping: single(thing) }) },
};

const rows = [
  ["data/0/displayName", "display_name"],
  ["DisplayName", "display_name"],
  ["owner", "owner_id"],
  ["rules/1/port", "rules[1].port"],
  ["rules/port", "rules"],
  ["rules/1/unknown", "rules[1]"],
  ["labels/a/b", 'labels["a.b"]'],
  ["extra/a/0", "extra"],
  ["odata/type", "kind"],
  ["moved/a", "moved"],
  ["pet/lives", "pet.cat.lives"],
  ["pet/dog/name", "pet.dog.name"],
  ["pet/name", "pet"],
  ["zoneId", "zone.id"],
  ["extra", "more", { in: "query" }],
  ["zoneId", undefined, { in: "body" }],
  ["thing/display_name", "display_name", { mayNameBody: true }],
  ["other/displayName", undefined],
  ["version", undefined],
  ["data", undefined],
];

for (const [location, expected, more] of rows) {
  Deno.test(`attribute path: ${location} is ${expected}`, () => {
    const path = attributePathOf(step, { location: location.split("/"), message: "", ...more });
    assert.equal(path && pathText(path), expected);
  });
}
