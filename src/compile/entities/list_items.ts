/** Finds a resource's objects in the response of a list. It walks the graph, and expands no schema. */
import { ID } from "../../model/identifier.ts";
import type { Field, Mapping } from "../../model/mapping.ts";
import { rootFields } from "../../model/step.ts";
import { listOf } from "../annotation_schemas.ts";
import type { Entity } from "../annotations/entities.ts";
import type { Context } from "../context.ts";
import type { SchemaNode } from "../graph.ts";

/** How many objects may stand around the array, and around the entity within an item. */
const MAX_DEPTH = 2;

/** What to look for. */
export interface ItemSearch {
  context: Context;
  entity: Entity;
  /** The mapping of the resource's read response. An item is mapped by a part of it. */
  read: Mapping;
  /** The root attributes that are taken if the items have them. */
  wanted: string[];
  /** Those of them that every item must give. */
  required: string[];
  /** Only items whose schema is the entity's will do. */
  needsEntitySchema: boolean;
  /** The property that the pagination names as holding the results. */
  pagedProperty?: string;
}

/** One way from a schema down to objects that have the required attributes. */
interface Candidate {
  mapping: Mapping;
  /** The objects' schema is marked as the entity, or is one that its requests send. */
  hasEntitySchema: boolean;
  /** How many objects stand around the array. */
  depth: number;
  /** The property that holds the array. */
  arrayProperty?: string;
}

/** The root attributes that `mapping` gives values. */
export function mappedAttributes(mapping: Mapping): string[] {
  return rootFields({ mapping }).map(({ path }) => path[0]);
}

/** The properties of `node` and of its variants. */
function propertiesOf(context: Context, node: SchemaNode): [wire: string, schema: SchemaNode][] {
  const variants = (node.variants ?? []).map(({ schema }) => context.schema(schema, node.at));
  const properties = [node, ...variants].flatMap((object) => object.properties ?? []);
  return properties.map(({ name, schema }) => [name, context.schema(schema, node.at)]);
}

function transformOf(context: Context, node: SchemaNode): string | undefined {
  return context.get(node, "transform-from-api")?.jq;
}

function isEntitySchema({ context, entity }: ItemSearch, node: SchemaNode): boolean {
  return listOf(context.get(node, "entity")).includes(entity.name) || entity.schemas.has(node.name ?? "");
}

/** The part of `mapping` that gives wanted attributes and that `node` has too. */
function prune(search: ItemSearch, mapping: Mapping, node: SchemaNode): Mapping | undefined {
  if (mapping.kind !== "object") return undefined;
  const declared = new Map(propertiesOf(search.context, node));
  const fields = mapping.fields.flatMap((field): Field[] => {
    const schema = declared.get(field.wire);
    if (!schema) return [];
    if (field.attribute !== undefined) return search.wanted.includes(field.attribute) ? [field] : [];
    const flattened = prune(search, field.mapping, schema);
    return flattened ? [{ wire: field.wire, mapping: flattened }] : [];
  });
  if (fields.length === 0) return undefined;
  return { kind: "object", fields, jq: transformOf(search.context, node) };
}

/** `mapping`, then each object that is flattened into it. An item may lack the wrappers that the read response has. */
function levelsOf(mapping: Mapping): Mapping[] {
  if (mapping.kind === "single") return levelsOf(mapping.items);
  if (mapping.kind !== "object") return [];
  const flattened = mapping.fields.filter(({ attribute }) => attribute === undefined);
  return [mapping, ...flattened.flatMap((field) => levelsOf(field.mapping))];
}

/** The mapping that takes the wanted attributes from `node`, if it has the required ones. */
function objectMapping(search: ItemSearch, node: SchemaNode): Mapping | undefined {
  for (const level of levelsOf(search.read)) {
    const mapping = prune(search, level, node);
    if (!mapping) continue;
    const mapped = mappedAttributes(mapping);
    if (search.required.every((name) => mapped.includes(name))) return mapping;
  }
  return undefined;
}

/** The mapping of the object `node` that reads only its property `wire`. */
function throughProperty(context: Context, node: SchemaNode, wire: string, mapping: Mapping): Mapping {
  return { kind: "object", fields: [{ wire, mapping }], jq: transformOf(context, node) };
}

/** The ways to the entity from `node`, which lies `depth` objects deep in an item. */
function findInItem(search: ItemSearch, node: SchemaNode, depth: number): Omit<Candidate, "depth">[] {
  if (node.type === "array") return [];
  const hasEntitySchema = isEntitySchema(search, node);
  // Below an item, another schema with an id is more likely its owner than the entity.
  const mayBeEntity = hasEntitySchema || depth === 0;
  const mapping = mayBeEntity ? objectMapping(search, node) : undefined;
  if (mapping) return [{ mapping, hasEntitySchema }];
  if (depth >= MAX_DEPTH) return [];
  return propertiesOf(search.context, node).flatMap(([wire, schema]) =>
    findInItem(search, schema, depth + 1).map((found) => ({
      ...found,
      mapping: throughProperty(search.context, node, wire, found.mapping),
    }))
  );
}

/** The ways to an array of the entity from `node`, which lies `depth` objects deep in the response. */
function findArrays(search: ItemSearch, node: SchemaNode, depth: number): Candidate[] {
  const { context } = search;
  if (node.type === "array") {
    return findInItem(search, context.schema(node.items, node.at), 0).map(({ mapping, hasEntitySchema }) => ({
      mapping: { kind: "single", items: mapping, jq: transformOf(context, node) },
      hasEntitySchema,
      depth,
    }));
  }
  if (depth >= MAX_DEPTH) return [];
  return propertiesOf(context, node).flatMap(([wire, schema]) =>
    findArrays(search, schema, depth + 1).map((found) => ({
      ...found,
      mapping: throughProperty(context, node, wire, found.mapping),
      arrayProperty: found.arrayProperty ?? wire,
    }))
  );
}

/** Those of `candidates` that pass `test`, or all of them if none does. */
function prefer(candidates: Candidate[], test: (candidate: Candidate) => boolean): Candidate[] {
  const passing = candidates.filter(test);
  return passing.length > 0 ? passing : candidates;
}

/** The mapping that leads from `body` to the entity's items; none when no array, or more than one, could hold them. */
export function itemsMapping(search: ItemSearch, body: SchemaNode): Mapping | undefined {
  let candidates = findArrays(search, body, 0);
  if (search.needsEntitySchema) candidates = candidates.filter(({ hasEntitySchema }) => hasEntitySchema);
  candidates = prefer(candidates, ({ arrayProperty }) => arrayProperty === search.pagedProperty);
  candidates = prefer(candidates, ({ hasEntitySchema }) => hasEntitySchema);
  const leastDepth = Math.min(...candidates.map(({ depth }) => depth));
  candidates = prefer(candidates, ({ depth }) => depth === leastDepth);
  return candidates.length === 1 ? candidates[0].mapping : undefined;
}

/** The entities and schemas whose objects stand in the arrays of `body`. */
export function listedNames(context: Context, body: SchemaNode, depth = 0): string[] {
  if (body.type === "array") {
    const item = context.schema(body.items, body.at);
    const marks = listOf(context.get(item, "entity"));
    return item.name === undefined ? marks : [...marks, item.name];
  }
  if (depth >= MAX_DEPTH) return [];
  const { properties = [] } = body;
  // This is one entity rather than a page, and its arrays hold only what belongs to it.
  if (properties.some(({ name }) => name === ID)) return [];
  return properties.flatMap(({ schema }) => listedNames(context, context.schema(schema, body.at), depth + 1));
}
