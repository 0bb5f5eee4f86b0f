/** Checks one known value against its type's rules. Each answer continues a sentence, and never repeats the value. */
import { parseDuration } from "../../base/duration.ts";
import { tryParseJson } from "../../base/json.ts";
import { compareNumbers, isMultiple, isNumeric, isWhole, numberText, type Numeric } from "../../base/number.ts";
import { matchesPattern } from "../../base/pattern.ts";
import type { Rules, ScalarType } from "../../model/attribute.ts";
import { sameValue, type Value } from "../../model/value.ts";

const TIME = /^[Tt]([01]\d|2[0-3]):[0-5]\d:([0-5]\d|60)(\.\d+)?([Zz]|[+-]([01]\d|2[0-3]):[0-5]\d)$/;

const BOUNDS = [
  ["minimum", "at least", (order: number): boolean => order >= 0],
  ["maximum", "at most", (order: number): boolean => order <= 0],
  ["exclusiveMinimum", "more than", (order: number): boolean => order > 0],
  ["exclusiveMaximum", "less than", (order: number): boolean => order < 0],
] as const;

/** The one answer that is no fault of the value. */
export const UNCHECKED = "takes too long to match against its pattern, so the API is left to judge it";

function isDate(text: string): boolean {
  const time = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : NaN;
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(text);
}

/** What is wrong with having `count` of `noun`, if anything. */
export function checkCount(
  count: number,
  min: number | undefined,
  max: number | undefined,
  noun: string,
): string | undefined {
  const words = (bound: number): string => `${bound} ${noun}${bound === 1 ? "" : "s"}, not ${count}`;
  if (min !== undefined && count < min) return `must have at least ${words(min)}`;
  return max !== undefined && count > max ? `must have at most ${words(max)}` : undefined;
}

function checkString(text: string, format: ScalarType["format"], rules: Rules): string | undefined {
  if (format === "json" && tryParseJson(text) === undefined) return "must be JSON; jsonencode() writes it";
  if (format === "duration" && parseDuration(text) === undefined) {
    return 'must be a duration above zero, such as "1m30s"';
  }
  if (format === "date" && !isDate(text)) return "must be a date such as 2030-01-31";
  if (format === "date-time" && !(isDate(text.slice(0, 10)) && TIME.test(text.slice(10)))) {
    return "must be an RFC 3339 time such as 2030-01-31T12:00:00Z";
  }
  const { minLength, maxLength, pattern } = rules;
  const isLimited = minLength !== undefined || maxLength !== undefined;
  const fault = isLimited ? checkCount([...text].length, minLength, maxLength, "character") : undefined;
  if (fault !== undefined || pattern === undefined) return fault;
  const matches = matchesPattern(pattern, text);
  return matches === undefined ? UNCHECKED : matches ? undefined : `must match ${pattern}`;
}

function checkNumber(number: Numeric, format: ScalarType["format"], rules: Rules): string | undefined {
  if (format && !isWhole(number)) return "must be a whole number";
  if (format === "int32" && (compareNumbers(number, -(2 ** 31)) < 0 || compareNumbers(number, 2 ** 31) >= 0)) {
    return "must fit in 32 bits";
  }
  for (const [rule, words, allows] of BOUNDS) {
    const bound = rules[rule];
    if (bound !== undefined && !allows(compareNumbers(number, bound))) return `must be ${words} ${numberText(bound)}`;
  }
  const step = rules.multipleOf;
  return step && !isMultiple(number, step) ? `must be a multiple of ${numberText(step)}` : undefined;
}

/** What is wrong with the scalar `value`, if anything. */
export function checkScalar({ format, rules = {} }: ScalarType, value: Value): string | undefined {
  if (rules.enum && !rules.enum.some((choice) => sameValue(choice, value))) {
    return `must be one of ${rules.enum.map((choice) => JSON.stringify(choice)).join(", ")}`;
  }
  if (typeof value === "string") return checkString(value, format, rules);
  return isNumeric(value) ? checkNumber(value, format, rules) : undefined;
}
