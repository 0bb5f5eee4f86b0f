/** The variants of a union, and the names of their attributes. */
import { type Json, own } from "../../base/json.ts";
import { type Context, textOr } from "../context.ts";
import type { SchemaNode } from "../graph.ts";
import { pascalCase, snakeCase } from "../wasm.ts";
import { attributeName, nameOverride, uniqueName } from "./names.ts";
import { isSetSchema } from "./tree.ts";

const POSITIONS = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"];

const SCALAR_NAMES: Record<string, string> = {
  string: "str",
  integer: "integer",
  number: "number",
  boolean: "boolean",
};

/** How many collections deep a name such as `array_of_map_of_str` follows the elements, which may be cyclic. */
const MAX_COLLECTION_DEPTH = 4;

/** A variant. A schema with several keys in the discriminator's mapping is one variant for each. */
export interface NamedVariant {
  name: string;
  variant: SchemaNode;
  tag?: string;
}

/** Names an object or enum that the document gives no name. */
type InlineNamer = (node: SchemaNode) => string;

/** The one value that `node` allows, if there is just one. */
export function fixedValue(node: SchemaNode): Json | undefined {
  const { const: constant, enum: choices } = node.keywords ?? {};
  if (constant !== undefined) return constant;
  return Array.isArray(choices) && choices.length === 1 ? choices[0] : undefined;
}

/** The name that the document gives `node`: an override, a component's name or a title. */
export function schemaName(context: Context, node: SchemaNode): string | undefined {
  const override = nameOverride(context, node);
  if (override !== undefined) return override;
  const onlyMember = node.members?.length === 1 ? context.graph.nodes[node.members[0]] : undefined;
  // An `allOf` that adds no property to its one member is only another name for that member.
  const isAlias = onlyMember?.properties?.length === node.properties?.length;
  if (isAlias && onlyMember?.name !== undefined) return onlyMember.name;
  return node.name ?? onlyMember?.name ?? textOr(node.keywords?.title) ?? textOr(node.keywords?.$anchor);
}

/** The kind and the elements of a schema that is an array, or an object of additional properties alone. */
function collectionOf(node: SchemaNode): { kind: string; elements: SchemaNode["additional"] } | undefined {
  if (node.type === "array") return { kind: isSetSchema(node) ? "set" : "array", elements: node.items };
  if (node.properties?.length) return undefined;
  if (node.additional === undefined || node.additional === false) return undefined;
  return { kind: "map", elements: node.additional };
}

/** The name of a scalar by its type. An enum has none, since several of one type may stand in a union. */
function scalarName({ type, keywords }: SchemaNode): string | undefined {
  const name = SCALAR_NAMES[type ?? ""];
  if (!name || keywords?.enum) return undefined;
  if (keywords?.format === "date-time") return "date_time";
  if (keywords?.format === "date") return "date";
  return name;
}

/** `Every` for `Every-Input` and `Every-Output`, as generators call one model in requests and in responses. */
function withoutMode(context: Context, name: string): string {
  return context.compatibility.simplifiesUnions ? name.replace(/(?<=.)-(Input|Output)$/, "") : name;
}

/** The name of `node` by its type or its schema: `str`, `array_of_book`, `book`. */
function variantName(context: Context, node: SchemaNode, nameInline: InlineNamer, depth = 0): string {
  const documented = schemaName(context, node);
  const collection = collectionOf(node);
  if (collection) {
    const { kind, elements } = collection;
    if (typeof elements !== "number" || depth >= MAX_COLLECTION_DEPTH) return `${kind}_of_any`;
    return `${kind}_of_${variantName(context, context.graph.nodes[elements], nameInline, depth + 1)}`;
  }
  const scalar = scalarName(node);
  const prefersDocumented = documented && context.settings.terraform.respectTitlesForPrimitiveUnionMembers;
  if (scalar && !prefersDocumented) return scalar;
  if (documented) return snakeCase(pascalCase(withoutMode(context, documented)));
  if (node.type || node.variants) return nameInline(node);
  return "any";
}

/** The shortest text that a property of `node` is fixed to, or `""`. */
function shortestConstant(context: Context, node: SchemaNode): string {
  const constants = (node.properties ?? []).map(({ schema }) => fixedValue(context.graph.nodes[schema]));
  const texts = constants.filter((value) => typeof value === "string");
  return texts.sort((a, b) => a.length - b.length)[0] ?? "";
}

/** What the names of inline variants start with, or `""` when they are named by position. */
function inlinePrefix(context: Context, union: SchemaNode, propertyName: string): string {
  if (!context.compatibility.namesVariantsAfterUnion) return "";
  return schemaName(context, union) ?? propertyName;
}

/** Numbers equal names. The first of them goes without a number, unless the name is among `prefixed`. */
function numberEqualNames(variants: NamedVariant[], prefixed: Set<string>): NamedVariant[] {
  const isRepeated = (name: string): boolean => variants.filter((variant) => variant.name === name).length > 1;
  const taken = new Set([...prefixed].filter(isRepeated));
  return variants.map((variant) => ({ ...variant, name: uniqueName(variant.name, taken) }));
}

/** The variants of `union`, the schema of the property `propertyName`, each with a name of its own. */
export function namedVariants(context: Context, union: SchemaNode, propertyName: string): NamedVariant[] {
  const renames = context.get(union, "discriminator");
  const prefix = inlinePrefix(context, union, propertyName);
  const prefixed = new Set<string>();
  const variants = (union.variants ?? []).flatMap(({ schema, tags }, position): NamedVariant[] => {
    const variant = context.graph.nodes[schema];
    if (context.get(variant, "ignore")) return [];
    if (tags) return tags.map((tag) => ({ name: attributeName(own(renames, tag) ?? tag), variant, tag }));
    const nameInline: InlineNamer = (node) => {
      const constant = shortestConstant(context, node);
      if (context.compatibility.simplifiesUnions && constant) return constant;
      if (!prefix) return POSITIONS[position] ?? `variant${position + 1}`;
      const name = snakeCase(pascalCase(`${prefix} ${constant}`));
      prefixed.add(name);
      return name;
    };
    return [{ name: attributeName(variantName(context, variant, nameInline)), variant }];
  });
  return numberEqualNames(variants, prefixed);
}
