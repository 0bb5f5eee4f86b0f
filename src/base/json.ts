/** JSON with exact numbers. `JSON.stringify` writes these values without loss. */
import { isNumeric, type Numeric, parseNumber } from "./number.ts";

/** A JSON value. */
export type Json = null | boolean | string | Numeric | Json[] | JsonObject;

/** A JSON object. Its keys are other people's text: read them with {@link own}. */
export interface JsonObject {
  [key: string]: Json;
}

/** Whether `value` is an object: not null, an array or a big number. */
export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !isNumeric(value);
}

/** `record[key]`, never an inherited member such as `constructor`. */
export function own<T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return record !== undefined && Object.hasOwn(record, key) ? record[key] : undefined;
}

/** Sets a member, even one named `__proto__`. */
export function put(object: JsonObject, key: string, value: Json): void {
  if (key !== "__proto__") object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

/**
 * Whether `value` is null, `""`, `[]` or `{}`: what APIs return for a field that has no value. It does not look inside
 * an object, since without a type `{"a": ""}` may be a map that has an entry.
 */
export function isEmptyJson(value: unknown): boolean {
  if (value === null || value === "") return true;
  return (Array.isArray(value) || isJsonObject(value)) && Object.keys(value).length === 0;
}

/**
 * A number that a double may not print back: one of 16 characters or more, one with an exponent, one below a millionth,
 * or minus zero. Text without a match is parsed without the slow reviver.
 */
const MAY_LOSE_DIGITS = /(?:^|[:,[])\s*(?:-?(?:[\d.]{16}|[\d.]+[eE][-+\d]|0\.0{6})|-0[.0]*(?![.\d]))/;

/** Parses JSON, keeping every digit. Throws a `SyntaxError`. */
export function parseJson(text: string): Json {
  if (!MAY_LOSE_DIGITS.test(text)) return JSON.parse(text);
  return JSON.parse(
    text,
    (_key: string, value: unknown, context?: { source?: string }) =>
      typeof value === "number" ? parseNumber(context?.source ?? "") ?? value : value,
  );
}

/** How many arrays and objects may stand inside each other. Code that walks JSON recurses, and the stack has an end. */
export const DEEPEST_JSON = 512;

function nestsDeeperThan(levels: number, value: unknown): boolean {
  if (!Array.isArray(value) && !isJsonObject(value)) return false;
  if (levels === 0) return true;
  const inner: unknown[] = Array.isArray(value) ? value : Object.values(value);
  return inner.some((item) => nestsDeeperThan(levels - 1, item));
}

/** Whether `text` is JSON that {@link tryParseJson} refuses for its depth alone. */
export function isTooDeepJson(text: string): boolean {
  try {
    // Without a reviver, parsing does not recurse.
    return nestsDeeperThan(DEEPEST_JSON, JSON.parse(text));
  } catch {
    return false;
  }
}

/** {@link parseJson}, giving `undefined` for text that is not JSON, or is nested deeper than {@link DEEPEST_JSON}. */
export function tryParseJson(text: string): Json | undefined {
  try {
    const value = parseJson(text);
    return nestsDeeperThan(DEEPEST_JSON, value) ? undefined : value;
  } catch {
    return undefined;
  }
}

/** The JSON that `value` holds as text; `undefined` when it is no string, or no JSON. */
export function parsedText(value: unknown): Json | undefined {
  return typeof value === "string" ? tryParseJson(value) : undefined;
}

/** {@link parsedText}, giving `value` itself where that gives nothing or null. */
export function parsedOrItself<T>(value: T): Json | T {
  return parsedText(value) ?? value;
}

/** The first item of an array, or the first value of an object. */
export function firstElement(json: Json | undefined): Json | undefined {
  return Array.isArray(json) || isJsonObject(json) ? Object.values(json).at(0) : undefined;
}

/** One text for each meaning, spelled as Terraform's `jsonencode` spells it: sorted keys, HTML characters escaped. */
export function canonicalJson(value: Json): string {
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join(",")}]`;
  if (isJsonObject(value)) {
    const members = Object.keys(value).sort().map((key) => `${canonicalJson(key)}:${canonicalJson(value[key])}`);
    return `{${members.join(",")}}`;
  }
  return JSON.stringify(value).replace(
    /[<>&\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
