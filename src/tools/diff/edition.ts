/** What a move to the next edition does with an attribute. It asks the rules by which saved state moves. */
import { type Attribute, isCollection, isScalar, nestedObject, type Type } from "../../model/attribute.ts";
import { fateOf, type Holder } from "../../provider/state/former_names.ts";

/** A clause on where `attribute`, which `holder` lacks, has gone; `undefined` if it has no successor. */
export function whereItWent(attribute: Attribute, holder: Holder): string | undefined {
  const inner = nestedObject(attribute.type)?.attributes.map(({ name }) => name) ?? [];
  const fate = fateOf(holder, attribute.name, inner);
  if (!fate) return undefined;
  if (fate.kind === "lifted" && fate.onlyRead) return "was removed, and its attributes are now read without it";
  if (fate.kind === "lifted" && isCollection(attribute.type)) {
    return "was removed, and the attributes of one element are now written without it; state converts if it has one";
  }
  if (fate.kind === "lifted") {
    return "was removed, and its attributes are now written without it; state converts by itself";
  }
  if (fate.kind === "read") return `was removed, and is now read into ${fate.attribute.name}`;
  return `was removed, and is now ${fate.attribute.name}; state converts by itself`;
}

/** Whether the move takes each saved value of `from` out of its union or object, or out of those of its elements. */
export function isUnwrapped(from: Type, to: Type): boolean {
  if (isCollection(from) && isCollection(to)) {
    const keepsKeys = (from.kind === "map") === (to.kind === "map");
    return keepsKeys && isUnwrapped(from.element, to.element);
  }
  if (from.kind !== "object") return false;
  const isUnion = from.attributes.some(({ variant }) => variant);
  return isScalar(to) || isUnion && isCollection(to);
}
