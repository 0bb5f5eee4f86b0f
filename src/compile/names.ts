/** Names for attributes and union variants. */
import type { Context } from "./context.ts";
import { textOr } from "./context.ts";
import { pascalCase, snakeCase } from "./core.ts";
import type { SchemaNode } from "./graph.ts";

/** Terraform gives these a meaning of its own at the root of a resource or data source. */
const RESERVED = new Set(["connection", "count", "depends_on", "for_each", "lifecycle", "provider", "provisioner"]);

const POSITIONS = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"];

const SCALAR_NAMES: Record<string, string> = {
  string: "str",
  integer: "integer",
  number: "number",
  boolean: "boolean",
};

/** The snake_case form of `text`, made legal: one that is empty or starts with a digit gets `field_` in front. */
export function attributeName(text: string): string {
  const name = snakeCase(text);
  return /^[a-z]/.test(name) ? name : name ? `field_${name}` : "field";
}

/** `name`, with `_value` appended when Terraform reserves it at the root. */
export function rootName(name: string): string {
  return RESERVED.has(name) ? `${name}_value` : name;
}

/** A dotted path of an annotation, as attribute names from the root. */
export function rootPath(text: string): string[] {
  return text.split(".").map((part, index) => index ? attributeName(part) : rootName(attributeName(part)));
}

/** `name`, or with the first number appended that makes it new. Adds the result to `taken`. */
export function uniqueName(name: string, taken: Set<string>): string {
  let unique = name;
  for (let number = 1; taken.has(unique); number++) unique = `${name}${number}`;
  taken.add(unique);
  return unique;
}

/** The name override that applies to a property or parameter whose schema is `node`. */
export function overriddenName(context: Context, node: SchemaNode): string | undefined {
  const override = context.get(node, "name-override");
  if (typeof override !== "string") return undefined;
  const refines = node.base !== undefined || node.members !== undefined;
  const isLocal = refines ? node.local?.includes(context.key(node, "name-override")) : node.name === undefined;
  return isLocal || !context.settings.generation.fixes?.nameOverrideFeb2026 ? override : undefined;
}

function schemaName(context: Context, node: SchemaNode): string | undefined {
  const override = context.get(node, "name-override");
  if (typeof override === "string") return override;
  const only = node.members?.length === 1 ? context.graph.nodes[node.members[0]].name : undefined;
  return node.name ?? only ?? textOr(node.keywords?.title) ?? textOr(node.keywords?.$anchor);
}

function typeName(context: Context, node: SchemaNode, position: number, depth = 0): string {
  const named = schemaName(context, node);
  const scalar = SCALAR_NAMES[node.type ?? ""];
  const inner = node.type === "array" ? node.items : node.properties?.length ? undefined : node.additional;
  if (node.type === "array" || inner !== undefined && inner !== false) {
    const kind = node.type !== "array" ? "map" : node.keywords?.format === "set" ? "set" : "array";
    const isTyped = typeof inner === "number" && depth < 4;
    return `${kind}_of_${isTyped ? typeName(context, context.graph.nodes[inner], position, depth + 1) : "any"}`;
  }
  if (scalar && !node.keywords?.enum && !(named && context.settings.terraform.respectTitlesForPrimitiveUnionMembers)) {
    const format = node.keywords?.format;
    return format === "date-time" ? "date_time" : format === "date" ? "date" : scalar;
  }
  if (named) return snakeCase(pascalCase(named));
  return node.type || node.variants ? POSITIONS[position] ?? `variant${position + 1}` : "any";
}

/** The attribute name of the variant `node`, at `position` in `union`, with `tag` as its first mapping key. */
export function variantName(
  context: Context,
  union: SchemaNode,
  node: SchemaNode,
  position: number,
  tag: string | undefined,
): string {
  if (tag === undefined) return attributeName(typeName(context, node, position));
  const renames = context.get(union, "discriminator") ?? {};
  return attributeName(Object.hasOwn(renames, tag) ? renames[tag] : tag);
}
