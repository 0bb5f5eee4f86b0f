/** Reading JSON: the engine's parser gives the value, and a slower scan runs only when a place is needed. */
import { isJsonObject, type Json, tryParseJson } from "../base/json.ts";
import type { Problem } from "../model/diagnostic.ts";
import { MAX_DEPTH, TOO_DEEP } from "./limits.ts";
import type { Outline, SourceText } from "./text.ts";

const WORD = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const CLOSING_BRACKETS = new Map([["{", "}"], ["[", "]"]]);
const SPACE = /[ \t\n]*/y;

/** The value of `source`, or `undefined` when it is not JSON. Duplicate keys are added to `problems`. */
export function readJson(source: SourceText, problems: Problem[]): Json | undefined {
  const value = tryParseJson(source.text);
  // The counts differ when a key was lost or the nesting is too deep, and the scan then says where.
  if (value !== undefined && countKeys(value, 1) !== countWrittenKeys(source.text)) outlineJson(source, problems);
  return value;
}

/** The number, `true`, `false` or `null` written at `offset`. */
export function wordAt(text: string, offset: number): string | undefined {
  WORD.lastIndex = offset;
  return WORD.exec(text)?.[0];
}

/** The offset of the value of the member whose key starts at `offset`. */
export function valueOffset(text: string, offset: number): number {
  return skipSpace(text, text.indexOf(":", stringEnd(text, offset)) + 1);
}

/** Where each value is. Throws an `InputError` at a syntax error; duplicate keys are added to `problems`. */
export function outlineJson(source: SourceText, problems: Problem[] = []): Outline {
  const { text } = source;
  let at = skipSpace(text, 0);
  const fail = (expected: string): never => {
    const found = at < text.length ? JSON.stringify(text[at]) : "the end of the file";
    throw source.error(at, `Invalid JSON: expected ${expected}, but found ${found}.`);
  };
  const take = (character: string): boolean => {
    if (text[at] !== character) return false;
    at = skipSpace(text, at + 1);
    return true;
  };
  const string = (): string => {
    if (text[at] !== '"') fail("a key in double quotes");
    const end = stringEnd(text, at);
    const value = tryParseJson(text.slice(at, end));
    if (typeof value !== "string") {
      throw source.error(at, "Invalid JSON: this string is not closed, or holds a bad escape or a control character.");
    }
    at = skipSpace(text, end);
    return value;
  };
  const value = (offset: number, depth: number): Outline => {
    const close = CLOSING_BRACKETS.get(text[at]);
    if (!close) {
      if (text[at] === '"') string();
      else at = skipSpace(text, at + (wordAt(text, at) ?? fail("a value")).length);
      return { offset };
    }
    if (depth > MAX_DEPTH) throw source.error(at, TOO_DEEP);
    take(text[at]);
    const members = new Map<string, Outline>();
    if (take(close)) return { offset };
    do {
      const start = at;
      const key = close === "]" ? String(members.size) : string();
      if (close === "}" && !take(":")) fail('":"');
      const first = members.get(key);
      if (first) problems.push(source.duplicate(key, first.offset, start));
      members.set(key, value(start, depth + 1));
    } while (take(","));
    if (!take(close)) fail(`"," or "${close}"`);
    return { offset, members };
  };
  const root = value(at, 1);
  if (at < text.length) fail("the end of the file");
  return root;
}

function skipSpace(text: string, offset: number): number {
  SPACE.lastIndex = offset;
  return SPACE.test(text) ? SPACE.lastIndex : offset;
}

/** The offset after the string that opens at `start`. */
function stringEnd(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let slashes = 0;
    while (text[end - 1 - slashes] === "\\") slashes++;
    if (slashes % 2 === 0) return end + 1;
  }
  return text.length;
}

function countWrittenKeys(text: string): number {
  let count = 0;
  for (let at = text.indexOf('"'); at >= 0; at = text.indexOf('"', at)) {
    at = stringEnd(text, at);
    if (text[at] === ":" || text[skipSpace(text, at)] === ":") count++;
  }
  return count;
}

/** The keys in `value` and below it; infinite past the limit of nesting. */
function countKeys(value: Json, depth: number): number {
  if (!Array.isArray(value) && !isJsonObject(value)) return 0;
  if (depth > MAX_DEPTH) return Infinity;
  const members = Array.isArray(value) ? value : Object.values(value);
  let count = Array.isArray(value) ? 0 : members.length;
  for (const member of members) count += countKeys(member, depth + 1);
  return count;
}
