/** Holds what custom code returns to its declared type. */
import { isJsonObject, type Json, own } from "../base/json.ts";
import { isNumeric } from "../base/number.ts";
import { isCollection, type Type } from "../model/attribute.ts";

/** Whether `value` is of the kind of `type`, whatever it holds. */
function isOfKind({ kind }: Type, value: Json): boolean {
  switch (kind) {
    case "string":
      return typeof value === "string";
    case "number":
      return isNumeric(value);
    case "bool":
      return typeof value === "boolean";
    case "list":
    case "set":
      return Array.isArray(value);
    case "map":
    case "object":
      return isJsonObject(value);
  }
}

/** Throws when `value`, which a message calls `path`, is not of `type`. Null is of any type. */
export function conform(type: Type, value: Json, path: string): void {
  if (value === null) return;
  if (!isOfKind(type, value)) {
    const article = type.kind === "object" ? "an" : "a";
    throw new Error(`${path} must be ${article} ${type.kind}.`);
  }
  if (isCollection(type)) {
    for (const item of Object.values(value)) conform(type.element, item, `an element of ${path}`);
  } else if (type.kind === "object" && isJsonObject(value)) {
    for (const { name, type: inner } of type.attributes) conform(inner, own(value, name) ?? null, `${path}.${name}`);
  }
}
