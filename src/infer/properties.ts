/** The plain questions that inference asks of a schema. */
import type { Context } from "../compile/context.ts";
import type { SchemaNode } from "../compile/graph.ts";
import { snakeCase } from "../compile/wasm.ts";
import { ID } from "../model/identifier.ts";

/** A property of a schema. */
export interface Property {
  /** Its name in JSON. */
  wire: string;
  /** The name of its attribute, in snake case. */
  name: string;
  node: SchemaNode;
}

/** The properties of `node`, in document order. */
export function propertiesOf(context: Context, node: SchemaNode | undefined): Property[] {
  return (node?.properties ?? []).map(({ name, schema }) => ({
    wire: name,
    name: snakeCase(name),
    node: context.graph.nodes[schema],
  }));
}

/** The variants of `node`, if it is a union. */
export function variantsOf(context: Context, node: SchemaNode | undefined): SchemaNode[] {
  return (node?.variants ?? []).map(({ schema }) => context.graph.nodes[schema]);
}

/** The schema of the items of `node`, if it is an array that declares one. */
export function itemsOf(context: Context, node: SchemaNode): SchemaNode | undefined {
  if (node.type !== "array" || node.items === undefined) return undefined;
  return context.graph.nodes[node.items];
}

/** Whether one of `properties` gives the attribute `name`. */
export function hasProperty(properties: Property[], name: string): boolean {
  return properties.some((property) => property.name === name);
}

/** Whether `node` has an `id`, the surest sign of an object that the API manages. */
export function hasId(context: Context, node: SchemaNode): boolean {
  return hasProperty(propertiesOf(context, node), ID);
}

/** Whether `node` has properties, of its own or in a variant. */
export function isRecord(context: Context, node: SchemaNode): boolean {
  return [node, ...variantsOf(context, node)].some(({ properties = [] }) => properties.length > 0);
}

/** Whether a value of `node` can stand in a segment of a path. One without a type is taken to. */
export function canBeKey(node: SchemaNode): boolean {
  return node.type !== "object" && node.type !== "array" && node.type !== "boolean";
}
