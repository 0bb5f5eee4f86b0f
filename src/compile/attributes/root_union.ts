/** What a union at the root of an entity adds to the root besides its variants. */
import type { ObjectType } from "../../model/attribute.ts";
import type { Context } from "../context.ts";
import { Expander } from "../schema/expander.ts";
import { rootName } from "../schema/names.ts";
import { scalarType } from "../schema/rules.ts";
import { attributeMembers, isScalarTree, type Member, type Tree } from "../schema/tree.ts";
import { type ExpandedStep, responseBodies } from "../steps/expand.ts";
import type { Occurrence } from "./occurrences.ts";

/** A property that every variant returns, such as `id`. It also gets an attribute at the root, which mirrors it. */
export interface CommonProperty {
  nameInVariants: string;
  /** The attribute names of the variants. */
  variants: Set<string>;
  /** Those of the attribute at the root. */
  occurrences: Occurrence[];
}

/** The properties of each variant of `union`. */
function propertiesByVariant(union: Tree): Member[][] {
  return attributeMembers(union.members).map(({ tree }) =>
    tree.kind === "object" ? attributeMembers(tree.members) : []
  );
}

/** Scalars are the same property when their Terraform types agree; anything else only when it is the same schema. */
function isSameProperty(a: Member, b: Member): boolean {
  if (a.name !== b.name) return false;
  if (!isScalarTree(a.tree)) return a.tree.node === b.tree.node;
  return isScalarTree(b.tree) && scalarType(a.tree).kind === scalarType(b.tree).kind;
}

function propertiesOfEveryVariant(union: Tree): Member[] {
  const [first = [], ...others] = propertiesByVariant(union);
  return first.filter((property) => others.every((list) => list.some((other) => isSameProperty(property, other))));
}

/** The names of the properties that any request sends in a variant of its root union. */
function namesSentInVariants(steps: ExpandedStep[]): Set<string> {
  const unions = steps.flatMap(({ request }) => request?.entityTree.kind === "union" ? [request.entityTree] : []);
  return new Set(unions.flatMap(propertiesByVariant).flat().map(({ name }) => name));
}

/** The unions that the responses of `step` have at the root of the entity. */
function returnedUnions(step: ExpandedStep): Tree[] {
  if (step.phase === "delete") return [];
  return responseBodies(step)
    .filter(({ member, entityTree }) => member.flattened && entityTree.kind === "union")
    .map(({ entityTree }) => entityTree);
}

/** What every variant returns, by its name at the root: scalars, and other values that no request sends. */
export function commonProperties(context: Context, steps: ExpandedStep[]): Map<string, CommonProperty> {
  const common = new Map<string, CommonProperty>();
  const sent = namesSentInVariants(steps);
  for (const step of steps) {
    for (const union of returnedUnions(step)) {
      for (const property of propertiesOfEveryVariant(union)) {
        if (!isScalarTree(property.tree) && sent.has(property.name)) continue;
        // Merging changes trees, so the attribute at the root needs one of its own.
        const tree = new Expander(context, "out").expand(property.tree.node, property.tree.propertyName);
        const name = rootName(property.name);
        const entry: CommonProperty = common.get(name) ??
          { nameInVariants: property.name, variants: new Set(), occurrences: [] };
        entry.occurrences.push({ step, direction: "out", member: { ...property, name, tree } });
        for (const variant of attributeMembers(union.members)) entry.variants.add(variant.name);
        common.set(name, entry);
      }
    }
  }
  return common;
}

/** Makes the root attribute of each common property copy its value from whichever variant is set. */
export function mirrorCommonProperties(root: ObjectType, common: Map<string, CommonProperty>): void {
  for (const attribute of root.attributes) {
    const property = common.get(attribute.name);
    if (property) attribute.mirrors = [...property.variants].map((variant) => [variant, property.nameInVariants]);
  }
}

/**
 * Occurrences that make users give a key at the root too, when the `first` request has it in each variant of its union
 * and nothing has it at the root. They are the required parameters among `occurrences`, as if `first` took them.
 */
export function keysHeldByVariants(first: ExpandedStep, occurrences: Occurrence[]): Occurrence[] {
  if (first.request?.entityTree.kind !== "union") return [];
  const variants = attributeMembers(first.request.entityTree.members);
  const isInRootOfBody = (name: string): boolean =>
    occurrences.some(({ member, parameter }) => member.name === name && !parameter);
  const isInEveryVariant = (name: string): boolean =>
    variants.every(({ tree }) => tree.members.some((member) => member.name === name));
  return occurrences
    .filter(({ parameter, member }) => parameter && member.required)
    .filter(({ member }) => !isInRootOfBody(member.name) && isInEveryVariant(member.name))
    .map((occurrence) => ({ ...occurrence, step: first }));
}

/** Whether configuration must choose a variant at the root, because the `first` request cannot go without one. */
export function needsRootVariant({ request }: ExpandedStep): boolean {
  return request?.entityTree.kind === "union" && request.required;
}
