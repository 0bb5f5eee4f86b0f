/** Empty values that clear an attribute, for APIs that keep what an update leaves out. Pure. */
import { attributeAt, type ObjectType, type Type } from "../../model/attribute.ts";
import { type Path, type Value, withMember } from "../../model/value.ts";

/** An empty value, and the attribute names from the root that lead to its place. */
export interface ClearingValue {
  names: string[];
  value: Value;
}

/** The empty value of `type`, if it has one that the document allows. */
function emptyValueOf(type: Type): Value | undefined {
  const { rules = {} } = type;
  if (type.kind === "list" || type.kind === "set") return rules.minItems ? undefined : [];
  if (type.kind === "map") return rules.minProperties ? undefined : {};
  if (type.kind !== "string") return undefined;
  const isConstrained = type.format || rules.enum || rules.pattern || rules.minLength;
  return isConstrained ? undefined : "";
}

/** The clearing value for each of `paths` that can have one. */
export function clearingValues(root: ObjectType, paths: Path[]): ClearingValue[] {
  return paths.flatMap((path) => {
    // An attribute of an element goes with its collection, which was sent whole.
    if (!path.every((step) => typeof step === "string")) return [];
    const names = [...path];
    const attribute = attributeAt(root, names);
    if (!attribute?.updatable) return [];
    const value = emptyValueOf(attribute.type);
    return value === undefined ? [] : [{ names, value }];
  });
}

/** `root` with each of `clearing` in its place. */
export function withClearingValues(root: Value, clearing: ClearingValue[]): Value {
  return clearing.reduce((held, { names, value }) => withMember(held, names, value), root);
}
