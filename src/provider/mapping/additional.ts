/** Which properties of a response are the additional ones of its object. */
import type { Json, JsonObject } from "../../base/json.ts";
import { matchesPattern } from "../../base/pattern.ts";
import type { ObjectMapping } from "../../model/mapping.ts";

function isDescribed({ patterns }: ObjectMapping, key: string): boolean {
  if (!patterns) return true;
  // A pattern that cannot be read rules out no key.
  return patterns.some((pattern) => matchesPattern(pattern, key) ?? true);
}

/** The properties of `json` that belong to the `rest` of `mapping`. */
export function additionalEntries(mapping: ObjectMapping, json: JsonObject): [string, Json][] {
  const declared = new Set([...mapping.fields.map(({ wire }) => wire), ...mapping.ignored ?? []]);
  return Object.entries(json).filter(([key]) => !declared.has(key) && isDescribed(mapping, key));
}
