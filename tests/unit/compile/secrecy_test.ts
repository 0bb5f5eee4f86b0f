/** Which attributes are secret without being sensitive, one row for each rule. */
import assert from "node:assert/strict";
import { array, crud, integer, map, object, string } from "../../harness/document.ts";
import { compiled } from "./support.ts";

const plain = { "x-speakeasy-param-sensitive": false };

const rows = [
  ["tls_secret", string, true],
  ["tls_secret", { ...string, ...plain }, false],
  ["password", { ...string, format: "password", ...plain }, false],
  ["max_token", integer, false],
  ["credentials", array(object({ value: string })), true],
  ["credentials", map(string), true],
  ["credentials", array({ ...string, ...plain }), false],
  ["api_key", object({ value: string }), true],
  ["required_credentials", array(string), false],
];

for (const [name, schema, expected] of rows) {
  Deno.test(`secrecy of ${name}: ${JSON.stringify(schema)}`, () => {
    const { type } = compiled(crud({ schema: object({ [name]: schema }) })).model.resources.test_thing;
    const { secret, sensitive } = type.attributes.find((attribute) => attribute.name === name);
    assert.deepEqual([Boolean(secret), Boolean(sensitive)], [expected, false]);
  });
}
