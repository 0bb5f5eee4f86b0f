/** Which trees are of a kind. */
import { isObjectOrUnion, type Tree } from "../schema/tree.ts";

/** Trees of one family can share an attribute. Scalars convert into each other on the wire. */
export function familyOf(tree: Tree): "object" | "array" | "map" | "json" | "scalar" {
  if (isObjectOrUnion(tree)) return "object";
  const { kind } = tree;
  return kind === "array" || kind === "map" || kind === "json" ? kind : "scalar";
}
