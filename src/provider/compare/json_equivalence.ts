/** When two pieces of free-form JSON are the same value. */
import { isJsonObject, type Json, type JsonObject, tryParseJson } from "../../base/json.ts";
import { isNumeric } from "../../base/number.ts";
import { areSameNumber } from "./rounding.ts";

const STARTS_LIKE_JSON = /^\s*[[{]/;

/** The object or array that `text` spells, if it is text that happens to be one. */
export function embeddedJson(text: unknown): Json | undefined {
  return typeof text === "string" && STARTS_LIKE_JSON.test(text) ? tryParseJson(text) : undefined;
}

/** `observed`, with each key that `known` has in another Unicode normal form spelled as it is there. */
export function withKeysOf(known: JsonObject, observed: JsonObject): JsonObject {
  const missing = Object.keys(known).filter((key) => !Object.hasOwn(observed, key));
  if (missing.length === 0) return observed;
  const spellings = new Map(missing.map((key) => [key.normalize("NFC"), key]));
  const respelled = (key: string): string => {
    if (Object.hasOwn(known, key)) return key;
    return spellings.get(key.normalize("NFC")) ?? key;
  };
  return Object.fromEntries(Object.entries(observed).map(([key, value]) => [respelled(key), value]));
}

/** Whether `a` and `b` differ at most in the order of keys, in Unicode normal form, and in the rounding of fractions. */
export function areSameJson(a: Json, b: Json): boolean {
  if (typeof a === "string") return typeof b === "string" && a.normalize("NFC") === b.normalize("NFC");
  if (isNumeric(a)) return isNumeric(b) && areSameNumber(a, b);
  if (Array.isArray(a)) {
    return Array.isArray(b) && a.length === b.length && a.every((item, index) => areSameJson(item, b[index]));
  }
  if (!isJsonObject(a) || !isJsonObject(b)) return a === b;
  const keys = Object.keys(a);
  if (keys.length !== Object.keys(b).length) return false;
  const other = withKeysOf(a, b);
  return keys.every((key) => Object.hasOwn(other, key) && areSameJson(a[key], other[key]));
}
