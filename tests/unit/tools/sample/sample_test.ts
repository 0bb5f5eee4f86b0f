import assert from "node:assert/strict";
import * as fc from "fast-check";
import { validate } from "../../../../src/provider/plan/validate.ts";
import { sampleConfig } from "../../../../src/tools/sample/config.ts";
import { hclBlock } from "../../../../src/tools/sample/hcl.ts";
import { array, crud, findTerraform, integer, number, object, run, string } from "../../../harness/mod.ts";
import { compiled } from "../../compile/support.ts";

Deno.test("a sample meets every constraint, and prefers an example that does", () => {
  const schema = object({
    "good!": { ...string, example: "given" },
    "bad!": { ...string, example: "x", minLength: 30 },
    "code!": { ...string, pattern: "^\\p{L}{2}-[0-9a-f]{8}$" },
    "share!": { ...number, exclusiveMinimum: 0, exclusiveMaximum: 1 },
    "size!": { ...integer, minimum: 1000, multipleOf: 7 },
    "kinds!": array({ ...string, enum: ["a", "b", "c"] }, { minItems: 2, uniqueItems: true }),
    "inner!": object({ "deep!": string }, { example: { deep: "inherited" } }),
    one: { ...string, "x-speakeasy-xor-with": "other", "x-speakeasy-required-with": "partner" },
    other: { ...string, "x-speakeasy-xor-with": "one", example: "never beside one" },
    partner: string,
    word: { ...string, format: "password", example: "CANARY" },
  });
  const { model } = compiled(crud({ schema }));
  const { type } = model.resources.test_thing;
  const config = sampleConfig(type, { examples: true });
  assert.deepEqual(validate(type, config), []);
  assert.deepEqual([config.good, config.inner, config.other], ["given", { deep: "inherited" }, undefined]);
  assert.doesNotMatch(JSON.stringify(model), /CANARY/);
});

Deno.test("Terraform reads back any text that is written as HCL, and has nothing to format", async () => {
  const text = fc.string({ unit: fc.constantFrom(...'${}%"\\\n\t a=é😀\0'), maxLength: 8 });
  const value = fc.dictionary(
    fc.oneof(text, fc.constantFrom("for", "null")),
    fc.oneof(text, fc.array(text), fc.array(fc.dictionary(text, text))),
    { noNullPrototype: true },
  );
  const values = structuredClone(await fc.sample(value, { seed: 1, numRuns: 200 }));
  const cwd = Deno.makeTempDirSync();
  Deno.writeTextFileSync(`${cwd}/main.tf`, hclBlock("output", ["all"], { value: values }));
  const terraform = (...args: string[]) => run(findTerraform(), args, { cwd, env: { CHECKPOINT_DISABLE: "1" } });
  assert.equal((await terraform("fmt", "-check", "-diff")).stdout, "");
  await terraform("apply", "-auto-approve");
  assert.deepEqual(JSON.parse((await terraform("output", "-json", "all")).stdout), values);
  Deno.removeSync(cwd, { recursive: true });
});
