/** Which attributes of an object a sample sets. */
import { type Attribute, isConfigurable, type ObjectType, type Relation } from "../../model/attribute.ts";
import type { Proposer } from "./scalar.ts";

/** How much a sample sets, and to what. */
export interface SampleOptions {
  /** Also the optional attributes for which the document has an example. */
  examples?: boolean;
  propose?: Proposer;
}

function pathsOf({ relations = [] }: Attribute, kinds: Relation["kind"][]): string[][] {
  return relations.filter(({ kind }) => kinds.includes(kind)).flatMap(({ paths }) => paths);
}

/** Whether `attribute` is in an "exactly one of" group of which none is chosen yet. */
function hasUnmetXor({ relations = [] }: Attribute, chosen: ReadonlySet<string>): boolean {
  const isChosen = (path: string[]): boolean => chosen.has(path.at(-1) ?? "");
  return relations.some(({ kind, paths }) => kind === "xor" && !paths.some(isChosen));
}

function excludes(attribute: Attribute, other: Attribute): boolean {
  return pathsOf(attribute, ["conflicts", "xor"]).some((path) => path.at(-1) === other.name);
}

/** The attributes that a valid configuration of `type` needs, and those that `options` ask for, in the type's order. */
export function attributesToSet(type: ObjectType, options: SampleOptions): Attribute[] {
  const configurable = type.attributes.filter(isConfigurable);
  const chosen = new Set<string>();

  /** Chooses `attribute`, and all that it requires. */
  function choose(attribute: Attribute): void {
    if (chosen.has(attribute.name)) return;
    chosen.add(attribute.name);
    for (const path of pathsOf(attribute, ["requires"])) {
      const requiredName = path.find((step) => step !== "..");
      const required = configurable.find(({ name }) => name === requiredName);
      if (required) choose(required);
    }
  }

  function mayAdd(attribute: Attribute): boolean {
    if (attribute.variant || attribute.deprecated) return false;
    const others = configurable.filter(({ name }) => chosen.has(name));
    return !others.some((other) => excludes(other, attribute) || excludes(attribute, other));
  }

  for (const attribute of configurable) {
    if (attribute.required || attribute.notNull) choose(attribute);
  }
  // This comes second, since a required attribute may already be the one of its group.
  for (const attribute of configurable) {
    if (hasUnmetXor(attribute, chosen)) choose(attribute);
  }
  const firstVariant = configurable.find(({ variant }) => variant);
  if (firstVariant) choose(firstVariant);
  for (const attribute of configurable) {
    const showsExample = options.examples && attribute.example !== undefined;
    const hasTooFew = chosen.size < (type.rules?.minProperties ?? 0);
    if ((showsExample || hasTooFew) && mayAdd(attribute)) choose(attribute);
  }
  return configurable.filter(({ name }) => chosen.has(name));
}
