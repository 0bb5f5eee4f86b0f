/** When two spellings of a scalar are the same value. */
import { canonicalJson, type Json, tryParseJson } from "../../base/json.ts";
import { isNumeric, numberText, parseNumber } from "../../base/number.ts";
import { spelledJson } from "../../base/plain_text.ts";
import type { ScalarType } from "../../model/attribute.ts";
import { sameValue, type Value } from "../../model/value.ts";
import { areSameJson, embeddedJson } from "./json_equivalence.ts";
import { areSameNumber } from "./rounding.ts";

/** The day, the time, the fraction of a second and the zone. */
const TIMESTAMP = /^(\d{4}-\d\d-\d\d)[Tt ](\d\d:\d\d:\d\d)(?:\.(\d+))?([Zz]|[+-]\d\d:?\d\d)$/;
/** What may be an IPv6 address, and its prefix length. */
const IPV6 = /^([\da-f.]*:[\da-f:.]+)(\/\d+)?$/i;

/** How strings are compared. */
export interface EquivalenceOptions {
  /** A string that looks like a time, an IP address or JSON counts as one. Documents often omit the format. */
  guessFormat?: boolean;
}

function canonicalInstant(text: string): string | undefined {
  const match = TIMESTAMP.exec(text);
  if (!match) return undefined;
  const [, day, time, fraction = "", zone] = match;
  // The fraction stays text, since a date would round it to milliseconds.
  const epochTime = Date.parse(`${day}T${time}${zone.toUpperCase()}`);
  if (Number.isNaN(epochTime)) return undefined;
  return `${epochTime}.${fraction.replace(/0+$/, "")}`;
}

function canonicalIpv6(text: string): string | undefined {
  const match = IPV6.exec(text);
  if (!match) return undefined;
  const [, address, prefixLength = ""] = match;
  // The URL parser writes an address in its shortest form.
  const url = URL.parse(`http://[${address}]`);
  return url ? url.hostname + prefixLength : undefined;
}

function canonicalJsonText(text: string): string | undefined {
  const parsed = tryParseJson(text);
  return parsed === undefined ? undefined : canonicalJson(parsed);
}

function canonicalInFormat(text: string, format: ScalarType["format"]): string | undefined {
  if (format === "json") return canonicalJsonText(text);
  if (format === "date-time") return canonicalInstant(text);
  if (format === "address") return canonicalIpv6(text);
  return undefined;
}

function canonicalInGuessedFormat(text: string): string | undefined {
  const json = embeddedJson(text);
  if (json !== undefined) return canonicalJson(json);
  return canonicalInstant(text) ?? canonicalIpv6(text);
}

/** One text for all equivalent spellings of `text`. Stored digests are made from it, so it must never change. */
export function canonicalText(text: string, format: ScalarType["format"], options: EquivalenceOptions = {}): string {
  let canonical = canonicalInFormat(text, format);
  if (options.guessFormat) canonical ??= canonicalInGuessedFormat(text);
  // Terraform keeps every string in this form.
  return (canonical ?? text).normalize("NFC");
}

/**
 * Whether two scalars of `type` mean the same.
 *
 * @example
 * ```ts
 * areEquivalent({ kind: "string", format: "date-time" }, "2030-01-01T01:00:00+01:00", "2030-01-01T00:00:00Z"); // true
 * ```
 */
export function areEquivalent(type: ScalarType, a: Value, b: Value, options: EquivalenceOptions = {}): boolean {
  if (isNumeric(a) && isNumeric(b)) return areSameNumber(a, b, type.format);
  if (typeof a !== "string" || typeof b !== "string") return sameValue(a, b);
  if (a === b) return true;
  if (type.takesText && [a, b].some((text) => spelledJson(text) === undefined)) return areSameString(a, b);
  if (canonicalText(a, type.format, options) === canonicalText(b, type.format, options)) return true;
  if (type.format !== "json" && !options.guessFormat) return false;
  const [jsonA, jsonB] = [a, b].map((text) => jsonIn(type, text));
  return jsonA !== undefined && jsonB !== undefined && areSameJson(jsonA, jsonB);
}

/** Whether two texts, each plain or JSON, stand for the same string, as `a` and `"a"` do. */
function areSameString(a: string, b: string): boolean {
  const [first, second] = [a, b].map((text) => spelledJson(text) === undefined ? text : spelledJson(text));
  return typeof first === "string" && typeof second === "string" && first.normalize() === second.normalize();
}

/** The JSON that `text` holds: any where `type` says so, and otherwise an object or an array. */
export function jsonIn(type: ScalarType, text: unknown): Json | undefined {
  if (type.format !== "json" || typeof text !== "string") return embeddedJson(text);
  return type.takesText ? spelledJson(text) : tryParseJson(text);
}

/** `text` without what servers normalise: case, outer whitespace, and a final dot or slash. */
export function normalised(text: string): string {
  return text.trim().toLowerCase().replace(/[./]$/, "");
}

/** `value` as a scalar of `type`, or `undefined` when that would lose something. `"1"` is a number, but `"a"` is not. */
export function asScalar(type: Pick<ScalarType, "kind">, value: unknown): Value | undefined {
  if (type.kind === "string") return asString(value);
  if (type.kind === "number") return asNumber(value);
  return asBool(value);
}

function asString(value: unknown): string | undefined {
  if (typeof value === "string") return value;
  if (isNumeric(value)) return numberText(value);
  if (typeof value === "boolean") return String(value);
  return undefined;
}

function asNumber(value: unknown): Value | undefined {
  if (isNumeric(value)) return value;
  if (typeof value === "string") return parseNumber(value);
  return undefined;
}

function asBool(value: unknown): boolean | undefined {
  if (value === true || value === "true") return true;
  if (value === false || value === "false") return false;
  return undefined;
}
