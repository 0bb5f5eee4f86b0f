/** Checks one known value against its type's rules. Each message continues a sentence, and never repeats the value. */
import { parseDuration } from "../../base/duration.ts";
import { tryParseJson } from "../../base/json.ts";
import { compareNumbers, isMultiple, isNumeric, isWhole, numberText, type Numeric } from "../../base/number.ts";
import { matchesPattern } from "../../base/pattern.ts";
import type { Rules, ScalarType } from "../../model/attribute.ts";
import { sameValue, type Value } from "../../model/value.ts";

/** What follows the date in an RFC 3339 time. */
const TIME = /^[Tt]([01]\d|2[0-3]):[0-5]\d:([0-5]\d|60)(\.\d+)?([Zz]|[+-]([01]\d|2[0-3]):[0-5]\d)$/;
const DATE_LENGTH = "2030-01-31".length;

const INT32_MIN = -(2 ** 31);
const INT32_MAX = 2 ** 31 - 1;

/** `allows` takes the sign of the value minus the bound. */
const BOUNDS = [
  { rule: "minimum", words: "at least", allows: (order: number): boolean => order >= 0 },
  { rule: "maximum", words: "at most", allows: (order: number): boolean => order <= 0 },
  { rule: "exclusiveMinimum", words: "more than", allows: (order: number): boolean => order > 0 },
  { rule: "exclusiveMaximum", words: "less than", allows: (order: number): boolean => order < 0 },
] as const;

/** Why a value did not pass. */
export interface Judgement {
  /** `unchecked` is no fault of the value: a rule could not be evaluated. */
  kind: "invalid" | "unchecked";
  message: string;
}

/**
 * The first rule that the scalar `value` does not pass, if any.
 *
 * @example
 * ```ts ignore
 * judgeScalar({ kind: "number", rules: { minimum: 1 } }, 0); // { kind: "invalid", message: "must be at least 1" }
 * ```
 */
export function judgeScalar(type: ScalarType, value: Value): Judgement | undefined {
  const { format, rules = {}, otherRules = [], takesText } = type;
  // Any text is either JSON or a string.
  if (takesText) return undefined;
  const judgements = [rules, ...otherRules].map((alternative) => judgeByRules(value, format, alternative));
  if (judgements.includes(undefined)) return undefined;
  return judgements.find((judgement) => judgement?.kind === "unchecked") ?? judgements[0];
}

function judgeByRules(value: Value, format: ScalarType["format"], rules: Rules): Judgement | undefined {
  const message = checkEnum(value, rules) ?? checkString(value, format, rules) ?? checkNumber(value, format, rules);
  if (message !== undefined) return { kind: "invalid", message };
  return judgePattern(value, rules);
}

/** The message of {@link judgeScalar}, for callers to whom an unchecked value is as bad as an invalid one. */
export function checkScalar(type: ScalarType, value: Value): string | undefined {
  return judgeScalar(type, value)?.message;
}

/** What is wrong with having `count` of `noun`, if anything. */
export function checkCount(
  count: number,
  noun: string,
  { min, max }: { min?: number; max?: number },
): string | undefined {
  const amount = (bound: number): string => bound === 1 ? `1 ${noun}` : `${bound} ${noun}s`;
  if (min !== undefined && count < min) return `must have at least ${amount(min)}, not ${count}`;
  if (max !== undefined && count > max) return `must have at most ${amount(max)}, not ${count}`;
  return undefined;
}

function checkEnum(value: Value, { enum: choices }: Rules): string | undefined {
  if (!choices || choices.some((choice) => sameValue(choice, value))) return undefined;
  return `must be one of ${choices.map((choice) => JSON.stringify(choice)).join(", ")}`;
}

function checkString(value: Value, format: ScalarType["format"], rules: Rules): string | undefined {
  if (typeof value !== "string") return undefined;
  return checkStringFormat(value, format) ?? checkLength(value, rules);
}

function checkStringFormat(text: string, format: ScalarType["format"]): string | undefined {
  if (format === "json" && tryParseJson(text) === undefined) return "must be JSON; jsonencode() writes it";
  if (format === "duration" && parseDuration(text) === undefined) {
    return 'must be a duration above zero, such as "1m30s"';
  }
  if (format === "date" && !isDate(text)) return "must be a date such as 2030-01-31";
  if (format === "date-time" && !isDateTime(text)) return "must be an RFC 3339 time such as 2030-01-31T12:00:00Z";
  return undefined;
}

function isDate(text: string): boolean {
  if (!/^\d{4}-\d\d-\d\d$/.test(text)) return false;
  const time = Date.parse(text);
  if (Number.isNaN(time)) return false;
  // `Date.parse` takes February 30 for a day in March.
  return new Date(time).toISOString().startsWith(text);
}

function isDateTime(text: string): boolean {
  return isDate(text.slice(0, DATE_LENGTH)) && TIME.test(text.slice(DATE_LENGTH));
}

function checkLength(text: string, { minLength: min, maxLength: max }: Rules): string | undefined {
  if (min === undefined && max === undefined) return undefined;
  // JSON Schema counts code points, whereas `text.length` counts an emoji twice.
  return checkCount([...text].length, "character", { min, max });
}

function judgePattern(value: Value, { pattern }: Rules): Judgement | undefined {
  if (typeof value !== "string" || pattern === undefined) return undefined;
  const matches = matchesPattern(pattern, value);
  if (matches === undefined) {
    return {
      kind: "unchecked",
      message: "takes too long to match against its pattern, so the API is left to judge it",
    };
  }
  return matches ? undefined : { kind: "invalid", message: `must match ${pattern}` };
}

function checkNumber(value: Value, format: ScalarType["format"], rules: Rules): string | undefined {
  if (!isNumeric(value)) return undefined;
  const isInteger = format === "integer" || format === "int32";
  if (isInteger && !isWhole(value)) return "must be a whole number";
  if (format === "int32" && !fitsInt32(value)) return "must fit in 32 bits";
  for (const { rule, words, allows } of BOUNDS) {
    const bound = rules[rule];
    if (bound !== undefined && !allows(compareNumbers(value, bound))) return `must be ${words} ${numberText(bound)}`;
  }
  const { multipleOf } = rules;
  if (multipleOf && !isMultiple(value, multipleOf)) return `must be a multiple of ${numberText(multipleOf)}`;
  return undefined;
}

function fitsInt32(number: Numeric): boolean {
  return compareNumbers(number, INT32_MIN) >= 0 && compareNumbers(number, INT32_MAX) <= 0;
}
