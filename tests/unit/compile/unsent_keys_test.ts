/** `check` tells of keys that a user may write and that are never sent. A build stays silent, for `--strict`. */
import assert from "node:assert/strict";
import { loadModel } from "../../../src/load/model.ts";
import { Inputs } from "../../../src/spec/inputs.ts";
import { check } from "../../../src/tools/check/check.ts";
import { array, crud, object, string } from "../../harness/mod.ts";

const has = (name, schema = string) => ({ properties: { [name]: schema } });
const kinded = (extra) => object({ kind: string }, extra);
const nested = (schema) => object({ mixed: schema });
const schemas = { Port: { allOf: [has("port"), { $ref: "#/components/schemas/Host" }] }, Host: has("host") };

const ROWS = [
  ["then and else", kinded({ if: has("kind"), then: has("a"), else: has("b") }), /^warning .*: "a", "b"\.$/m],
  ["dependentSchemas in a list", nested(array(kinded({ dependentSchemas: { kind: has("a") } }))), /: "a"\.$/],
  ["members of allOf", nested({ allOf: [kinded(), { then: has("a") }, { then: has("b") }] }), /"a", "b"|"b", "a"/],
  ["a reference", kinded({ then: { $ref: "#/components/schemas/Port" } }), /: "port", "host"\.$/],
  ["a declared property", kinded({ then: has("kind"), else: has("a", { readOnly: true }) }), /^$/],
  ["additional properties", nested(kinded({ then: has("a"), additionalProperties: true })), /^$/],
  ["a pattern", nested(kinded({ patternProperties: { "^e": string } })), /^notice "mixed" has named properties/],
  ["a pattern alone", nested({ type: "object", patternProperties: { "^e": string } }), /^$/],
];

for (const [name, schema, expected] of ROWS) {
  Deno.test(`keys that are never sent: ${name}`, async () => {
    const path = Deno.makeTempFileSync({ suffix: ".json" });
    try {
      Deno.writeTextFileSync(path, JSON.stringify(crud({ schema }, { components: { schemas } })));
      const problems = (await check(path)).problems.filter(({ message }) => /never sent|Terraform drops/.test(message));
      assert.match(problems.map(({ severity, message }) => `${severity} ${message}`).join("\n"), expected);
      const built = await loadModel(new Inputs(path), {});
      assert.deepEqual(built.problems.filter(({ severity }) => severity !== "notice"), []);
    } finally {
      Deno.removeSync(path);
    }
  });
}
