/** Text that stands for JSON where it is JSON, and otherwise for itself. */
import { type Json, tryParseJson } from "./json.ts";
import { isNumeric, numberText } from "./number.ts";

/**
 * The JSON that `text` spells; `undefined` when it is plain text. A number counts only in the spelling that it would
 * come back in, since a version or a hash must not be rewritten.
 *
 * @example
 * ```ts
 * spelledJson("1.1"); // 1.1
 * spelledJson("1.10"); // undefined
 * spelledJson("12e345"); // undefined
 * ```
 */
export function spelledJson(text: string): Json | undefined {
  const json = tryParseJson(text);
  return isNumeric(json) && numberText(json) !== text ? undefined : json;
}
