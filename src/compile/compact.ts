/** Strips the model of members that say nothing, so that it is small and equals its own JSON. */
import { isJsonObject } from "../base/json.ts";

/** These members hold the document's own JSON, in which `false` means something. */
const LITERALS = new Set(["default", "example", "value", "values", "enum", "succeeded", "failed"]);

/** The keys in these members are names from the document, so one called `default` is not among the literals. */
const RECORDS = new Set(["schemes", "variables", "environment", "responses"]);

function compactRecord(record: unknown): unknown {
  if (!isJsonObject(record)) return compact(record);
  const copy: Record<string, unknown> = {};
  for (const key in record) {
    const value = record[key];
    if (value !== undefined && value !== false) copy[key] = compact(value);
  }
  return copy;
}

/**
 * A copy of a part of the model without members that are `undefined` or `false`. So every flag of the model is
 * optional, and its absence means `false`.
 */
export function compact<T>(part: T): T {
  if (Array.isArray(part)) return part.map(compact) as T;
  if (!isJsonObject(part)) return part;
  const copy: Record<string, unknown> = {};
  for (const key in part) {
    const value: unknown = part[key];
    if (value === undefined) continue;
    if (LITERALS.has(key)) copy[key] = value;
    else if (RECORDS.has(key)) copy[key] = compactRecord(value);
    else if (value !== false) copy[key] = compact(value);
  }
  return copy as T;
}
