/**
 * Which objects in the body of an update only refer to other objects, as `{"name": "red"}` does to a tag. A server may
 * look one up by every field that it is given, so a reference is sent without what the server filled in.
 *
 * A wrong yes would drop values that the resource owns, whereas a wrong no costs one refused request. So every sign
 * has to agree.
 */
import { namesAnObject } from "../../model/identifier.ts";
import type { Mapping } from "../../model/mapping.ts";
import type { Context } from "../context.ts";
import { pathPattern } from "../path_template.ts";
import { isObjectOrUnion, type Member, type Tree } from "../schema/tree.ts";
import { snakeCase } from "../wasm.ts";
import { type Collection, collectionsOf, nounOf, schemaNames } from "./collections.ts";

/** The words by which the name of a schema says that it is the short form of an object. */
const SHORT_FORM = ["nested", "brief", "ref", "reference"];

/** The words that only say in which request a schema is used. */
const USAGE = ["request", "input", "writable", "patched"];

/** What `tree` holds, inside any collections. */
function elementOf(tree: Tree): Tree {
  return tree.items ? elementOf(tree.items) : tree;
}

/** The objects that `element` may be. */
function objectsOf(element: Tree): Tree[] {
  if (element.kind === "union") return element.members.flatMap(({ tree }) => objectsOf(tree));
  return element.kind === "object" ? [element] : [];
}

function wordsOf(name: string): string[] {
  return snakeCase(name).split("_");
}

/** `tag` for `NestedTagRequest`. */
function nounOfSchema(name: string): string {
  return nounOf(wordsOf(name).filter((word) => !SHORT_FORM.includes(word) && !USAGE.includes(word)).join("_"));
}

/** Whether the objects of `collection` exist apart from the one that is updated at `updated`, and within its reach. */
function isIndependent({ pattern, noun, properties }: Collection, updated: string): boolean {
  if (`${pattern}/`.startsWith(`${updated}/`)) return false;
  // The resource is or lies in such an object, by whichever path the document reaches it.
  if (updated.split("/").slice(0, -1).map(nounOf).includes(noun)) return false;
  // What lies under a parent is out of reach, unless that is our parent too.
  const parents = pattern.slice(0, pattern.lastIndexOf("}") + 1);
  if (!updated.startsWith(parents)) return false;
  const addressed = updated.slice(0, updated.lastIndexOf("}") + 1);
  // An update such as `/crates/{}/settings` is one of the crate, whose own collections these are.
  if (parents !== "" && parents === addressed) return false;
  // An object that names its owner is a child, even if it has a URL of its own.
  const owner = nounOf(addressed.split("/").findLast((segment) => segment !== "{}") ?? "");
  return !properties.has(owner) && !properties.has(`${owner}_id`);
}

/** Whether `object` can pick out one of `collection`, and has nothing of its own, as a `quantity` would be. */
function selectsFrom({ properties }: Collection, object: Tree): boolean {
  const names = object.members.filter(({ role, dropped }) => role === "field" && !dropped)
    .map(({ wire }) => snakeCase(wire));
  if (!names.some(namesAnObject)) return false;
  return properties.size === 0 || names.every((name) => properties.has(name));
}

function isRecognised(context: Context, member: Member, object: Tree, updatePath: string): boolean {
  const schemas = schemaNames(context, object.node);
  const isShortForm = schemas.flatMap(wordsOf).some((word) => SHORT_FORM.includes(word));
  // A single object is far more often a part than a reference, so its schema has to say so.
  if (member.tree.kind !== "array" && !isShortForm) return false;

  const noun = nounOf(member.wire || member.name);
  const nouns = [noun, ...schemas.map(nounOfSchema)];
  const isMeant = (collection: Collection): boolean => {
    if (nouns.includes(collection.noun)) return true;
    if (schemas.some((name) => collection.schemas.has(name))) return true;
    // As `default_tags` are tags. That is a weaker sign, so the properties must be there to confirm it.
    return noun.endsWith(`_${collection.noun}`) && collection.properties.size > 0;
  };
  const updated = pathPattern(updatePath);
  return collectionsOf(context).some((one) => isMeant(one) && isIndependent(one, updated) && selectsFrom(one, object));
}

/** Whether the objects that `member` holds are references, in the body of the update at `updatePath`. */
export function holdsReferences(context: Context, member: Member, updatePath: string | undefined): boolean {
  const element = elementOf(member.tree);
  const stated = context.get(member.holder, "reference") ?? context.get(element.node, "reference");
  const objects = objectsOf(element);
  if (stated && !isObjectOrUnion(element)) {
    const holder = context.get(member.holder, "reference") ? member.holder : element.node;
    context.warn(
      context.origin(holder, "reference"),
      `"${member.name}" holds no objects with declared properties, so x-specform-reference has no effect.`,
      "Put it on a property that is an object, or a list or map of objects.",
    );
  }
  if (stated !== undefined) return stated;
  if (updatePath === undefined || objects.length === 0) return false;
  return objects.every((object) => isRecognised(context, member, object, updatePath));
}

/** Flags the outermost objects in `mapping` as references. */
export function markReferences(mapping: Mapping): void {
  if (mapping.kind === "object") mapping.reference = true;
  if ("items" in mapping) markReferences(mapping.items);
  if (mapping.kind !== "union") return;
  for (const variant of mapping.variants) markReferences(variant.mapping);
}
