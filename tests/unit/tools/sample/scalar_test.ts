/** The first sample of a string. */
import assert from "node:assert/strict";
import type { ScalarType } from "../../../../src/model/attribute.ts";
import { type Hint, scalars } from "../../../../src/tools/sample/scalar.ts";

const ROWS: [name: string, type: Omit<ScalarType, "kind">, hint: Hint, sample: string][] = [
  ["a plain string is named after its attribute", {}, { name: "team_name" }, "my-team-name"],
  ["an endpoint is a URL", {}, { name: "token_endpoint" }, "https://example.com/one"],
  ["an email is an address", {}, { name: "email" }, "user@example.com"],
  ["the format outweighs the name", { format: "address" }, { name: "host" }, "192.0.2.1"],
  ["the example comes first", {}, { name: "url", example: "given" }, "given"],
  ["an example of JSON becomes text", { format: "json" }, { name: "a", example: { k: 1 } }, '{"k":1}'],
  ["an invalid example is passed over", { rules: { minLength: 6 } }, { name: "a", example: "x" }, "my-axx"],
];

for (const [name, type, hint, sample] of ROWS) {
  Deno.test(name, () => assert.equal(scalars({ kind: "string", ...type }, hint).next().value, sample));
}
