/** Scalars that satisfy an attribute's rules. The same attribute always gets the same ones. */
import RandExp from "randexp";
import { canonicalJson, type Json, tryParseJson } from "../../base/json.ts";
import { numberText } from "../../base/number.ts";
import { compilePattern } from "../../base/pattern.ts";
import type { Attribute, ScalarType } from "../../model/attribute.ts";
import type { Value } from "../../model/value.ts";
import { asScalar } from "../../provider/compare/equivalence.ts";
import { checkScalar } from "../../provider/plan/rules.ts";

const BY_FORMAT: Record<string, string[]> = {
  "json": ['{"key":"value"}', '{"key":"other"}'],
  "date": ["2030-01-31", "2030-02-28"],
  "date-time": ["2030-01-31T12:00:00Z", "2030-02-28T12:00:00Z"],
  "duration": ["10m", "20m"],
  "address": ["192.0.2.1", "192.0.2.2"],
  "base64": ["ZXhhbXBsZQ==", "b3RoZXI="],
};

/** Values that names call for, under reserved domains. */
const BY_NAME: [RegExp, string[]][] = [
  [/(^|_)e?mail$/, ["user@example.com", "other@example.com"]],
  [/(^|_)(url|uri|operation)$/, ["https://example.com/one", "https://example.com/two"]],
  [/(^|_)(host|hostname|domain)$/, ["one.example.com", "two.example.com"]],
];

/** Texts that match `pattern`, short ones first. */
export function* matching(pattern: string, longest = 64): Generator<string> {
  // The generator knows no Unicode classes; a letter or digit is in the usual ones.
  const source = compilePattern(pattern)?.source.replace(/\\p\{N\w*\}/g, "1").replace(/\\p\{\w+\}/g, "a");
  let state = 1;
  try {
    const maker = new RandExp(source ?? pattern);
    maker.defaultRange.subtract(32, 47);
    maker.randInt = (from: number, to: number): number => from + (state = state * 48271 % 2147483647) % (to - from + 1);
    for (let turn = 0; turn < 200; turn++) {
      maker.max = Math.min(3 + (turn >> 1), longest);
      yield maker.gen();
    }
  } catch {
    // Whoever asked checks each text anyway, and is left with none.
  }
}

function* strings({ format, rules = {} }: ScalarType, name: string): Generator<string> {
  yield* BY_FORMAT[format ?? ""] ?? BY_NAME.find(([pattern]) => pattern.test(name))?.[1] ?? [];
  const stem = `my-${name.replaceAll("_", "-")}`;
  const { minLength = 0, maxLength = Infinity, pattern } = rules;
  const fitted = (text: string): string => text.padEnd(minLength, "x").slice(0, maxLength);
  yield* [stem, `other-${stem}`, "example", "other", "EXAMPLE", "12345"].map(fitted);
  if (pattern !== undefined) yield* matching(pattern, Math.max(64, minLength));
}

function* numbers({ rules = {} }: ScalarType): Generator<Json> {
  const double = (bound: typeof rules.minimum): number[] => bound === undefined ? [] : [Number(numberText(bound))];
  const bounds = [rules.minimum, rules.exclusiveMinimum, rules.maximum, rules.exclusiveMaximum].flatMap(double);
  const [step = 1] = double(rules.multipleOf);
  for (const start of [step, ...bounds]) {
    for (const offset of [0, 1, 2, -1, -2]) yield Number(((Math.ceil(start / step) + offset) * step).toPrecision(15));
  }
  for (const share of bounds.length > 1 ? [0.5, 0.25] : []) {
    yield bounds[0] + (bounds[bounds.length - 1] - bounds[0]) * share;
  }
}

/** Valid values of `type`, the best first: the example, the enum's values, then made-up ones. There may be none. */
export function* scalars(type: ScalarType, { name, example }: Pick<Attribute, "name" | "example">): Generator<Value> {
  const isText = typeof example === "string" && tryParseJson(example) !== undefined;
  const given = example === undefined || example === ""
    ? []
    : [type.format === "json" && !isText ? canonicalJson(example) : example];
  const made = type.rules?.enum ??
    (type.kind === "bool" ? [true, false] : type.kind === "number" ? numbers(type) : strings(type, name));
  for (const source of [given, made]) {
    for (const candidate of source) {
      const value = asScalar(type, candidate);
      if (value !== undefined && checkScalar(type, value) === undefined) yield value;
    }
  }
}
