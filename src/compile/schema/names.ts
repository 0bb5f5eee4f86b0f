/** Names for attributes. */
import type { Context } from "../context.ts";
import type { SchemaNode } from "../graph.ts";
import { snakeCase } from "../wasm.ts";

/** Terraform gives these a meaning of its own at the root of a resource or data source. */
const RESERVED = new Set(["connection", "count", "depends_on", "for_each", "lifecycle", "provider", "provisioner"]);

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
