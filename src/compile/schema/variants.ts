/** The variants of a union, and the names of their attributes. */
import { type Json, own } from "../../base/json.ts";
import { type Context, textOr } from "../context.ts";
import type { SchemaNode } from "../graph.ts";
import { pascalCase, snakeCase } from "../wasm.ts";
import { attributeName, uniqueName } from "./names.ts";

const POSITIONS = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"];

const SCALAR_NAMES: Record<string, string> = {
  string: "str",
  integer: "integer",
  number: "number",
  boolean: "boolean",
};

/** A variant. A schema with several keys in the discriminator's mapping is one variant for each. */
export interface NamedVariant {
  name: string;
  variant: SchemaNode;
  tag?: string;
}

/** The one value that `node` allows, if there is just one. */
export function fixedValue(node: SchemaNode): Json | undefined {
  const { const: constant, enum: choices } = node.keywords ?? {};
  return constant !== undefined ? constant : Array.isArray(choices) && choices.length === 1 ? choices[0] : undefined;
}

/** The name that the document gives `node`: an override, a component's name or a title. */
export function schemaName(context: Context, node: SchemaNode): string | undefined {
  const override = context.get(node, "name-override");
  if (typeof override === "string") return override;
  // An `allOf` of one member is only another name for it.
  const only = node.members?.length === 1 ? context.graph.nodes[node.members[0]] : undefined;
  const alias = only?.properties?.length === node.properties?.length ? only?.name : undefined;
  return alias ?? node.name ?? only?.name ?? textOr(node.keywords?.title) ?? textOr(node.keywords?.$anchor);
}

/** The name of `node` by its schema or its type. `unnamed` names an inline object or enum. */
function typeName(context: Context, node: SchemaNode, unnamed: (node: SchemaNode) => string, depth = 0): string {
  const named = schemaName(context, node);
  const scalar = SCALAR_NAMES[node.type ?? ""];
  const inner = node.type === "array" ? node.items : node.properties?.length ? undefined : node.additional;
  if (node.type === "array" || inner !== undefined && inner !== false) {
    const kind = node.type !== "array" ? "map" : node.keywords?.format === "set" ? "set" : "array";
    const isTyped = typeof inner === "number" && depth < 4;
    return `${kind}_of_${isTyped ? typeName(context, context.graph.nodes[inner], unnamed, depth + 1) : "any"}`;
  }
  if (scalar && !node.keywords?.enum && !(named && context.settings.terraform.respectTitlesForPrimitiveUnionMembers)) {
    const format = node.keywords?.format;
    return format === "date-time" ? "date_time" : format === "date" ? "date" : scalar;
  }
  if (named) return snakeCase(pascalCase(named));
  return node.type || node.variants ? unnamed(node) : "any";
}

/** The shortest text that a property of `node` is fixed to. */
function constantOf(context: Context, node: SchemaNode): string {
  const constants = (node.properties ?? []).map(({ schema }) => fixedValue(context.graph.nodes[schema]));
  return constants.filter((value) => typeof value === "string").sort((a, b) => a.length - b.length)[0] ?? "";
}

/** The variants of `union`, which stands in the property `hint`. */
export function namedVariants(context: Context, union: SchemaNode, hint: string): NamedVariant[] {
  const renames = context.get(union, "discriminator");
  const stem = context.settings.generation.fixes?.nameResolutionFeb2025 ? schemaName(context, union) ?? hint : "";
  const derived = new Set<string>();
  const variants = (union.variants ?? []).flatMap(({ schema, tags }, position): NamedVariant[] => {
    const variant = context.graph.nodes[schema];
    if (context.get(variant, "ignore")) return [];
    if (tags) return tags.map((tag) => ({ name: attributeName(own(renames, tag) ?? tag), variant, tag }));
    const unnamed = (node: SchemaNode): string => {
      if (!stem) return POSITIONS[position] ?? `variant${position + 1}`;
      const name = snakeCase(pascalCase(`${stem} ${constantOf(context, node)}`));
      derived.add(name);
      return name;
    };
    return [{ name: attributeName(typeName(context, variant, unnamed)), variant }];
  });
  // Of equal derived names each gets a number; of other equal names the first goes without.
  const shared = [...derived].filter((name) => variants.filter((variant) => variant.name === name).length > 1);
  const taken = new Set(shared);
  return variants.map((variant) => ({ ...variant, name: uniqueName(variant.name, taken) }));
}
