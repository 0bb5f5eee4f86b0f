/** What a request does to the values that the mock has stored. */
import { own } from "../../base/json.ts";
import { isCollection, isConfigurable, isScalar, type ObjectType, type Type } from "../../model/attribute.ts";
import { isValueObject, member, type Value, type ValueObject } from "../../model/value.ts";
import { asScalar } from "../../provider/compare/equivalence.ts";

/** What becomes of a value that a request does not mention: `merge` keeps it, `replace` drops it if users can set it. */
export type WriteMode = "merge" | "replace";

/** The object that `stored` becomes once `sent` is written to it. It has every attribute of `type`. */
export function writtenObject(type: ObjectType, stored: Value, sent: ValueObject, mode: WriteMode): ValueObject {
  return Object.fromEntries(type.attributes.map((attribute) => {
    const { name } = attribute;
    const value = own(sent, name);
    const isReplaceable = isConfigurable(attribute) && attribute.updatable;
    if (value === undefined && mode === "replace" && isReplaceable) return [name, null];
    return [name, writtenValue(attribute.type, member(stored, name), value, mode)];
  }));
}

function writtenValue(type: Type, stored: Value, sent: Value | undefined, mode: WriteMode): Value {
  if (sent === undefined) return stored;
  if (isScalar(type)) return isValueObject(sent) ? stored : asScalar(type, sent) ?? sent;
  if (isCollection(type) && Array.isArray(sent)) return writtenArray(type.element, stored, sent);
  if (!isValueObject(sent)) return sent;
  if (type.kind === "object") return writtenObject(type, stored, sent, mode);
  return writtenMap(type.element, stored, sent, mode);
}

/** An array is always replaced. Each item keeps what the server gave the item at its index, such as an id. */
function writtenArray(element: Type, stored: Value, sent: Value[]): Value[] {
  const storedItems = Array.isArray(stored) ? stored : [];
  return sent.map((item, index) => writtenValue(element, storedItems[index] ?? null, item, "replace"));
}

/** A null entry removes its key. */
function writtenMap(element: Type, stored: Value, sent: ValueObject, mode: WriteMode): ValueObject {
  const kept = mode === "merge" && isValueObject(stored) ? stored : {};
  const entries = Object.keys({ ...kept, ...sent }).map((key): [string, Value] => {
    return [key, writtenValue(element, member(stored, key), own(sent, key), mode)];
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== null));
}
