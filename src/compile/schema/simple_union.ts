/** Unions that leave users nothing to choose, and the one type that each of them is. */
import type { JsonObject } from "../../base/json.ts";
import type { SchemaNode } from "../graph.ts";
import { isSameTree } from "./same_tree.ts";
import { inPlaceOf, isScalarTree, leaf, type Member, type Tree } from "./tree.ts";
import { fixedValue } from "./variants.ts";

/** Whether nothing is known of the values in `tree`: it is free-form JSON, or a collection of that. */
function isFreeForm({ kind, cyclic, items }: Tree): boolean {
  if (kind === "json") return !cyclic;
  return items !== undefined && isFreeForm(items);
}

/** The one kind of scalar that holds all of `trees`, if there is one. Every integer is a number. */
function commonKind(trees: Tree[]): SchemaNode["type"] & Tree["kind"] | undefined {
  const kinds = trees.map(({ kind }) => kind);
  for (const kind of ["string", "boolean", "integer"] as const) {
    if (kinds.every((one) => one === kind)) return kind;
  }
  return kinds.every((kind) => kind === "integer" || kind === "number") ? "number" : undefined;
}

/** The keywords that hold for a value of any of `trees`: a format that they share, and all their listed values. */
function commonKeywords(trees: Tree[]): JsonObject {
  const all = trees.map(({ node }) => node.keywords ?? {});
  const keywords: JsonObject = {};
  const [{ format }] = all;
  if (format !== undefined && all.every((one) => one.format === format)) keywords.format = format;
  // A value that may be a password has to be hidden.
  if (all.some((one) => one.format === "password")) keywords.format = "password";
  const lists = all.map((one) => one.enum);
  if (lists.every(Array.isArray)) keywords.enum = [...new Set(lists.flat())];
  return keywords;
}

/** The scalar that stands for `trees` in `union`, if they are all of one type. It is valid if any of them is. */
export function oneScalar(union: SchemaNode, trees: Tree[]): Tree | undefined {
  const kind = commonKind(trees);
  if (kind === undefined) return undefined;
  if (trees.length === 1) return inPlaceOf(union, trees[0]);
  const scalar = leaf(kind, { at: union.at, type: kind, keywords: commonKeywords(trees) });
  return { ...inPlaceOf(union, scalar), alternatives: trees };
}

/** `X` or an array of `X` is a list, since one `X` is a list of one. */
function listOfOneOrMany(union: SchemaNode, trees: Tree[]): Tree | undefined {
  if (trees.length !== 2) return undefined;
  for (const [one, many] of [trees, trees.toReversed()]) {
    if (many.kind !== "array" || !many.items || !isSameTree(one, many.items)) continue;
    return { ...inPlaceOf(union, many), orOne: true };
  }
  return undefined;
}

/** The one tree that holds the values of both, if they are of one type. */
function joined(a: Tree, b: Tree): Tree | undefined {
  if (isScalarTree(a)) return oneScalar({ at: a.node.at }, [a, b].flatMap((tree) => tree.alternatives ?? [tree]));
  if (isSameTree(a, b)) return a;
  if (a.kind !== b.kind || !a.items || !b.items || !isScalarTree(a.items)) return undefined;
  const items = joined(a.items, b.items);
  // The limits of one collection do not hold for the other.
  return items && { ...a, node: { at: a.node.at, type: a.node.type }, items };
}

/** `variants`, with those of one type as one. It has the name of the first, or else of the wider. */
function oneOfEachType(variants: Member[]): Member[] {
  const distinct: Member[] = [];
  for (const variant of variants) {
    const joins = distinct.map((earlier) => joined(earlier.tree, variant.tree));
    const index = joins.findIndex((tree) => tree !== undefined);
    const tree = joins[index];
    if (!tree) {
      distinct.push(variant);
      continue;
    }
    const earlier = distinct[index];
    const name = earlier.tree.kind === tree.kind ? earlier.name : variant.name;
    distinct[index] = { ...earlier, name, tree, holder: tree.node };
  }
  return distinct;
}

/** Some APIs take `""` beside a value of any type, to mean none. Beside a string it is one more string. */
function withoutBlank(variants: Member[]): Member[] {
  const others = variants.filter(({ tree }) => fixedValue(tree.node) !== "");
  const hasString = others.some(({ tree }) => tree.kind === "string");
  return others.length === 0 || hasString ? variants : others;
}

/**
 * The tree of a union without a discriminator, as a person would write it.
 *
 * @example `string | string` is a string, `integer | number` a number, and `Pet | Pet[]` a list of pets.
 */
export function simpleUnion(union: SchemaNode, variants: Member[]): Tree {
  const members = oneOfEachType(withoutBlank(variants));
  const trees = members.map(({ tree }) => tree);
  if (members.length === 0) return { kind: "union", node: union, members };
  if (members.length === 1) return inPlaceOf(union, members[0].tree);

  const list = listOfOneOrMany(union, trees);
  if (list) return list;
  // The text of such a value says which type it has, so a variant would only say it again.
  if (trees.every((tree) => isScalarTree(tree) || isFreeForm(tree))) {
    const alternatives = trees.flatMap((tree) => tree.alternatives ?? [tree]);
    return { ...leaf("json", union), takesText: true, alternatives };
  }
  return { kind: "union", node: union, members };
}

/** The one object that a whole body takes, where it may also take many for a bulk call. Otherwise `body` itself. */
export function withoutBulkForm(body: Tree): Tree {
  if (body.orOne && body.items) return inPlaceOf(body.node, body.items);
  if (body.kind !== "union" || body.node.discriminator) return body;
  const single = body.members.filter(({ tree }) => tree.kind !== "array" || tree.items?.members.length === 0);
  if (single.length === body.members.length || single.length === 0) return body;
  return simpleUnion(body.node, single);
}
