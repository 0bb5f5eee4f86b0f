/** Carries the document's examples over to attributes, for sample configuration. */
import { isJsonObject, type Json, type JsonObject, own } from "../../base/json.ts";
import { attributeAt, isCollection, isConfigurable, type Type } from "../../model/attribute.ts";
import type { Member, Tree } from "../schema/tree.ts";
import { type ExpandedStep, inputsOf } from "../steps/expand.ts";

/** An example that is longer as JSON is no help in a sample. */
const MAX_LENGTH = 400;

function exampleOf({ example, examples }: JsonObject = {}): Json | undefined {
  const named = isJsonObject(examples) ? Object.values(examples)[0] : undefined;
  return example ?? (Array.isArray(examples) ? examples[0] : isJsonObject(named) ? named.value : undefined);
}

function visit(tree: Tree, type: Type, example: Json | undefined): void {
  if (tree.items) {
    const first = Array.isArray(example) || isJsonObject(example) ? Object.values(example)[0] : undefined;
    const element = tree.kind !== "single" && isCollection(type) ? type.element : type;
    return visit(tree.items, element, first ?? exampleOf(tree.items.node.keywords));
  }
  for (const member of tree.members) {
    place(member, type, member.role === "field" && isJsonObject(example) ? own(example, member.wire) : undefined);
  }
}

function place(member: Member, holder: Type, inherited: Json | undefined): void {
  if (member.dropped || member.match) return;
  const { tree } = member;
  const listed = tree.kind === "array" ? exampleOf(tree.items?.node.keywords) : undefined;
  const example = exampleOf(member.holder.keywords) ?? inherited ?? (listed === undefined ? undefined : [listed]);
  if (member.flattened) return visit(tree, holder, example);
  const attribute = attributeAt(holder, [member.name]);
  if (!attribute || !isConfigurable(attribute) || attribute.secret) return;
  const { members } = tree.items ?? tree;
  if (members.length) return visit(tree, attribute.type, example);
  if (example !== undefined && JSON.stringify(example).length <= MAX_LENGTH) attribute.example ??= example;
}

/** Gives the attributes of `root` the examples of what `exchanges` send. A secret gets none. */
export function addExamples(root: Type, exchanges: ExpandedStep[]): void {
  for (const exchange of exchanges) {
    const { request } = exchange;
    for (const member of inputsOf(exchange)) {
      place(member, root, member === request?.body ? exampleOf(request.source) : undefined);
    }
  }
}
