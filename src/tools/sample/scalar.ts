/** Scalars that satisfy an attribute's rules. The same attribute always gets the same ones. */
import { canonicalJson, type Json, tryParseJson } from "../../base/json.ts";
import { numberText, type Numeric } from "../../base/number.ts";
import { type Attribute, isJsonText, type ScalarType } from "../../model/attribute.ts";
import type { Value } from "../../model/value.ts";
import { asScalar } from "../../provider/compare/equivalence.ts";
import { checkScalar } from "../../provider/plan/rules.ts";
import { textsMatching } from "./pattern.ts";

/** What a sample is made from, besides its type. */
export type Hint = Pick<Attribute, "name" | "example" | "textFormat" | "knownValues">;

/** Gives values to try before the usual ones. Those that break a rule are passed over. */
export type Proposer = (type: ScalarType, hint: Hint) => Iterable<Json>;

const BY_FORMAT: Record<string, string[]> = {
  "json": ['{"key":"value"}', '{"other":"value"}'],
  "date": ["2030-01-31", "2030-02-28"],
  "date-time": ["2030-01-31T12:00:00Z", "2030-02-28T12:00:00Z"],
  "duration": ["10m", "20m"],
  "address": ["192.0.2.1", "192.0.2.2"],
  "base64": ["ZXhhbXBsZQ==", "b3RoZXI="],
};

/** Values that names call for, under reserved domains. */
const BY_NAME: { pattern: RegExp; texts: string[] }[] = [
  { pattern: /(^|_)e?mail$/, texts: ["user@example.com", "other@example.com"] },
  { pattern: /(^|_)(url|uri|endpoint)$/, texts: ["https://example.com/one", "https://example.com/two"] },
  { pattern: /(^|_)(host|hostname|domain)$/, texts: ["one.example.com", "two.example.com"] },
];

/** The multiples to try around a bound, in steps. They go both ways, since it may be an upper or a lower one. */
const STEPS_FROM_BOUND = [0, 1, 2, -1, -2];

/** Where to try within a range that is too narrow to hold a whole step. */
const SHARES_OF_RANGE = [0.5, 0.25];

/** A double keeps this many digits. Rounding to them turns 0.30000000000000004 into 0.3. */
const DOUBLE_DIGITS = 15;

function conventionalTexts({ format }: ScalarType, name: string): string[] {
  if (format && BY_FORMAT[format]) return BY_FORMAT[format];
  return BY_NAME.find(({ pattern }) => pattern.test(name))?.texts ?? [];
}

function* strings(type: ScalarType, name: string): Generator<string> {
  const { minLength = 0, maxLength = Infinity, pattern } = type.rules ?? {};
  yield* conventionalTexts(type, name);
  // Readable texts come first. Their differing characters suit the most common patterns.
  const named = `my-${name.replaceAll("_", "-")}`;
  for (const text of [named, `other-${named}`, "example", "other", "EXAMPLE", "12345"]) {
    yield text.padEnd(minLength, "x").slice(0, maxLength);
  }
  if (pattern !== undefined) yield* textsMatching(pattern, { minLength });
}

function toDouble(number: Numeric): number {
  return Number(numberText(number));
}

function* numbers({ rules = {} }: ScalarType): Generator<number> {
  const { minimum, exclusiveMinimum, maximum, exclusiveMaximum, multipleOf = 1 } = rules;
  const bounds = [minimum, exclusiveMinimum, maximum, exclusiveMaximum]
    .filter((bound) => bound !== undefined)
    .map(toDouble);
  const step = toDouble(multipleOf);
  for (const start of [step, ...bounds]) {
    for (const steps of STEPS_FROM_BOUND) {
      const multiple = (Math.ceil(start / step) + steps) * step;
      yield Number(multiple.toPrecision(DOUBLE_DIGITS));
    }
  }
  if (bounds.length < 2) return;
  const range = bounds[bounds.length - 1] - bounds[0];
  for (const share of SHARES_OF_RANGE) yield bounds[0] + range * share;
}

/** The document gives the example of a JSON string either as the text or as the value in it. */
function exampleAsJsonText(example: Json): string {
  if (typeof example === "string" && tryParseJson(example) !== undefined) return example;
  return canonicalJson(example);
}

function* candidates(type: ScalarType, hint: Hint, propose?: Proposer): Generator<Json> {
  const { name, example } = hint;
  // The provider takes any text for an open enum, but a server knows only some.
  if (hint.knownValues) return yield* new Set([example ?? [], hint.knownValues].flat().filter(Boolean));
  if (propose) yield* propose(type, hint);
  if (example !== undefined && example !== "") yield isJsonText(type) ? exampleAsJsonText(example) : example;
  if (type.rules?.enum) yield* type.rules.enum;
  else if (type.kind === "bool") yield* [true, false];
  else if (type.kind === "number") yield* numbers(type);
  else yield* strings(type, name);
}

/** Valid values of `type`, the best first: proposed ones, the example, the enum's, then made-up ones. There may be none. */
export function* scalars(type: ScalarType, hint: Hint, propose?: Proposer): Generator<Value> {
  for (const candidate of candidates(type, hint, propose)) {
    const value = asScalar(type, candidate);
    if (value !== undefined && checkScalar(type, value) === undefined) yield value;
  }
}
