import assert from "node:assert/strict";
import * as fc from "fast-check";
import { loadJqFor } from "../../../src/base/jq.ts";
import { ANNOTATIONS, PREFIX } from "../../../src/compile/annotation_schemas.ts";
import { isCollection, type Type } from "../../../src/model/attribute.ts";
import { InputError } from "../../../src/model/diagnostic.ts";
import { crud, type Node } from "../../harness/document.ts";
import { compiled } from "./support.ts";

const RESERVED = ["connection", "count", "depends_on", "for_each", "lifecycle", "provider", "provisioner"];
const NAMES = [
  "id",
  "a",
  "A",
  "a_output",
  "count",
  "count_value",
  "2fa",
  "userId",
  "user_id",
  "",
  "é",
  "__proto__",
  "constructor",
];

const name = fc.constantFrom(...NAMES);
const junk = fc.oneof(
  { weight: 3, arbitrary: fc.boolean() },
  { weight: 2, arbitrary: name },
  fc.constantFrom<unknown>("any", "schema", "Thing", "Thing#read", "../a", "a.a", null, -1, [], ["a"], {}, {
    path: "a",
  }, { jq: "." }),
);
const key = fc.constantFrom(
  ...Object.keys(ANNOTATIONS).map((name) => PREFIX + name),
  ...["const", "default", "nullable", "readOnly", "writeOnly", "enum", "required", "format", "title", "type", "items"],
);
const extras = fc.array(fc.tuple(key, junk), { maxLength: 2 }).map(Object.fromEntries);

const { schema, object } = fc.letrec<{ schema: Node; object: Node }>((tie) => ({
  object: fc.record({
    type: fc.constant("object"),
    properties: fc.array(fc.tuple(name, tie("schema")), { maxLength: 4 }).map(Object.fromEntries),
    required: fc.subarray(NAMES),
    additionalProperties: fc.constantFrom(false, false, true, { type: "string" }),
  }),
  schema: fc.tuple(
    fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom<Node>(
        ...["string", "integer", "boolean", "null"].map((type) => ({ type })),
        {},
        { $ref: "#/components/schemas/Shared" },
      ),
      tie("object"),
      tie("schema").map((items) => ({ type: "array", items })),
      fc.tuple(fc.constantFrom("oneOf", "anyOf", "allOf"), fc.array(tie("schema"), { maxLength: 3 }), fc.boolean())
        .map(([word, members, tagged]) => ({ [word]: members, ...tagged && { discriminator: { propertyName: "a" } } })),
    ),
    extras,
  ).map(([schema, extra]) => ({ ...schema, ...extra })),
}));

function assertAccepted(type: Type, where: string, isRoot = false): void {
  if (isCollection(type)) assertAccepted(type.element, where);
  if (type.kind !== "object") return;
  const names = type.attributes.map(({ name }) => name);
  assert.equal(new Set(names).size, names.length, `${where} repeats a name: ${names}`);
  for (const { name, required, optional, computed, type: inner } of type.attributes) {
    assert.match(name, /^[a-z_][a-z0-9_]*$/);
    assert.ok(!isRoot || !RESERVED.includes(name), `${where}.${name} is reserved`);
    assert.notEqual(Boolean(required), Boolean(optional || computed), `${where}.${name} has impossible flags`);
    assertAccepted(inner, `${where}.${name}`);
  }
}

Deno.test("any document gives an input error or schemas that Terraform accepts", async () => {
  const runs = 600;
  let served = 0;
  const body = fc.option(fc.oneof(object, schema), { nil: undefined, freq: 2 });
  const operations = fc.record({ create: extras, read: extras, update: extras });
  const options = fc.record({
    schema: object,
    create: body,
    update: body,
    response: body,
    parameter: extras,
    operations,
  });
  await fc.assert(
    fc.asyncProperty(options, schema, fc.boolean(), async (options, Shared, on) => {
      const document = crud(options, { components: { schemas: { Shared } } });
      await loadJqFor(document);
      try {
        const { model } = compiled(document, {
          terraform: { preApplyUnionDiscriminators: on, excludeEmptyObjectSchemas: on },
        });
        for (const [name, { type }] of [...Object.entries(model.resources), ...Object.entries(model.dataSources)]) {
          assertAccepted(type, name, true);
        }
        served += Object.keys(model.resources).length;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }),
    { seed: 4, numRuns: runs },
  );
  assert.ok(served > runs / 4, `Only ${served} documents gave a resource.`);
});
