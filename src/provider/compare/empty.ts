/** Values that an API does not tell apart from no value. */
import { isJsonObject, own } from "../../base/json.ts";
import { type Attribute, isJsonText, type Type } from "../../model/attribute.ts";

const EMPTY_JSON_TEXT = /^\s*(\{\s*\}|\[\s*\]|null)\s*$/;

/** Whether `value` is null, `""`, an empty collection, or an object of such. `false` and `0` are not empty. */
export function isEmpty(type: Type, value: unknown): boolean {
  if (value === null || value === undefined || value === "") return true;
  if (Array.isArray(value)) return value.length === 0;
  if (typeof value === "string") return isJsonText(type) && EMPTY_JSON_TEXT.test(value);
  if (!isJsonObject(value)) return false;
  if (type.kind !== "object") return Object.keys(value).length === 0;
  return type.attributes.every((attribute) => isEmptyAttribute(attribute, own(value, attribute.name)));
}

/** {@link isEmpty} for the value of an attribute. A chosen variant is never empty, since the choice says something. */
export function isEmptyAttribute(attribute: Attribute, value: unknown): boolean {
  if (attribute.variant) return value === null || value === undefined;
  return isEmpty(attribute.type, value);
}

/** Whether a response without `attribute` may still agree with `value`: all it holds is empty, secret or unreadable. */
export function mayBeOmitted(attribute: Attribute, value: unknown): boolean {
  if (isEmptyAttribute(attribute, value)) return true;
  // Responses withhold a secret, but not which variant was chosen.
  if (attribute.secret && !attribute.variant) return true;
  const { type } = attribute;
  if (type.kind !== "object" || !isJsonObject(value)) return false;
  // Only a chosen variant can be an empty object here. The choice is all that it holds, so a response must show it.
  if (isEmpty(type, value)) return false;
  return type.attributes.every((inner) => !inner.readable || mayBeOmitted(inner, own(value, inner.name)));
}
