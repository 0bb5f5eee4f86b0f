/** Names for attributes. */
import type { Context, Holder } from "../context.ts";
import type { SchemaNode } from "../graph.ts";
import { snakeCase } from "../wasm.ts";

/** Terraform gives these a meaning of its own at the root of a resource or data source. */
const RESERVED = new Set(["connection", "count", "depends_on", "for_each", "lifecycle", "provider", "provisioner"]);

/** The snake_case form of `text`, made legal: one that is empty or starts with a digit gets `field_` in front. */
export function attributeName(text: string): string {
  const name = snakeCase(text);
  if (name === "") return "field";
  return /^[a-z]/.test(name) ? name : `field_${name}`;
}

/** `name`, with `_value` appended when Terraform reserves it at the root. */
export function rootName(name: string): string {
  return RESERVED.has(name) ? `${name}_value` : name;
}

/** A dotted path of an annotation, as attribute names from the root. */
export function rootPath(text: string): string[] {
  const [first, ...rest] = text.split(".").map(attributeName);
  return [rootName(first), ...rest];
}

/** A path of an annotation such as `../ownerId`, as attribute names and `..`. */
export function relativePath(text: string): string[] {
  const parts = text.split("/").filter((part) => part !== "" && part !== ".");
  return parts.map((part) => part === ".." ? part : attributeName(part));
}

/** `name`, or with the first number appended that makes it new. Adds the result to `taken`. */
export function uniqueName(name: string, taken: Set<string>): string {
  let unique = name;
  for (let number = 1; taken.has(unique); number++) unique = `${name}${number}`;
  taken.add(unique);
  return unique;
}

/** The name that `holder` is given in place of its own. The list form of the annotation renames only SDK methods. */
export function nameOverride(context: Context, holder: Holder): string | undefined {
  const override = context.get(holder, "name-override");
  return typeof override === "string" ? override : undefined;
}

/** Whether the name override of `node` is written on the property itself, and not on a schema that it refers to. */
function hasLocalOverride(context: Context, node: SchemaNode): boolean {
  const refinesAnother = node.base !== undefined || node.members !== undefined;
  if (refinesAnother) return node.local?.includes(context.key(node, "name-override")) ?? false;
  // A schema with a name is a component, which the property only refers to.
  return node.name === undefined;
}

/** The name override that applies to a property or parameter whose schema is `node`. */
export function overriddenName(context: Context, node: SchemaNode): string | undefined {
  const override = nameOverride(context, node);
  if (context.compatibility.keepsNameOverridesLocal && !hasLocalOverride(context, node)) return undefined;
  return override;
}
