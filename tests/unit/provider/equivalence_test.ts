import assert from "node:assert/strict";
import { parseNumber } from "../../../src/base/number.ts";
import type { ScalarType } from "../../../src/model/attribute.ts";
import { areEquivalent } from "../../../src/provider/compare/equivalence.ts";
import { fingerprint } from "../../../src/provider/compare/fingerprint.ts";

const TWO_THIRDS = `0.${"6".repeat(150)}7`;

const NUMBERS: [name: string, a: string, b: string, same: boolean, format?: "float"][] = [
  ["the nearest double", TWO_THIRDS, "0.6666666666666666", true],
  ["that double in 17 digits", TWO_THIRDS, "0.66666666666666663", true],
  ["a double in full", "0.1", "0.1000000000000000055511151231257827021181583404541015625", true],
  ["the next double", TWO_THIRDS, "0.6666666666666667", false],
  ["two long decimals", "0.12345678901234567890123", "0.12345678901234567890124", false],
  ["two large integers", "9007199254740993", "9007199254740992", false],
  ["a fraction that loses a digit before the point", "9007199254740993.5", "9007199254740994", false],
  ["32 bits where a double is expected", TWO_THIRDS, "0.6666667", false],
  ["32 bits for a float", TWO_THIRDS, "0.6666667", true, "float"],
  ["a float that is printed as a double", "0.1", "0.10000000149011612", true, "float"],
  ["an integer that a float cannot hold", "16777217", "16777216", false, "float"],
];

for (const [name, a, b, same, format] of NUMBERS) {
  Deno.test(`equivalent numbers: ${name}`, () => {
    const type: ScalarType = { kind: "number", format };
    const [x, y] = [parseNumber(a)!, parseNumber(b)!];
    assert.equal(areEquivalent(type, x, y), same);
    assert.equal(areEquivalent(type, y, x), same);
    if (same) assert.equal(fingerprint(type, x, { loose: true }), fingerprint(type, y, { loose: true }));
    if (!format) assert.equal(areEquivalent({ kind: "string", format: "json" }, `{"n":[${a}]}`, `{"n":[${b}]}`), same);
  });
}

Deno.test("JSON keys in another normal form are the same, although they sort otherwise", () => {
  assert.ok(areEquivalent({ kind: "string", format: "json" }, '{"\u00e9":1,"f":2}', '{"e\u0301":1,"f":2}'));
});

Deno.test("an array with a big number has a fingerprint where a scalar belongs", () => {
  assert.equal(fingerprint({ kind: "string" }, [1, parseNumber("9007199254740993"), null]), '"1,9007199254740993,"');
});
