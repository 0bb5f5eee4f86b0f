/** Moves a saved value into or out of a variant, when its type has become a union or has ceased to be one. */
import { isJsonObject, type Json, type JsonObject } from "../../base/json.ts";
import type { Attribute, ObjectType, ScalarType, Type } from "../../model/attribute.ts";

/**
 * `saved` with its members where `type` has them. It is the same object when nothing has to move, and `undefined` for a
 * scalar that has no place in `type`.
 *
 * @example A `pet` that has become a union of `cat` and `dog`
 * ```ts ignore
 * regroup(pet, { barks: true }); // { dog: { barks: true } }
 * ```
 */
export function regroup(type: ObjectType, saved: Json): JsonObject | undefined {
  const variants = type.attributes.filter(({ variant }) => variant);
  if (!isJsonObject(saved)) return scalarIntoVariant(variants, saved);

  if (strayMembers(type, saved).length === 0) return saved;
  if (variants.length === 0) return outOfVariant(type, saved);
  const wasThisUnion = variants.some(({ name }) => Object.hasOwn(saved, name));
  if (wasThisUnion) return saved;
  return intoVariant(type, variants, saved);
}

/** The members of `saved` that have a value, but no attribute in `type`. */
export function strayMembers(type: ObjectType, saved: JsonObject): [string, Json][] {
  return Object.entries(saved).filter(([name, value]) => value !== null && !hasAttribute(type, name));
}

/** Whether `type` is an object with the attribute `name`. */
export function hasAttribute(type: Type, name: string): boolean {
  return type.kind === "object" && type.attributes.some((attribute) => attribute.name === name);
}

function kindOf(scalar: Json): ScalarType["kind"] {
  if (typeof scalar === "string") return "string";
  if (typeof scalar === "boolean") return "bool";
  return "number";
}

function scalarIntoVariant(variants: Attribute[], saved: Json): JsonObject | undefined {
  const fitting = variants.filter(({ type }) => type.kind === kindOf(saved));
  if (fitting.length !== 1) return undefined;
  return { [fitting[0].name]: saved };
}

/** Lifts the members of the chosen variant, if `saved` looks like a union of which `type` is one variant. */
function outOfVariant(type: ObjectType, saved: JsonObject): JsonObject {
  const sharesNames = (object: JsonObject): boolean => Object.keys(object).some((name) => hasAttribute(type, name));
  // A union has exactly one variant set.
  const strays = strayMembers(type, saved);
  if (strays.length !== 1) return saved;
  const [name, chosen] = strays[0];
  if (!isJsonObject(chosen) || !sharesNames(chosen)) return saved;
  // This was the same object all along, and has only lost an attribute.
  if (sharesNames(saved)) return saved;
  return { ...saved, [name]: null, ...chosen };
}

/** How well a variant fits a saved object. */
interface Fit {
  name: string;
  /** How many of the stray values it has an attribute for. */
  keeps: number;
  /** How many of its attributes the saved object lacks. */
  adds: number;
}

/** Best first: the one that keeps the most values and, among those, adds the fewest attributes. */
function compareFits(a: Fit, b: Fit): number {
  if (a.keeps !== b.keeps) return b.keeps - a.keeps;
  return a.adds - b.adds;
}

/** Puts `saved` into the variant that fits it best. The union's own attributes keep their values too. */
function intoVariant(union: ObjectType, variants: Attribute[], saved: JsonObject): JsonObject {
  const strays = strayMembers(union, saved);
  const fits: Fit[] = [];
  for (const { name, type } of variants) {
    if (type.kind !== "object") continue;
    const keeps = strays.filter(([stray]) => hasAttribute(type, stray)).length;
    const adds = type.attributes.filter((attribute) => !Object.hasOwn(saved, attribute.name)).length;
    fits.push({ name, keeps, adds });
  }

  const [best, second] = fits.sort(compareFits);
  if (!best || best.keeps === 0) return saved;
  // Two variants fit equally well, and a guess could put the wrong one in state.
  if (second && compareFits(best, second) === 0) return saved;
  const shared = Object.entries(saved).filter(([name]) => hasAttribute(union, name));
  return { ...Object.fromEntries(shared), [best.name]: saved };
}
