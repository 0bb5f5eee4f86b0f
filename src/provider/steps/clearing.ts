/** Empty values for the attributes that an API keeps when an update leaves them out. */
import { attributeAt, type ObjectType, type Type } from "../../model/attribute.ts";
import type { Path, Value } from "../../model/value.ts";

/** An empty value, and the attribute names from the root that lead to its place. */
export interface Blank {
  names: string[];
  value: Value;
}

function emptyOf(type: Type): Value | undefined {
  const { rules = {} } = type;
  if (type.kind === "list" || type.kind === "set") return rules.minItems ? undefined : [];
  if (type.kind === "map") return rules.minProperties ? undefined : {};
  const isFree = type.kind === "string" && !type.format && !rules.enum && !rules.pattern && !rules.minLength;
  return isFree ? "" : undefined;
}

/** The empty value for each of `paths` that the document allows one for. */
export function blanksFor(root: ObjectType, paths: Path[]): Blank[] {
  return paths.flatMap((path) => {
    const names = path.filter((step) => typeof step === "string");
    const attribute = names.length === path.length ? attributeAt(root, names) : undefined;
    const value = attribute?.updatable ? emptyOf(attribute.type) : undefined;
    return value === undefined ? [] : [{ names, value }];
  });
}
