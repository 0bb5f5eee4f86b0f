/** Strips the model of members that say nothing, so that it is small and equals its own JSON. */
import { isJsonObject } from "../base/json.ts";

/** These hold the document's own JSON, in which `false` means something. */
const LITERALS = new Set(["default", "example", "value", "enum"]);

/** Members whose keys are names from the document, and so are never among the literals. */
const RECORDS = new Set(["schemes", "variables", "environment"]);

/** A copy of `model` without members that are `undefined` or `false`. */
export function compact<T>(model: T, isRecord = false): T {
  if (Array.isArray(model)) return model.map((item: unknown) => compact(item)) as T;
  if (!isJsonObject(model)) return model;
  const copy: Record<string, unknown> = {};
  for (const key in model) {
    const value: unknown = model[key];
    if (value === undefined) continue;
    if (!isRecord && LITERALS.has(key)) copy[key] = value;
    else if (value !== false) copy[key] = compact(value, !isRecord && RECORDS.has(key));
  }
  return copy as T;
}
