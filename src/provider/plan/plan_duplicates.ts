/** Finds elements of a set that differ as configured, but are the same as planned. */
import { type CollectionType, isScalar, nestedObject, type Type } from "../../model/attribute.ts";
import { hasUnknown, member, type Value } from "../../model/value.ts";
import type { Complaint } from "./plan_walk.ts";

/** The error for `[{ port = 80 }, {}]` where `port` defaults to 80. */
export const DUPLICATE_ELEMENT: Complaint = {
  severity: "error",
  summary: "Duplicate element",
  predicate: "has the same element twice once its defaults are filled in",
};

/** Whether `type` is a set, and Terraform would take two of the `planned` elements for one. */
export function hasMergedElements(type: CollectionType, planned: Value[]): boolean {
  // Only objects have attributes that a plan fills in.
  if (type.kind !== "set" || !nestedObject(type)) return false;
  // Terraform never merges an element that holds an unknown.
  const known = planned.filter((element) => !hasUnknown(element));
  const distinct = new Set(known.map((element) => equalityKey(type.element, element)));
  return distinct.size < known.length;
}

/** A text that values share when Terraform finds them equal. Unlike in a fingerprint, spelling and emptiness count. */
function equalityKey(type: Type, value: Value): string {
  if (value === null || isScalar(type)) return JSON.stringify(value);
  if (type.kind === "object") {
    const attributes = type.attributes.map(({ name, type }) => equalityKey(type, member(value, name)));
    return `{${attributes.join()}}`;
  }
  const elements = Object.entries(value).map(([indexOrKey, element]) => {
    const label = type.kind === "set" ? "" : `${JSON.stringify(indexOrKey)}:`;
    return label + equalityKey(type.element, element);
  });
  return `[${elements.sort().join()}]`;
}
