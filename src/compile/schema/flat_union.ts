/** A union of objects as one object, for when other requests or responses have just that. */
import type { Json } from "../../base/json.ts";
import { attributeName } from "./names.ts";
import { isSameTree } from "./same_tree.ts";
import { oneScalar } from "./simple_union.ts";
import { leaf, type Member, type Tree } from "./tree.ts";
import { constantAsEnum } from "./union.ts";

/** Whether `tree` is a union, and each of its variants an object. */
export function isUnionOfObjects({ kind, members }: Tree): boolean {
  return kind === "union" && members.length > 0 && members.every(({ tree }) => tree.kind === "object");
}

/** The properties of `variant`. Its tag is among them, since no variant will be there to send it. */
function propertiesOf({ tree, tags, holder }: Member, discriminator: string | undefined): Member[] {
  const members = tree.members.filter(({ dropped }) => !dropped);
  if (discriminator === undefined || !tags || members.some(({ wire }) => wire === discriminator)) return members;
  const tag = leaf("string", { at: holder.at, type: "string", keywords: { enum: tags as Json[] } });
  const name = attributeName(discriminator);
  return [...members, { role: "field", wire: discriminator, name, tree: tag, holder: tag.node, required: true }];
}

/** The tree that holds the value of one property, whichever variant it comes from. */
function commonTree(declarations: Member[], { isInAll }: { isInAll: boolean }): Tree {
  const trees = declarations.map(({ tree }) => tree);
  const [first] = trees;
  // A constant of one variant must not be sent with the others.
  if (trees.every((tree) => isSameTree(first, tree)) && (isInAll || first.kind !== "const")) return first;

  const node = { at: first.node.at, nullable: trees.find(({ node }) => node.nullable)?.node.nullable };
  const scalar = oneScalar(node, trees.map((tree) => tree.kind === "const" ? constantAsEnum(tree) : tree));
  if (scalar) return scalar;
  if (trees.every(({ kind }) => kind === "object")) return flatUnion({ kind: "union", node, members: declarations });
  return { ...leaf("json", node), takesText: true, alternatives: trees };
}

/** One object with the properties of all the variants of `union`. It requires only what each of them does. */
export function flatUnion({ node, members: variants }: Tree): Tree {
  const properties = variants.flatMap((variant) => propertiesOf(variant, node.discriminator));
  const members = [...Map.groupBy(properties, ({ wire }) => wire).values()].map((declarations): Member => {
    const [first] = declarations;
    const isInAll = declarations.length === variants.length;
    const defaults = new Set(declarations.map(({ holder }) => holder.keywords?.default));
    const { default: _, ...withoutDefault } = first.holder.keywords ?? {};
    // The default of one variant must not be sent with the others either.
    const holder = isInAll && defaults.size === 1 ? first.holder : { ...first.holder, keywords: withoutDefault };
    const required = isInAll && declarations.every((member) => member.required);
    return { ...first, holder, required, tree: commonTree(declarations, { isInAll }) };
  });
  return { kind: "object", node: { ...node, discriminator: undefined }, members };
}
