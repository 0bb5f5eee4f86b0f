import assert from "node:assert/strict";
import { compile } from "../../../src/compile/compile.ts";
import { additionalEntries } from "../../../src/provider/mapping/additional.ts";
import { asPlainText } from "../../../src/provider/plan/plain_text.ts";
import { array, crud, integer, map, object, string } from "../../harness/mod.ts";

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const patterned = (schema, type = { type: "object" }) => ({ ...type, patternProperties: { "^a/%+": schema } });
const BARE = { type: "object" };
const schemas = {
  Pet: object({ kind: string }, { discriminator: { propertyName: "kind" } }),
  Dog: { allOf: [ref("Pet"), object({ "bark!": string, size: integer })] },
  Cat: { allOf: [ref("Pet"), object({ size: string })] },
  Fish: { allOf: [ref("Pet")] },
  Shape: { type: "object", discriminator: { propertyName: "kind", mapping: { round: "Circle" } } },
  Circle: object({ radius: integer }),
  Nest: { type: "object", unevaluatedProperties: ref("Nest") },
};

/** A type in short, as in `map<string>` or `{a!,b}`. */
function outline(type) {
  if (type.element) return `${type.kind}<${outline(type.element)}>`;
  if (type.kind !== "object") return type.format === "json" ? "json" : type.kind;
  return `{${type.attributes.map(({ name, required }) => required ? `${name}!` : name)}}`;
}

function compiled(options, edition) {
  const root = "file:///api.json";
  const document = crud(options, { "components": { schemas }, "x-specform-edition": edition });
  const { model, problems } = compile({
    root,
    documents: { [root]: document },
    problems: [],
    locate: () => ({ file: root }),
  });
  assert.deepEqual(problems, []);
  return model.resources.test_thing.type;
}

const FLAT = "{kind,bark,size}";
const ROWS = [
  ["a pattern", patterned(string), "map<string>", "map<string>"],
  ["a pattern without a type", patterned(string, {}), "json", "map<string>"],
  ["a pattern in a nullable object", { anyOf: [patterned(integer), { type: "null" }] }, "map<number>", "map<number>"],
  ["a pattern beside a map", patterned(integer, map(string)), "map<string>", "map<json>"],
  ["a pattern that leads nowhere", patterned(ref("Missing")), "map<json>", "map<json>"],
  ["a map of itself", ref("Nest"), "map<json>", "map<json>"],
  ["a bare object", array(BARE), "list<{}>", "list<map<json>>"],
  ["a closed object", { ...BARE, unevaluatedProperties: false }, "{}", "{}"],
  ["a parent", ref("Pet"), FLAT, "{dog,cat,fish}"],
  ["a described parent", { ...ref("Pet"), description: "A pet." }, FLAT, "{dog,cat,fish}"],
  [
    "an extended parent",
    { allOf: [ref("Pet"), object({ tag: string })] },
    "{kind,tag,bark,size}",
    "{kind,tag,bark,size}",
  ],
  ["a child", ref("Cat"), "{kind,size}", "{kind,size}"],
  ["a parent without properties", ref("Shape"), "{round}", "{round}"],
  ["a pattern sent and a bare object returned", patterned(string), "map<string>", "map<string>", BARE],
  ["a bare object sent and a pattern returned", BARE, "map<json>", "map<json>", patterned(string)],
  [
    "a pattern sent and properties returned",
    patterned(string),
    "{additional_properties,a}",
    "{additional_properties,a}",
    object({ a: string }),
  ],
  ["a child sent and its parent returned", ref("Cat"), "{kind,size,bark}", "{kind,size,bark}", ref("Pet")],
];

for (const [name, sent, first, second, returned = sent] of ROWS) {
  Deno.test(`the type of ${name}`, () => {
    const options = { schema: object({ it: sent }), response: object({ id: string, it: returned }) };
    const types = [1, 2].map((edition) => compiled(options, edition).attributes.find(({ name }) => name === "it").type);
    assert.deepEqual(types.map(outline), [first, second]);
  });
}

Deno.test("an entity stays an object when its body is a pattern, or when only responses have its parent", () => {
  for (const edition of [1, 2]) {
    assert.equal(outline(compiled({ schema: patterned(string) }, edition)), "{additional_properties,id,timeouts}");
    const names = compiled({ schema: object({ id: string, kind: string }), response: ref("Pet") }, edition).attributes;
    assert.deepEqual(names.map(({ name }) => name), ["id", "kind", "bark", "size", "timeouts"]);
  }
});

Deno.test("a property that matches no pattern is not an additional one", () => {
  const mapping = { kind: "object", fields: [{ wire: "x-own" }], patterns: ["^x-"] };
  assert.deepEqual(additionalEntries(mapping, { "x-own": 1, "x-a": "b", "links": {} }), [["x-a", "b"]]);
});

Deno.test("a string loses its quotes only where that keeps its meaning and the user's spelling", () => {
  const type = { kind: "string", format: "json", takesText: true };
  const rows = [['"a"', "a", "a"], ['"a"', null, "a"], ['"a"', '"a"', '"a"'], ['"3"', null, '"3"'], ["3", "a", "3"]];
  for (const [observed, known, expected] of rows) assert.equal(asPlainText(type, observed, known), expected);
});
