/** Values that an API does not tell apart from no value. */
import { isJsonObject, own } from "../../base/json.ts";
import { type Attribute, isJsonText, type Type } from "../../model/attribute.ts";

/** Whether `value` is null, `""`, an empty collection, or an object of such. A chosen variant is never empty. */
export function isEmpty(type: Type, value: unknown): boolean {
  if (value === null || value === undefined || value === "") return true;
  if (Array.isArray(value)) return value.length === 0;
  if (typeof value === "string") {
    return isJsonText(type) && /^\s*(\{\s*\}|\[\s*\]|null)\s*$/.test(value);
  }
  if (!isJsonObject(value)) return false;
  if (type.kind !== "object") return Object.keys(value).length === 0;
  return type.attributes.every((attribute) => isEmptyAttribute(attribute, own(value, attribute.name)));
}

/** {@link isEmpty} for the value of an attribute. */
export function isEmptyAttribute(attribute: Attribute, value: unknown): boolean {
  return attribute.variant ? value === null || value === undefined : isEmpty(attribute.type, value);
}

/** Whether a response that leaves `attribute` out may still agree with `value`: all it holds is empty, secret or unreadable. */
export function mayBeOmitted(attribute: Attribute, value: unknown): boolean {
  if (isEmptyAttribute(attribute, value) || attribute.secret && !attribute.variant) return true;
  const { type } = attribute;
  if (type.kind !== "object" || !isJsonObject(value) || isEmpty(type, value)) return false;
  return type.attributes.every((inner) => !inner.readable || mayBeOmitted(inner, own(value, inner.name)));
}
