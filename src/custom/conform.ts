/** Holds what custom code returns to its declared type. */
import { isJsonObject, type Json, own } from "../base/json.ts";
import { isNumeric } from "../base/number.ts";
import { isCollection, type Type } from "../model/attribute.ts";

/** Throws when `value`, which a message calls `path`, is not of `type`. Null is of any type. */
export function conform(type: Type, value: Json, path: string): void {
  if (value === null) return;
  const expect = (holds: boolean): void => {
    if (!holds) throw new Error(`${path} must be ${type.kind === "object" ? "an" : "a"} ${type.kind}.`);
  };
  if (type.kind === "object") {
    expect(isJsonObject(value));
    for (const { name, type: inner } of type.attributes) {
      conform(inner, own(value as Record<string, Json>, name) ?? null, `${path}.${name}`);
    }
  } else if (isCollection(type)) {
    expect(type.kind === "map" ? isJsonObject(value) : Array.isArray(value));
    for (const item of Object.values(value)) conform(type.element, item, `an element of ${path}`);
  } else if (type.kind === "number") expect(isNumeric(value));
  else expect(type.kind === "bool" ? typeof value === "boolean" : typeof value === "string");
}
