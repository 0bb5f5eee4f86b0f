/** JSON values that users may also write as plain text, as in `env = "prod"`. */
import { tryParseJson } from "../../base/json.ts";
import { spelledJson } from "../../base/plain_text.ts";
import { takesPlainText, type Type } from "../../model/attribute.ts";
import type { Observed } from "../observed.ts";

function isJson(value: unknown): boolean {
  return typeof value === "string" && spelledJson(value) !== undefined;
}

/** `observed`, which is JSON text, without its quotes if it is a string and `known` does not have them. */
export function asPlainText(type: Type, observed: Observed, known: unknown): Observed {
  if (!takesPlainText(type) || typeof observed !== "string") return observed;
  const text = tryParseJson(observed);
  if (typeof text !== "string") return observed;
  // Without its quotes, "3" would be sent back as a number.
  if (isJson(text)) return observed;
  return isJson(known) ? observed : text;
}
