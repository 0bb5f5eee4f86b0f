/** When two spellings of a scalar are the same value. */
import { canonicalJson, tryParseJson } from "../../base/json.ts";
import { isNumeric, numberText, parseNumber } from "../../base/number.ts";
import type { ScalarType } from "../../model/attribute.ts";
import { sameValue, type Value } from "../../model/value.ts";

const TIMESTAMP = /^(\d{4}-\d\d-\d\d)[Tt ](\d\d:\d\d:\d\d)(?:\.(\d+))?([Zz]|[+-]\d\d:?\d\d)$/;

function instant(text: string): string | undefined {
  const [, day, time, fraction = "", zone] = TIMESTAMP.exec(text) ?? [];
  const seconds = day ? Date.parse(`${day}T${time}${zone.toUpperCase()}`) : NaN;
  return Number.isNaN(seconds) ? undefined : `${seconds}.${fraction.replace(/0+$/, "")}`;
}

function address(text: string): string | undefined {
  const [, host, prefix = ""] = /^([\da-f.]*:[\da-f:.]+)(\/\d+)?$/i.exec(text) ?? [];
  const parsed = host ? URL.parse(`http://[${host}]`)?.hostname : undefined;
  return parsed && parsed + prefix;
}

function json(text: string): string | undefined {
  const parsed = tryParseJson(text);
  return parsed === undefined ? undefined : canonicalJson(parsed);
}

/** One text for all spellings of `text`. With `guess`, a plain string that looks like a time, an address or JSON is one. */
export function canonicalText(text: string, format: ScalarType["format"], { guessFormat: guess = false } = {}): string {
  const meaning = (format === "json" || guess && /^\s*[[{]/.test(text) ? json(text) : undefined) ??
    (format === "date-time" || guess ? instant(text) : undefined) ??
    (format === "address" || guess ? address(text) : undefined);
  // Terraform keeps every string in this form.
  return (meaning ?? text).normalize("NFC");
}

/** Whether two scalars of `type` mean the same. `guess` is for responses, as in {@link canonicalText}. */
export function areEquivalent(type: ScalarType, a: Value, b: Value, options: { guessFormat?: boolean } = {}): boolean {
  if (typeof a !== "string" || typeof b !== "string" || a === b) return sameValue(a, b);
  return canonicalText(a, type.format, options) === canonicalText(b, type.format, options);
}

/** `text` without what servers tidy: case, outer whitespace, and a final dot or slash. */
export function normalised(text: string): string {
  return text.trim().toLowerCase().replace(/[./]$/, "");
}

/** `value` as a scalar of `type`, or `undefined` when that would lose something. */
export function asScalar(type: Pick<ScalarType, "kind">, value: unknown): Value | undefined {
  if (type.kind === "string") {
    if (typeof value === "string") return value;
    return isNumeric(value) ? numberText(value) : typeof value === "boolean" ? String(value) : undefined;
  }
  if (type.kind === "number") {
    return isNumeric(value) ? value : typeof value === "string" ? parseNumber(value) : undefined;
  }
  return value === true || value === "true" ? true : value === false || value === "false" ? false : undefined;
}
