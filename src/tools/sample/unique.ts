/** Values that no other test has, for attributes of which a server may allow each value only once. */
import { createHash } from "node:crypto";
import type { Json } from "../../base/json.ts";
import { numberText } from "../../base/number.ts";
import type { Rules, ScalarType } from "../../model/attribute.ts";
import { isAnyIdentifier } from "../../model/identifier.ts";
import type { Resource } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";
import { formatOf, type Mark, proposeByFormat } from "./formats.ts";
import { ownNamesOf } from "./names.ts";
import { textsMatching } from "./pattern.ts";
import type { Hint, Proposer } from "./scalar.ts";

/** What values are unique to. */
export interface Occasion {
  /** A short text that no other run has. */
  run: string;
  /** Tells the object from the others of its type in that run. */
  test: string;
}

/** An update needs a second value, and a set may need a few more. */
const ROUNDS = [0, 1, 2, 3];

/** How many digits of its hash a word has, to tell it from the others of its run. */
const HASH_DIGITS = 6;

/** A text of this length from a pattern is unlikely to be met twice, and is still short. */
const PATTERN_LENGTH = 16;

/** The range of a numeric key that has no bounds: clear of the low numbers in use, and within a 16-bit column. */
const KEY_RANGE = { from: 1000, size: 30000 };

/** The largest 32-bit integer. A made-up id of 1 would be that of somebody's object. */
const UNUSED_ID = 2 ** 31 - 1;

/** What makes the value at `place` unique. Each `round` gives another. */
export function markOf({ run, test }: Occasion, place: string, round: number): Mark {
  const hex = createHash("sha256").update(JSON.stringify([run, test, place, round])).digest("hex").slice(0, 32);
  // Servers have rules for names that their documents omit. Hardly any refuses lower-case letters and digits.
  const word = `test${run.toLowerCase().replace(/[^a-z\d]/g, "")}${hex.slice(0, HASH_DIGITS)}`;
  return { word, hex };
}

function numberOf({ hex }: Mark): number {
  return parseInt(hex.slice(0, 8), 16);
}

/** `hex` in the letters from a to p. */
function lettersOf({ hex }: Mark): string {
  return hex.replace(/\d/g, (digit) => "ghijklmnop"[Number(digit)]);
}

/** `example` with `word` in its first part: `zone.example.org.` stays in its domain. */
function woven(example: string, word: string): string {
  return example.replace(/[.@]|$/, (separator) => word + separator);
}

function* uniqueTexts(rules: Rules, example: Json | undefined, marks: Mark[]): Generator<string> {
  const { minLength = 0, maxLength = Infinity, pattern } = rules;
  // To cut a word would cut off what makes it unique.
  const words = marks.map((mark) => mark.word.length <= maxLength ? mark.word : lettersOf(mark).slice(0, maxLength));
  const padded = words.map((word) => word.padEnd(minLength, "x"));
  const likeExample = typeof example === "string" ? words.map((word) => woven(example, word)) : [];
  // Such punctuation shows a syntax that the document may not state.
  if (typeof example === "string" && /[./:@]/.test(example)) yield* likeExample;
  yield* padded;
  yield* likeExample;
  if (pattern === undefined) return;
  yield* padded.map((word) => word.toUpperCase());
  const distance = (text: string): number => Math.abs(text.length - PATTERN_LENGTH);
  const matching = textsMatching(pattern, { minLength, seed: numberOf(marks[0]) }).toArray();
  yield* matching.sort((a, b) => distance(a) - distance(b));
}

function uniqueNumber(rules: Rules, mark: Mark): number {
  const lower = rules.minimum ?? rules.exclusiveMinimum;
  const upper = rules.maximum ?? rules.exclusiveMaximum;
  const least = lower === undefined ? 1 : Math.floor(Number(numberText(lower))) + 1;
  const most = upper === undefined ? Infinity : Math.ceil(Number(numberText(upper))) - 1;
  const from = most > 2 * KEY_RANGE.from ? Math.max(least, KEY_RANGE.from) : least;
  const size = Math.max(1, Math.min(KEY_RANGE.size, most - from + 1));
  return from + numberOf(mark) % size;
}

/** The keys that a client chooses: those that a create has in its body, or at the end of its path. */
export function chosenKeysOf({ create: [create], keys }: Resource): string[] {
  const path = create.operation.path.replace(/\/$/, "");
  const own = inputFields(create).filter(({ field }) => !field.in || path.endsWith(`{${field.wire}}`));
  const chosen = keys.filter((key) => own.some((input) => input.path[0] === key.path[0]));
  return chosen.flatMap((key) => key.path.slice(-1));
}

/** Proposes unique values for what may identify an object of `resource`, and the usual ones for the rest. */
export function uniqueProposer(typeName: string, resource: Resource, occasion: Occasion): Proposer {
  const identifying = [...ownNamesOf(typeName), ...chosenKeysOf(resource)];

  function mayIdentify(type: ScalarType, hint: Hint): boolean {
    const { name, example } = hint;
    if (type.rules?.enum) return false;
    if (identifying.includes(name)) return true;
    if (type.kind !== "string") return false;
    if (formatOf(type, hint)?.identifies) return true;
    // The example of a `region_name` is something that exists. A made-up text loses nothing by being unique.
    return example === undefined;
  }

  return function* (type, hint): Generator<Json> {
    if (mayIdentify(type, hint)) {
      const { rules = {} } = type;
      const marks = ROUNDS.map((round) => markOf(occasion, `${typeName}.${hint.name}`, round));
      const format = formatOf(type, hint);
      if (format) yield* marks.map(format.text);
      if (type.kind === "number") yield* marks.map((mark) => uniqueNumber(rules, mark));
      // A pattern may refuse the format's texts, and then says more than the format does.
      const isFree = type.kind === "string" && !type.format && (!format || rules.pattern !== undefined);
      if (isFree) yield* uniqueTexts(rules, hint.example, marks);
    }
    const isMadeUpId = isAnyIdentifier(hint.name.replace(/s$/, "")) && hint.example === undefined;
    if (isMadeUpId && type.kind === "number") yield UNUSED_ID;
    yield* proposeByFormat(type, hint);
  };
}
