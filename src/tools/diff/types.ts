/** What a change of type means for saved state. It mirrors the conversions of `provider/state/upgrade.ts`. */
import { isCollection, isJsonText, isScalar, type Type } from "../../model/attribute.ts";

/** How many of the values of one type carry over to another. */
export type Converts = "all" | "some" | "none";

/** The outermost level of `type`. Two types with the same one take the same syntax at that level. */
export function outerType(type: Type): string {
  if (type.kind === "object") return type.attributes.some(({ variant }) => variant) ? "union" : "object";
  return isJsonText(type) ? "JSON string" : type.kind;
}

/** `type` in words, as in `list of string`. */
export function typeText(type: Type): string {
  return isCollection(type) ? `${type.kind} of ${typeText(type.element)}` : outerType(type);
}

function atBestSome(converts: Converts): Converts {
  return converts === "none" ? "none" : "some";
}

/** The type of the items of a list or a set. */
function itemType(type: Type): Type | undefined {
  return type.kind === "list" || type.kind === "set" ? type.element : undefined;
}

/** Which saved values of `from` become values of `to`. The attributes of two objects are judged on their own. */
export function converts(from: Type, to: Type): Converts {
  // Any value can be written as JSON.
  if (isJsonText(to)) return "all";
  if (from.kind === "string" && to.kind === "string") return "all";

  const [fromItem, toItem] = [itemType(from), itemType(to)];
  // A string may hold the text of any value. Only in a list of strings is it sure to fit, as the one item.
  if (from.kind === "string" && toItem?.kind !== "string") return "some";
  // A lone value becomes a list of one item.
  if (toItem) return converts(fromItem ?? from, toItem);
  // A list becomes a lone value unless it has several items.
  if (fromItem) return atBestSome(converts(fromItem, to));

  if (from.kind === "map" && to.kind === "map") return converts(from.element, to.element);
  if (outerType(from) === outerType(to)) return "all";
  if (isScalar(from) && isScalar(to)) return to.kind === "string" ? "all" : "none";
  // A union may have a variant for the scalar.
  if (isScalar(from)) return outerType(to) === "union" ? "some" : "none";
  // Between maps, objects and unions, it depends on the keys that the value has.
  return isScalar(to) ? "none" : "some";
}

const FATES: Record<Converts, string> = {
  all: "state converts by itself",
  some: "state converts only where the saved value fits",
  none: "state does not convert",
};

/**
 * A clause on what becomes of saved state. `raised` says that the schema version went up, and `unwrapped` that a new
 * edition takes the value out of its object.
 */
export function stateFate(
  from: Type,
  to: Type,
  { raised, unwrapped }: { raised?: boolean; unwrapped?: boolean },
): string {
  if (unwrapped) return FATES.all;
  const isBetweenObjectAndUnion = from.kind === "object" && to.kind === "object";
  if (isBetweenObjectAndUnion && !raised) return "state converts only if the entity's version is raised";
  return FATES[converts(from, to)];
}
