/** Responses may have a value in another form than its attribute does. */
import { isJsonObject, type Json, own } from "../../base/json.ts";
import type { Mapping } from "../../model/mapping.ts";

/**
 * `json` in the form of `mapping`: the property that it picks out of an object, or a list for an item by itself. An
 * object that lacks the property stays as it is, and is reported as a value of the wrong type.
 */
export function asDeclared(mapping: Mapping, json: Json | undefined): Json | undefined {
  if (json === undefined || json === null) return json;
  if ("orOne" in mapping && mapping.orOne && !Array.isArray(json)) return [json];
  if (!("picks" in mapping) || mapping.picks === undefined || !isJsonObject(json)) return json;
  const picked = own(json, mapping.picks);
  return picked === undefined ? json : picked;
}
