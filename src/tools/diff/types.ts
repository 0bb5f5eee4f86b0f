/** What a change of type means for saved state. It mirrors the conversions of `provider/upgrade.ts`. */
import { isCollection, isJsonText, type Type } from "../../model/attribute.ts";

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

/** Which saved values of `from` become values of `to`. The attributes of two objects are judged on their own. */
export function converts(from: Type, to: Type): Converts {
  if (outerType(to) === "JSON string") return "all";
  if (outerType(from) === "JSON string" && to.kind === "string") return "all";
  const [fromItem, toItem] = [from, to].map((type) => isCollection(type) && type.kind !== "map" && type.element);
  // A string may hold the text of any value.
  if (from.kind === "string" && to.kind !== "string" && !(toItem && toItem.kind === "string")) return "some";
  if (toItem) return converts(fromItem || from, toItem);
  if (fromItem) return atBestSome(converts(fromItem, to));
  if (from.kind === "map" && to.kind === "map") return converts(from.element, to.element);
  if (outerType(from) === outerType(to)) return "all";
  const [wasScalar, isScalar] = [from, to].map(({ kind }) => kind !== "map" && kind !== "object");
  if (wasScalar && isScalar) return to.kind === "string" ? "all" : "none";
  return !isScalar && (!wasScalar || outerType(to) === "union") ? "some" : "none";
}

const FATES: Record<Converts, string> = {
  all: "state converts by itself",
  some: "state converts only where the saved value fits",
  none: "state does not convert",
};

/** A clause on what becomes of saved state. `raised` says that the schema version went up. */
export function stateFate(from: Type, to: Type, raised: boolean): string {
  const regroups = from.kind === "object" && to.kind === "object";
  return regroups && !raised ? "state converts only if the entity's version is raised" : FATES[converts(from, to)];
}
