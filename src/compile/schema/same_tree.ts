/** Whether two trees describe the same JSON. */
import { canonicalJson, type Json } from "../../base/json.ts";
import { annotationKey } from "../annotation_schemas.ts";
import type { Member, Tree } from "./tree.ts";

/** The values that `tree` is limited to, which is all that tells some objects apart. */
function listedValues({ value, node }: Tree): Json {
  return value ?? node.keywords?.enum ?? null;
}

/** What marks `tree` as a secret. */
function secrecyOf({ node: { keywords = {} } }: Tree): Json {
  return [keywords.format === "password", keywords[annotationKey("param-sensitive")] ?? null];
}

function isSameMember(a: Member, b: Member | undefined): boolean {
  if (!b || a.role !== b.role || a.wire !== b.wire) return false;
  if (Boolean(a.required) !== Boolean(b.required) || Boolean(a.dropped) !== Boolean(b.dropped)) return false;
  return isSameTree(a.tree, b.tree);
}

/** Whether `a` and `b` have the same types, properties, listed values and secrets. Names and other rules do not count. */
export function isSameTree(a: Tree, b: Tree): boolean {
  if (a.kind !== b.kind || a.members.length !== b.members.length) return false;
  // Nothing is known of what lies beyond a cycle, but which schema it is.
  if (a.cyclic || b.cyclic) return a.node === b.node;
  if (canonicalJson(listedValues(a)) !== canonicalJson(listedValues(b))) return false;
  if (canonicalJson(secrecyOf(a)) !== canonicalJson(secrecyOf(b))) return false;
  if (a.items && b.items && !isSameTree(a.items, b.items)) return false;
  return a.members.every((member, index) => isSameMember(member, b.members[index]));
}
