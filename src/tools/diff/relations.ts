/** Compares the relations between attributes. */
import { type Attribute, attributeAt, isConfigurable, type ObjectType, type Relation } from "../../model/attribute.ts";
import type { ChangeLog } from "./change.ts";

/** Whether the old configuration could set `path`, which starts at the last of `holders`. */
function couldBeSet(holders: ObjectType[], path: string[]): boolean {
  const names = path.filter((name) => name !== "..");
  const levelsUp = path.length - names.length;
  const holder = holders.at(-1 - levelsUp);
  const attribute = holder && attributeAt(holder, names);
  return attribute !== undefined && isConfigurable(attribute);
}

function pathsOf(relation: Relation): string[] {
  return relation.paths.map((path) => path.join("/"));
}

/** The paths of `relation` that an old configuration could set. No other can be in its way. */
function settablePaths(relation: Relation, holders: ObjectType[]): string[] {
  return pathsOf({ ...relation, paths: relation.paths.filter((path) => couldBeSet(holders, path)) });
}

function relationsOf(attribute: Attribute, kinds: Relation["kind"][]): Relation[] {
  return (attribute.relations ?? []).filter(({ kind }) => kinds.includes(kind));
}

/** Whether every old configuration sets exactly one attribute of the group `xor`. */
function meetsXor(before: Attribute | undefined, xor: Relation, holders: ObjectType[]): boolean {
  const settable = settablePaths(xor, holders);
  // Whether a new attribute may join older ones shows in their own relations.
  if (!before) return settable.length > 0;
  const members = pathsOf(xor);
  return relationsOf(before, ["xor"]).map(pathsOf).some((oldMembers) => {
    const losesNone = oldMembers.every((path) => members.includes(path));
    const gainsOnlyNewAttributes = settable.every((path) => oldMembers.includes(path));
    return losesNone && gainsOnlyNewAttributes;
  });
}

/** Those of `paths` that none of `relations` names. */
function notNamedBy(relations: Relation[], paths: string[]): string[] {
  const named = relations.flatMap(pathsOf);
  return paths.filter((path) => !named.includes(path));
}

/** How an old configuration may violate `relation`, if it may. */
function violation(before: Attribute | undefined, relation: Relation, holders: ObjectType[]): string | undefined {
  if (relation.kind === "xor") {
    if (meetsXor(before, relation, holders)) return undefined;
    return `is now one of a group of which exactly one is set, with ${pathsOf(relation).join(", ")}`;
  }
  // The other relations apply only when the attribute is set, and no old configuration sets a new one.
  if (!before) return undefined;
  if (relation.kind === "requires") {
    const added = notNamedBy(relationsOf(before, ["requires"]), pathsOf(relation));
    return added.length > 0 ? `now requires ${added.join(", ")}` : undefined;
  }
  const added = notNamedBy(relationsOf(before, ["conflicts", "xor"]), settablePaths(relation, holders));
  return added.length > 0 ? `now conflicts with ${added.join(", ")}` : undefined;
}

/**
 * Logs the relations of `after` that an old configuration may violate. `before` is absent for a new attribute.
 * `holders` are the old objects around it, outermost first.
 */
export function compareRelations(
  before: Attribute | undefined,
  after: Attribute,
  holders: ObjectType[],
  log: ChangeLog,
): void {
  for (const relation of after.relations ?? []) {
    const message = violation(before, relation, holders);
    if (message) log.breaks("relation", message);
  }
}
