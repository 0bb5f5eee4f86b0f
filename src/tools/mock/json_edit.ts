/** Takes a property out of JSON. Pure. */
import { isJsonObject, type Json, own } from "../../base/json.ts";
import type { Pointer } from "../../model/habits.ts";

/** A copy of `json` that has nothing at `pointer`. */
export function withoutValueAt(json: Json, [name, ...rest]: Pointer): Json {
  if (!isJsonObject(json) || name === undefined) return json;
  const part = own(json, name);
  if (part === undefined) return json;
  if (rest.length > 0) return { ...json, [name]: withoutValueAt(part, rest) };
  return Object.fromEntries(Object.entries(json).filter(([key]) => key !== name));
}
