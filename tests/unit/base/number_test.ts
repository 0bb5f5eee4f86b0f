import assert from "node:assert/strict";
import * as fc from "fast-check";
import { compareNumbers, isMultiple, isNumeric, isWhole, numberText, parseNumber } from "../../../src/base/number.ts";
import { decimals, SEEDED } from "../model/arbitraries.ts";

const n = (text: string) => parseNumber(text)!;

Deno.test("each spelling of a number gives one text", () => {
  const cases = {
    "-0": "0",
    "0e99": "0",
    "+007.50": "7.5",
    ".5": "0.5",
    "5.": "5",
    "1E3": "1000",
    "1e21": "1000000000000000000000",
    "-12e-9": "-0.000000012",
    "9007199254740993": "9007199254740993",
    "0.10000000000000000001": "0.10000000000000000001",
    "1e999999999": "1e999999999",
  };
  for (const [text, expected] of Object.entries(cases)) {
    assert.equal(numberText(n(text)), expected);
    assert.equal(JSON.stringify(n(text)), expected);
  }
});

Deno.test("a number is plain exactly when a double prints it back", () => {
  assert.equal(n("0.1"), 0.1);
  assert.equal(n("-0.0"), 0);
  assert.equal(n("9007199254740992"), 2 ** 53);
  assert.equal(typeof n("9007199254740993"), "object");
  assert.ok(isNumeric(n("9007199254740993")));
  for (const other of ["1", null, { rawJSON: "1" }]) assert.equal(isNumeric(other), false);
});

Deno.test("other text is not a number", () => {
  for (const text of ["", ".", "-", "e5", "1e", "0x10", "1_000", " 1", "1\n", "NaN", "Infinity", "1.2.3"]) {
    assert.equal(parseNumber(text), undefined, text);
  }
});

Deno.test("huge exponents are compared and divided without being written out", () => {
  assert.ok(compareNumbers(n("1e999999999"), n("9e999999998")) > 0);
  assert.ok(compareNumbers(n("-1e-999999999"), 0) < 0);
  assert.equal(isMultiple(n("1e999999999"), 1024), true);
  assert.equal(isMultiple(n("1e999999999"), 3), false);
  assert.equal(isMultiple(0.3, 0.1), true);
  assert.equal(isMultiple(1, 0), false);
});

Deno.test("any double survives its text", async () => {
  await fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (double) => {
      const text = numberText(double);
      assert.doesNotMatch(text, /e/);
      assert.ok(Number(text) === double);
      assert.ok(compareNumbers(n(text), double) === 0);
    }),
    SEEDED,
  );
});

Deno.test("text, order, wholeness and multiples agree with integer arithmetic", async () => {
  await fc.assert(
    fc.property(decimals, decimals, (a, b) => {
      const [x, y] = [n(a.text), n(b.text)];
      const [whole, fraction = ""] = numberText(x).split(".");
      assert.equal(BigInt(whole + fraction.padEnd(60, "0")), a.scaled);
      assert.equal(Math.sign(compareNumbers(x, y)) || 0, Math.sign(Number(a.scaled - b.scaled)));
      assert.equal(isWhole(x), a.scaled % 10n ** 60n === 0n);
      if (b.scaled) assert.equal(isMultiple(x, y), a.scaled % b.scaled === 0n);
    }),
    SEEDED,
  );
});
