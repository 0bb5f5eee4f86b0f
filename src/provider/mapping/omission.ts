/** Which values a request leaves out, and what it sends for a field that has no value. */
import { isEmptyJson } from "../../base/json.ts";
import type { Binding, Field, Mapping } from "../../model/mapping.ts";
import { isValueObject, member, sameValue, type Value } from "../../model/value.ts";
import type { Source } from "./source.ts";

/** A parameter, a property or a whole body. */
export type RequestField = Binding & Partial<Field>;

/** How one part of a request is written. */
export interface Policy {
  /**
   * What the server does with a field that is left out:
   * - `merge`, as in a PATCH: it keeps its value, so a removed one has to be cleared.
   * - `replace`, as in a PUT: it drops its value.
   * - `post`: it may do either, so a removed value is cleared where the document allows null.
   */
  mode: "merge" | "replace" | "post";
  /** Which of the optional fields that did not change are left out. `unconfigured` holds only in a merge. */
  omitUnchanged: "all" | "unconfigured" | "none";
}

/**
 * Whether all that `mapping` would send of `value` is empty. Unlike `isEmpty`, which goes by the attribute's type, this
 * ignores the attributes that the request does not carry, and takes JSON text such as `"{}"` for a value.
 */
function isEmptyInRequest(mapping: Mapping, value: Value): boolean {
  if (mapping.kind !== "object" || !isValueObject(value)) return isEmptyJson(value);
  const bindings = mapping.rest ? [...mapping.fields, mapping.rest] : mapping.fields;
  return bindings.every(({ attribute, mapping }) =>
    attribute === undefined || isEmptyInRequest(mapping, member(value, attribute))
  );
}

/** Some APIs return "" or [] for an unset field, then reject it in a PUT. */
function isUnconfiguredEmpty(field: RequestField, source: Source): boolean {
  if (source.config !== null) return false;
  // Left out, the field would get its default, which need not be empty.
  if (field.default !== undefined) return false;
  return isEmptyInRequest(field.mapping, source.value);
}

/** Whether the server chose the value: neither the configuration nor a default gives one. */
function isChosenByServer(field: RequestField, source: Source): boolean {
  const hasDefault = field.default !== undefined && field.default !== null;
  return source.config === null && !hasDefault;
}

function mayOmitUnchanged(field: RequestField, source: Source, { mode, omitUnchanged }: Policy): boolean {
  if (field.always) return false;
  if (omitUnchanged === "none") return false;
  if (omitUnchanged === "all") return true;
  // A merging server keeps its own value anyway, and the copy in state may be out of date.
  return mode === "merge" && isChosenByServer(field, source);
}

/** Whether a request leaves `field` out although `source` has a value for it. */
export function isOmitted(field: RequestField, source: Source, policy: Policy): boolean {
  if (field.required) return false;
  // A value from elsewhere in the entity, such as a key, tells the server which object is meant.
  if (field.path) return false;
  if (isUnconfiguredEmpty(field, source)) return true;
  return mayOmitUnchanged(field, source, policy) && sameValue(source.value, source.prior);
}

/** What stands in a request for a field that has no value. `null entries` is a map with null under each prior key. */
export type Substitute = "nothing" | "default" | "null" | "empty array" | "null entries";

/** What makes a merging server drop the value of `field`. */
function removalOf({ mapping, nullable }: RequestField): Substitute {
  if (nullable) return "null";
  if (mapping.kind === "array") return "empty array";
  // An empty map would be merged into the server's, and change nothing.
  if (mapping.kind === "map") return "null entries";
  // JSON Merge Patch (RFC 7396) removes with null, and documents rarely mark a field nullable for that.
  return "null";
}

/** What a request sends for `field`, which has no value now and had `prior` before. */
export function substituteFor(field: RequestField, prior: Value, { mode }: Policy): Substitute {
  const wasRemoved = prior !== null;
  // Nothing is there to clear, and a default would overwrite whatever the server has but does not show.
  if (mode === "merge" && !wasRemoved && !field.required) return "nothing";
  if (field.default !== undefined) return "default";
  if (mode === "merge" && wasRemoved) return removalOf(field);
  if (!field.nullable) return "nothing";
  if (field.required) return "null";
  return mode === "post" && wasRemoved ? "null" : "nothing";
}
