/** Generators for the property tests of the model. */
import * as fc from "fast-check";
import type { Json } from "../../../src/base/json.ts";
import { parseNumber } from "../../../src/base/number.ts";

/** The same cases on every run. */
export const SEEDED = { seed: 20240229, numRuns: 500 };

/** A decimal as `text`, and times 10^60 as the integer `scaled`. */
export const decimals = fc
  .tuple(
    fc.oneof(fc.bigInt(-120n, 120n), fc.bigInt(-(10n ** 17n), 10n ** 17n), fc.bigInt(-(10n ** 30n), 10n ** 30n)),
    fc.oneof(fc.integer({ min: -3, max: 3 }), fc.integer({ min: -60, max: 60 })),
  )
  .map(([digits, exponent]) => ({ text: `${digits}e${exponent}`, scaled: digits * 10n ** BigInt(exponent + 60) }));

/** JSON values, with numbers of both representations. */
export const jsons = fc.letrec<{ json: Json }>((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, true, false),
    fc.string({ unit: "grapheme" }),
    decimals.map(({ text }) => parseNumber(text)!),
    fc.array(tie("json"), { maxLength: 4 }),
    fc.dictionary(fc.string(), tie("json"), { maxKeys: 4, noNullPrototype: true }),
  ),
})).json;
