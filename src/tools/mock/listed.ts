/** A resource's object as a data source has it, which keeps the objects that the resource reads one value from. */
import { attributeAt, isCollection, isScalar, type Type } from "../../model/attribute.ts";
import { isValueObject, type Value } from "../../model/value.ts";

/** `value`, of the resource's type `from`, in the form of `to`. `readFrom` is the property that holds a scalar there. */
export function asListed(from: Type, to: Type, value: Value, readFrom?: string): Value {
  if (value === null) return null;
  if (isScalar(from)) return to.kind === "object" && readFrom !== undefined ? { [readFrom]: value } : value;
  if (isCollection(from) && isCollection(to) && Array.isArray(value)) {
    return value.map((element) => asListed(from.element, to.element, element, readFrom));
  }
  if (from.kind !== "object" || to.kind !== "object" || !isValueObject(value)) return value;
  const members = Object.entries(value).map(([name, part]) => {
    const [written, listed] = [attributeAt(from, [name]), attributeAt(to, [name])];
    return [name, written && listed ? asListed(written.type, listed.type, part, written.readFrom) : part];
  });
  return Object.fromEntries(members);
}
