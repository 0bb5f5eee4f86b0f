/** The tree of a `oneOf`, an `anyOf` or a list of types. */
import { type Json, tryParseJson } from "../../base/json.ts";
import { isNumeric, numberText } from "../../base/number.ts";
import type { Context } from "../context.ts";
import type { SchemaNode } from "../graph.ts";
import { makeObject } from "./forms.ts";
import { attributeName, overriddenName } from "./names.ts";
import { simpleUnion } from "./simple_union.ts";
import { inPlaceOf, isObjectOrUnion, leaf, type Member, type Tree } from "./tree.ts";
import { fixedValue, namedVariants } from "./variants.ts";

/** Configuration chooses a variant by setting it, which it cannot do to a constant. So that becomes an enum of one. */
export function constantAsEnum({ node, value = null }: Tree): Tree {
  const asEnum = { ...node, keywords: { ...node.keywords, enum: [value] } };
  const type = typeof value;
  const isScalar = type === "string" || type === "number" || type === "boolean";
  return leaf(isScalar ? type : "json", asEnum);
}

/** The discriminator value of a variant that the mapping does not list. */
function impliedTag(variant: Member, discriminator: Member | undefined): string | undefined {
  const fixed = discriminator && fixedValue(discriminator.tree.node);
  // OpenAPI's default is the name of the schema.
  return asTag(fixed) ?? variant.tree.node.name;
}

/** The tag of a discriminator that is fixed to `value`. Tags are text, as the keys of a `mapping` are. */
export function asTag(value: Json | undefined): string | undefined {
  if (typeof value === "string" || typeof value === "boolean") return String(value);
  return isNumeric(value) ? numberText(value) : undefined;
}

/** The tree of `discriminator` as a constant: `tag`, in the type that the discriminator declares. */
function tagConstant({ node }: Tree, tag: string): Tree {
  const parsed = tryParseJson(tag);
  const fixed = fixedValue(node);
  const isNumber = node.type === "integer" || node.type === "number" || isNumeric(fixed);
  const isBoolean = node.type === "boolean" || typeof fixed === "boolean";
  const isOfType = (isNumber && isNumeric(parsed)) || (isBoolean && typeof parsed === "boolean");
  return { ...leaf("const", node), value: isOfType ? parsed : tag };
}

/** Gives `variant` its value of the discriminator `property`. `mappedTag` is its key in the mapping, if it has one. */
function tagVariant(context: Context, variant: Member, property: string, mappedTag: string | undefined): void {
  // In a map, the discriminator would come back as an entry that nobody configured.
  if (variant.tree.isImpliedMap) makeObject(variant.tree);
  variant.tree.isTagged = true;
  const discriminator = variant.tree.members.find(({ wire }) => wire === property);
  const tag = mappedTag ?? impliedTag(variant, discriminator);
  if (tag === undefined) return;
  variant.tags = [tag];
  if (discriminator && context.settings.terraform.preApplyUnionDiscriminators) {
    discriminator.tree = tagConstant(discriminator.tree, tag);
  }
}

/** A property that is renamed beside the union is renamed in each variant that declares it again. */
function renameSharedProperties(context: Context, union: SchemaNode, variants: Member[]): void {
  for (const { name: wire, schema } of union.properties ?? []) {
    const override = overriddenName(context, context.graph.nodes[schema]);
    if (!override) continue;
    for (const property of variants.flatMap(({ tree }) => tree.members)) {
      if (property.wire === wire) property.name = attributeName(override);
    }
  }
}

/** The only variant of a union with a discriminator, which then always has the same value. */
function onlyTaggedVariant(union: SchemaNode, discriminator: string, { tree, tags }: Member): Tree {
  if (!tags || tree.kind !== "object") return inPlaceOf(union, tree);
  const declared = tree.members.find(({ wire }) => wire === discriminator);
  const constant = tagConstant(declared?.tree ?? leaf("string", { at: union.at }), tags[0]);
  const tag: Member = {
    role: "field",
    wire: discriminator,
    name: discriminator,
    tree: constant,
    holder: constant.node,
  };
  return inPlaceOf(union, { ...tree, members: [tag, ...tree.members.filter((member) => member !== declared)] });
}

/** The tree of `union`, the schema of the property `propertyName`. `expand` gives the tree of one variant. */
export function unionTree(
  context: Context,
  union: SchemaNode,
  propertyName: string,
  expand: (variant: SchemaNode) => Tree,
): Tree {
  const variants = namedVariants(context, union, propertyName).map(({ name, variant, tag }) => {
    const expanded = expand(variant);
    const tree = expanded.kind === "const" ? constantAsEnum(expanded) : expanded;
    const member: Member = { role: "variant", wire: "", name, holder: variant, tree };
    if (union.discriminator) tagVariant(context, member, union.discriminator, tag);
    return member;
  });
  renameSharedProperties(context, union, variants);
  if (context.compatibility.simplifiesUnions) {
    if (!union.discriminator) return simpleUnion(union, variants);
    // A parent gains children without a change to its own schema, so it stays a union.
    if (variants.length === 1 && !union.family) return onlyTaggedVariant(union, union.discriminator, variants[0]);
  }
  // One scalar or collection leaves nothing to choose.
  const only = variants.length === 1 ? variants[0].tree : undefined;
  if (only && !isObjectOrUnion(only) && !only.wasObject) return inPlaceOf(union, only);
  return { kind: "union", node: union, members: variants };
}
