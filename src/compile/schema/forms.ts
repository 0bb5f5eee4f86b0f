/**
 * Some schemas have two forms: a map or an object, a union of children or an object. Each request and response is
 * expanded alone, so those that share an attribute have to agree afterwards.
 */
import type { Tree } from "./tree.ts";
import { anyValue, isBareObject } from "./undeclared.ts";

/** Changes `tree` to its form as an object, if it has one. */
export function makeObject(tree: Tree): void {
  if (!tree.asObject) return;
  const otherForm = { items: undefined, asObject: undefined, wasObject: undefined, isImpliedMap: undefined };
  Object.assign(tree, otherForm, tree.asObject());
}

/** Changes `trees`, which are the occurrences of one attribute, so that none differs from the others only in form. */
export function agreeOnForm(trees: Tree[]): void {
  const objects = trees.filter(({ kind }) => kind === "object");
  const bare = objects.filter(({ node }) => isBareObject(node));
  const map = trees.find(({ isImpliedMap }) => isImpliedMap);
  if (map && bare.length === objects.length) {
    const { wasObject } = map;
    for (const tree of bare) {
      Object.assign(tree, { kind: "map", items: anyValue(tree.node), isImpliedMap: true, wasObject });
    }
  } else if (objects.length > 0) {
    trees.forEach(makeObject);
  }
  const items = trees.flatMap((tree) => tree.items ?? []);
  if (items.length > 1) agreeOnForm(items);
}
