/**
 * Documents describe one value differently in requests and in responses. Taken at their word, those become separate
 * attributes, and drift goes unseen. This changes the trees until they agree.
 */
import { isAnyIdentifier } from "../../model/identifier.ts";
import { type Context, textOr } from "../context.ts";
import { flatUnion, isUnionOfObjects } from "../schema/flat_union.ts";
import { oneScalar, simpleUnion } from "../schema/simple_union.ts";
import { become, inPlaceOf, isObjectOrUnion, isScalarTree, leaf, type Tree } from "../schema/tree.ts";
import { familyOf } from "./family.ts";
import { spreadOverVariants } from "./flat_update.ts";
import { pickedTree, propertyHolding, type Written } from "./references.ts";
import { pairVariants } from "./variant_pairs.ts";

const ORDER_MATTERS = /order|priorit|preceden|sequence|rank/i;

/** The trees of one attribute, or of its elements. */
export interface Sides extends Omit<Written, "tree"> {
  /** Those of requests. The first is the one that users configure. */
  sent: Tree[];
  returned: Tree[];
}

function alternativesOf(tree: Tree): Tree[] {
  if (tree.kind === "union") return tree.members.flatMap((variant) => alternativesOf(variant.tree));
  return tree.alternatives ?? [tree];
}

/** Whether `tree` is JSON text only because the document says nothing of its type. */
function isUntyped(context: Context, { kind, cyclic, takesText, node }: Tree): boolean {
  if (kind !== "json" || cyclic || takesText || node.type || node.variants) return false;
  return context.get(node, "type-override") === undefined;
}

/** `tree` without its rules, if it is a scalar or a list of them. Those of a response say nothing of a request. */
function bareType(tree: Tree): Tree | undefined {
  const node = { at: tree.node.at, type: tree.node.type };
  if (isScalarTree(tree)) return leaf(tree.kind, node);
  const items = tree.kind === "array" && tree.items && bareType(tree.items);
  return items ? { ...leaf("array", node), items } : undefined;
}

/** An input without a type takes that of the other requests and responses. */
export function typeUntypedInputs(context: Context, { sent, returned }: Sides): void {
  const typed = [...returned, ...sent].find((tree) => !isUntyped(context, tree));
  for (const tree of sent.filter((one) => isUntyped(context, one))) {
    const type = typed && bareType(typed);
    if (type) become(tree, { ...inPlaceOf(tree.node, type), wasJsonText: true });
  }
}

/** A response that is a map of anything says nothing against the object that was sent, and is read with its type. */
function untypeFreeFormOutputs({ sent: [written], returned }: Sides): void {
  if (!isObjectOrUnion(written)) return;
  for (const tree of returned.filter(({ kind, items }) => kind === "map" && items?.kind === "json")) {
    become(tree, inPlaceOf(tree.node, leaf("json", { at: tree.node.at })));
  }
}

/** Leaves of each of `trees` only the alternatives that pass `test`, where those are scalars of one type. */
function narrow(trees: Tree[], test: (alternative: Tree) => boolean): void {
  for (const tree of trees.filter((one) => !isScalarTree(one))) {
    const kept = alternativesOf(tree).filter(test);
    const scalar = kept.length > 0 ? oneScalar(tree.node, kept) : undefined;
    if (scalar) become(tree, scalar);
  }
}

/** What is sent as a number or a string, and always comes back as a number, is a number. */
function narrowToReturnedScalar({ sent, returned }: Sides): void {
  const scalar = returned.length > 0 ? oneScalar(returned[0].node, returned) : undefined;
  if (!scalar) return;
  narrow(sent, (alternative) => oneScalar(scalar.node, [scalar, alternative]) !== undefined);
}

/** The object that a response has in place of a scalar. It may also have the scalar itself, until it is expanded. */
function objectIn(returned: Tree): Tree | undefined {
  const objects = alternativesOf(returned).filter((tree) => !isScalarTree(tree));
  if (objects.length === 0 || objects.some(({ kind }) => kind !== "object")) return undefined;
  if (objects.length === 1) return { ...objects[0], node: returned.node };
  const variants = objects.map((tree) => ({ role: "variant" as const, wire: "", name: "", tree, holder: tree.node }));
  return flatUnion({ kind: "union", node: returned.node, members: variants });
}

/** What may be sent as an id or a word, and comes back as an object that holds it, is that id or word. */
function narrowToReference(context: Context, { sent, returned, holder, name }: Sides): void {
  // Where an object or a scalar comes back as it was sent, users have a real choice.
  const hasChoice = (tree: Tree): boolean => alternativesOf(tree).some(isScalarTree) && objectIn(tree) !== undefined;
  if (hasChoice(sent[0]) && returned.every(hasChoice)) return;

  const scalars = isScalarTree(sent[0]) ? [sent[0]] : alternativesOf(sent[0]).filter(isScalarTree);
  const objects = returned.flatMap((tree) => objectIn(tree) ?? []);
  const orObject = objectIn(sent[0]) !== undefined;
  const candidates = scalars.map((tree): Written => ({ tree, holder, name, orObject }));
  const written = candidates.find((one) => objects.some((object) => propertyHolding(context, one, object)));
  if (!written) return;
  for (const tree of returned) {
    const object = objectIn(tree);
    const property = object && propertyHolding(context, written, object);
    if (property) become(tree, pickedTree(object, property));
  }
  narrow(sent, ({ kind }) => kind === written.tree.kind);
}

/** What may be sent in several forms, and always comes back in one of them, has that form. */
function narrowToReturnedForm({ sent, returned: [first, ...others] }: Sides): void {
  if (!first || !["object", "array", "map"].includes(first.kind)) return;
  if (others.some(({ kind }) => kind !== first.kind)) return;
  for (const union of sent.filter(({ kind, node }) => kind === "union" && !node.discriminator)) {
    const kept = union.members.filter(({ tree }) => familyOf(tree) === familyOf(first));
    if (kept.length > 0 && kept.length < union.members.length) become(union, simpleUnion(union.node, kept));
  }
}

/** Whether `object` has a property of a variant of `union`. A response such as `{ id }` fits either form. */
function showsVariants(object: Tree, union: Tree): boolean {
  if (object.kind !== "object") return false;
  const wires = union.members.flatMap(({ tree }) => tree.members).map(({ wire }) => wire);
  return object.members.some(({ wire, name, dropped }) => !dropped && !isAnyIdentifier(name) && wires.includes(wire));
}

/** Makes unions of objects agree with each other, and with the plain objects that stand in their place. */
export function alignUnions({ sent, returned }: Pick<Sides, "sent" | "returned">): void {
  const [written, ...later] = sent;
  const unions = [...sent, ...returned].filter(isUnionOfObjects);
  const isWrittenFlat = unions.some((union) => showsVariants(written, union));
  const isReadFlat = isUnionOfObjects(written) && !returned.some(({ kind }) => kind === "union") &&
    returned.some((tree) => showsVariants(tree, written));
  // No variant could be read back, or none be chosen.
  if (isWrittenFlat || isReadFlat) {
    for (const union of unions) become(union, flatUnion(union));
    return;
  }
  if (written.kind !== "union") return;
  const others = [...later, ...returned].filter(({ kind }) => kind === "union");
  pairVariants(written, others);
  if (!isUnionOfObjects(written)) return;
  for (const flat of later.filter((tree) => showsVariants(tree, written))) {
    become(flat, spreadOverVariants(flat, { written, returned }));
  }
}

/** Whether the attribute holds the ids of other objects, which servers return in an order of their own. */
function isRelation({ sent: [written], returned, holder, name }: Sides): boolean {
  if (written.kind !== "array" || written.node.keywords?.format !== undefined) return false;
  if (ORDER_MATTERS.test(`${name} ${textOr(holder.keywords?.description) ?? ""}`)) return false;
  return returned.some(({ items }) => items?.picks !== undefined);
}

/** Changes the trees of one attribute, and of its elements, so that what is read can be compared with what is sent. */
export function align(context: Context, sides: Sides): void {
  const { sent, returned } = sides;
  if (sent.length === 0) return;
  typeUntypedInputs(context, sides);
  untypeFreeFormOutputs(sides);
  narrowToReturnedScalar(sides);
  narrowToReference(context, sides);
  narrowToReturnedForm(sides);
  alignUnions(sides);
  const itemsOf = (trees: Tree[]): Tree[] => trees.flatMap(({ kind, items }) => kind === sent[0].kind && items || []);
  align(context, { ...sides, sent: itemsOf(sent), returned: itemsOf(returned) });
  if (isRelation(sides)) sent[0].node = { ...sent[0].node, keywords: { ...sent[0].node.keywords, format: "set" } };
}
