/** Compares the relations between attributes. */
import { type Attribute, attributeAt, isConfigurable, type ObjectType, type Relation } from "../../model/attribute.ts";
import type { Notes } from "./change.ts";

/** Whether the old configuration could set `path`, which starts at the last of `holders`. */
function couldBeSet(holders: ObjectType[], path: string[]): boolean {
  const names = path.filter((name) => name !== "..");
  const holder = holders.at(names.length - path.length - 1);
  const attribute = holder && attributeAt(holder, names);
  return attribute !== undefined && isConfigurable(attribute);
}

function pathsOf(relation: Relation): string[] {
  return relation.paths.map((path) => path.join("/"));
}

/**
 * Notes the relations of `after` that an old configuration may violate. `before` is absent for a new attribute.
 * `holders` are the old objects around it, outermost first.
 */
export function compareRelations(
  before: Attribute | undefined,
  after: Attribute,
  holders: ObjectType[],
  notes: Notes,
): void {
  const old = (...kinds: Relation["kind"][]): Relation[] =>
    (before?.relations ?? []).filter(({ kind }) => kinds.includes(kind));
  for (const relation of after.relations ?? []) {
    const paths = pathsOf(relation);
    const usable = paths.filter((_, index) => couldBeSet(holders, relation.paths[index]));
    if (relation.kind === "xor") {
      const isSame = (one: Relation): boolean =>
        pathsOf(one).every((path) => paths.includes(path)) && usable.every((path) => pathsOf(one).includes(path));
      // Whether a new attribute may join older ones shows in their own relations.
      const isMet = before ? old("xor").some(isSame) : usable.length > 0;
      if (!isMet) {
        notes.breaks("relation", `is now one of a group of which exactly one is set, with ${paths.join(", ")}`);
      }
    } else if (before) {
      const isNeed = relation.kind === "requires";
      const known = (isNeed ? old("requires") : old("conflicts", "xor")).flatMap(pathsOf);
      const fresh = (isNeed ? paths : usable).filter((path) => !known.includes(path));
      if (fresh.length) notes.breaks("relation", `now ${isNeed ? "requires" : "conflicts with"} ${fresh.join(", ")}`);
    }
  }
}
