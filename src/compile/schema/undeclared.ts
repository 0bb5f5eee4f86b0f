/** Objects whose properties have no names in the document, and no `additionalProperties` to describe them. */
import type { Context } from "../context.ts";
import type { SchemaNode } from "../graph.ts";
import { isScalarTree, leaf, type Tree } from "./tree.ts";

/** Whether `node` is a bare `type: object`, which allows any property and describes none. */
export function isBareObject({ type, properties, additional, undeclared, family, keywords }: SchemaNode): boolean {
  if (type !== "object" || properties?.length || undeclared || family) return false;
  if (additional !== undefined) return false;
  return keywords?.unevaluatedProperties !== false && keywords?.maxProperties !== 0;
}

/** The tree of map values that may be anything. */
export function anyValue({ at }: SchemaNode): Tree {
  return { ...leaf("json", { at }), takesText: true };
}

/** The one tree that holds the values of all `trees`, which describe different keys of `object`. */
export function commonValue(object: SchemaNode, trees: Tree[]): Tree {
  const [first] = trees;
  if (trees.length === 1 && (first.cyclic || !["json", "const"].includes(first.kind))) return first;
  const areOneScalar = isScalarTree(first) && trees.every(({ kind }) => kind === first.kind);
  // The rules of one pattern do not hold for the keys of another.
  const value = areOneScalar ? leaf(first.kind, { at: first.node.at, type: first.node.type }) : anyValue(object);
  if (trees.some(({ node }) => node.keywords?.format === "password")) value.node.keywords = { format: "password" };
  return value;
}

/** Warns that nothing can be sent in `entityTree`, the flattened entity of a request, if it is a bare object. */
export function warnOfBareBody(context: Context, entityTree: Tree): void {
  // As in `warnOfBareObject`, a build says nothing.
  if (!context.trace || entityTree.kind !== "object" || !isBareObject(entityTree.node)) return;
  context.warn(
    entityTree.node.at,
    "This request's body is an object without properties, so no attribute fills it, and {} is sent.",
    "Declare its properties, or give it additionalProperties for a map (false if it is meant to be empty).",
  );
}

/** Warns that what users write in the attribute at `path` is lost, if `tree` is a bare object. */
export function warnOfBareObject(context: Context, path: string[], tree: Tree): void {
  // A build says nothing, since one that passed `--strict` must go on passing.
  if (!context.trace) return;
  if (tree.kind !== "object" || tree.isTagged || !isBareObject(tree.node)) return;
  const edition = context.compatibility.mapsUndeclaredObjects
    ? ""
    : " Edition 2 (x-specform-edition: 2) makes it a map.";
  context.warn(
    tree.node.at,
    `"${path.at(-1)}" is an object without properties, so Terraform drops whatever is written in it, and {} is sent.`,
    "Give it additionalProperties for a map (false if it is meant to be empty), or x-speakeasy-type-override: any " +
      `for JSON.${edition}`,
  );
}

/** Says where the keys that match a pattern go, if `tree`, the attribute at `path`, has named properties too. */
export function noticePatternedKeys(context: Context, path: string[], { node, members }: Tree): void {
  const rest = members.find(({ role }) => role === "rest");
  if (!context.trace || !rest || !node.undeclared) return;
  const name = path.at(-1);
  context.notice(
    node.at,
    `"${name}" has named properties beside patterned ones. Terraform drops any other key that is written directly in it.`,
    `Write those keys in ${name}.${rest.name}.`,
  );
}
