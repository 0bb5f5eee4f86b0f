import assert from "node:assert/strict";
import { InputError } from "../../../src/model/diagnostic.ts";
import { array, crud, type CrudOptions, integer, type Node, object, openapi, string } from "../../harness/document.ts";
import { compiled } from "./support.ts";

const schema = object({ "name!": string });
const FIELD = "/paths/~1things/post/requestBody/content/application~1json/schema/properties/field";

const BROKEN: [string, Partial<CrudOptions>, RegExp, string][] = [
  [
    "a parameter without a source",
    { parameter: { name: "slug" } },
    /needs "slug"/,
    "/paths/~1things~1{slug}/parameters/0",
  ],
  [
    "a match without a target",
    { parameter: { "x-speakeasy-match": "nowhere" } },
    /matched to "nowhere"/,
    "/paths/~1things~1{id}/parameters/0/x-speakeasy-match",
  ],
  [
    "a read without a body",
    { operations: { read: { responses: { 204: { description: "" } } } } },
    /no successful response with a body/,
    "/paths/~1things~1{id}/get",
  ],
  [
    "two steps in one position",
    { operations: { update: { "x-speakeasy-entity-operation": "Thing#create" } } },
    /is the same create step/,
    "/paths/~1things~1{id}/put/x-speakeasy-entity-operation",
  ],
];

for (const [title, options, message, pointer] of BROKEN) {
  Deno.test(`${title} leaves out its resource alone`, () => {
    const { model, problems } = compiled(crud([{ schema, ...options }, { entity: "Other", path: "/others", schema }]));
    assert.deepEqual(Object.keys(model.resources), ["test_other"]);
    const problem = problems.find(({ message }) => message.startsWith("The resource test_thing is left out"));
    assert.match(problem!.message, message);
    assert.deepEqual([problem!.severity, problem!.place?.pointer], ["warning", pointer]);
  });
}

function withField(field: Node) {
  const { model, problems } = compiled(crud({ schema: object({ field: string }), create: object({ field }) }));
  return { attribute: model.resources.test_thing.type.attributes.find(({ name }) => name === "field")!, problems };
}

Deno.test("a malformed annotation or pattern is reported at its place and has no effect", () => {
  const malformed = {
    "x-speakeasy-param-sensitive": "yes",
    "x-speakeasy-terraform-ignore": { schema: true },
    "x-speakeasy-type-override": "string",
    "x-speakeasy-conflicts-with": 3,
    "x-speakeasy-name-override": true,
    "x-speakeasy-match": 1,
    pattern: "(",
  };
  for (const [key, value] of Object.entries(malformed)) {
    const { attribute, problems } = withField({ ...string, [key]: value });
    assert.deepEqual(attribute, withField(string).attribute, key);
    assert.deepEqual(problems.map(({ severity, place }) => [severity, place?.pointer]), [[
      "warning",
      `${FIELD}/${key}`,
    ]]);
  }
});

Deno.test("a default takes its attribute's type, or is not planned", () => {
  const defaults: [Node, unknown, unknown][] = [
    [string, 1, "1"],
    [integer, "7", 7],
    [integer, 1.5, undefined],
    [array(integer), [1, "x"], undefined],
    [array(integer, { format: "set" }), [1, "1", 2], [1, 2]],
  ];
  for (const [field, declared, planned] of defaults) {
    assert.deepEqual(withField({ ...field, default: declared }).attribute.default, planned);
  }
});

Deno.test("property counts allow for properties that have no attribute", () => {
  const rules = (field: Node) => withField(field).attribute.type.rules;
  assert.deepEqual(rules(object({ a: string, kind: { const: "k" } }, { minProperties: 2 })), { minProperties: 1 });
  const open = { minProperties: 3, additionalProperties: string, "x-speakeasy-additional-properties-name": "more" };
  assert.equal(rules(object({ a: string }, open)), undefined);
});

Deno.test("a document without entities, or a malformed setting, is an input error", () => {
  assert.throws(() => compiled(openapi({})), InputError);
  assert.throws(
    () => compiled(crud({ schema }), { terraform: { unionStrategy: "best" } }),
    /gen\.yaml#\/terraform\/unionStrategy/,
  );
});

Deno.test("a chain of references past the depth limit leaves its entity out by name", () => {
  const link = (index: number) => ({ $ref: `#/components/schemas/S${index}` });
  const schemas = Object.fromEntries(Array.from({ length: 5000 }, (_, i) => [`S${i}`, object({ next: link(i + 1) })]));
  const components = { schemas: { ...schemas, S5000: string } };
  const { model, problems } = compiled(crud({ schema: object({ next: link(0) }) }, { components }));
  assert.deepEqual(model.resources, {});
  assert.match(problems[0].message, /limit of 256 levels/);
});
