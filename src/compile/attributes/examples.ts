/** Carries the document's examples and text formats over to attributes, for sample configuration. */
import { firstElement, isJsonObject, type Json, type JsonObject, own } from "../../base/json.ts";
import { attributeAt, isConfigurable, type Type } from "../../model/attribute.ts";
import type { Member, Tree } from "../schema/tree.ts";
import type { ExpandedStep } from "../steps/expand.ts";
import { itemType } from "../steps/mapping.ts";

/** An example that is longer as JSON is no help in a sample. */
const MAX_LENGTH = 400;

/** An update needs a second value, and a set may need a few more. */
const KNOWN_VALUES = 4;

/** The `example`, else the first of `examples`: a list in a schema, and a map of example objects elsewhere. */
function exampleIn({ example, examples }: JsonObject = {}): Json | undefined {
  if (example !== undefined && example !== null) return example;
  if (Array.isArray(examples)) return examples[0];
  if (!isJsonObject(examples)) return undefined;
  const [first] = Object.values(examples);
  return isJsonObject(first) ? first.value : undefined;
}

/** A list of the one example that the items of an array have. */
function exampleFromItems({ kind, items }: Tree): Json | undefined {
  if (kind !== "array") return undefined;
  const item = exampleIn(items?.node.keywords);
  return item === undefined ? undefined : [item];
}

/** The `format` of the text in `tree`, through any collections. */
function textFormatOf(tree: Tree): string | undefined {
  if (tree.items) return textFormatOf(tree.items);
  if (tree.kind !== "string") return undefined;
  const format = tree.node.keywords?.format;
  if (typeof format === "string") return format;
  return tree.alternatives?.map(textFormatOf).find((one) => one !== undefined);
}

/** The first values of the `enum` of the text in `tree`, through any collections, where `type` does not enforce them. */
function knownValuesOf(tree: Tree, type: Type): string[] {
  if (tree.items) return knownValuesOf(tree.items, itemType(tree, type));
  const listed = tree.node.keywords?.enum;
  if (tree.kind !== "string" || !Array.isArray(listed) || type.rules?.enum) return [];
  return listed.filter((value) => typeof value === "string").slice(0, KNOWN_VALUES);
}

/** Hands the parts of `example` to the members of `tree`, whose attributes are in `type`. */
function addToMembers(tree: Tree, type: Type, example: Json | undefined): void {
  if (tree.items) {
    addToMembers(tree.items, itemType(tree, type), firstElement(example) ?? exampleIn(tree.items.node.keywords));
    return;
  }
  for (const member of tree.members) {
    const part = member.role === "field" && isJsonObject(example) ? own(example, member.wire) : undefined;
    addToMember(member, type, part);
    addTag(member, type, tree.node.discriminator);
  }
}

/** Any other text than its tag in the discriminator of `variant` would make it another variant, or none. */
function addTag(variant: Member, union: Type, discriminator: string | undefined): void {
  const field = variant.tree.members.find(({ role, wire }) => role === "field" && wire === discriminator);
  const attribute = field && attributeAt(union, [variant.name, field.name]);
  if (!variant.tags?.length || !attribute || !isConfigurable(attribute)) return;
  if (attribute.type.kind === "string" && !attribute.type.rules?.enum) {
    attribute.knownValues ??= variant.tags.slice(0, 1);
  }
}

/** Gives the attribute of `member` in `parent` its example. `inherited` is its part of an example further out. */
function addToMember(member: Member, parent: Type, inherited: Json | undefined): void {
  if (member.dropped || member.match) return;
  const { tree } = member;
  const example = exampleIn(member.holder.keywords) ?? inherited ?? exampleFromItems(tree);
  if (member.flattened) {
    addToMembers(tree, parent, example);
    return;
  }
  const attribute = attributeAt(parent, [member.name]);
  if (!attribute || !isConfigurable(attribute)) return;
  const textFormat = textFormatOf(tree);
  if (textFormat !== undefined) attribute.textFormat ??= textFormat;
  if (attribute.secret) return;
  const knownValues = knownValuesOf(tree, attribute.type);
  if (knownValues.length > 0) attribute.knownValues ??= knownValues;
  const hasNestedAttributes = (tree.items ?? tree).members.length > 0;
  if (hasNestedAttributes) {
    addToMembers(tree, attribute.type, example);
    return;
  }
  if (example !== undefined && JSON.stringify(example).length <= MAX_LENGTH) attribute.example ??= example;
}

/** Gives the attributes of `root` the examples of what `steps` send. A secret gets none. */
export function addExamples(root: Type, steps: ExpandedStep[]): void {
  for (const { parameters, request } of steps) {
    for (const parameter of parameters) addToMember(parameter, root, undefined);
    if (request) addToMember(request.member, root, exampleIn(request.source));
  }
}
