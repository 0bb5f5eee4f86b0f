/** Finds a resource's objects in the response of a list call. It walks the graph, and expands no schema. */
import type { Field, Mapping } from "../../model/mapping.ts";
import { rootFields } from "../../model/step.ts";
import { listOf } from "../annotation_schemas.ts";
import type { Context } from "../context.ts";
import type { SchemaNode } from "../graph.ts";

/** How many objects may stand around the array, and around the entity within an item. */
const MAX_DEPTH = 2;

/** What to look for. */
export interface Wanted {
  context: Context;
  /** The name of the entity. */
  entity: string;
  /** The response of the resource's read step. */
  read: Mapping;
  /** The root attributes that every item must give. */
  needed: string[];
  /** Those that are taken if the items have them. */
  welcome: string[];
  /** Only items that are marked as the entity will do. */
  strict: boolean;
  /** The names of the schemas that stand for the entity without a mark. */
  schemas: ReadonlySet<string>;
  /** The property that the pagination names. */
  results?: string;
}

function properties({ context }: Wanted, node: SchemaNode): [string, SchemaNode][] {
  const nodes = [node, ...(node.variants ?? []).map(({ schema }) => context.schema(schema, node.at))];
  return nodes.flatMap(({ properties = [] }) => properties)
    .map(({ name, schema }) => [name, context.schema(schema, node.at)]);
}

function isEntity({ context, entity, schemas }: Wanted, node: SchemaNode): boolean {
  return listOf(context.get(node, "entity")).includes(entity) || schemas.has(node.name ?? "");
}

/** The part of `mapping` that gives wanted attributes and that `node` has too. */
function pruned(wanted: Wanted, mapping: Mapping, node: SchemaNode): Mapping | undefined {
  if (mapping.kind !== "object") return undefined;
  const declared = new Map(properties(wanted, node));
  const fields = mapping.fields.flatMap((field): Field[] => {
    const inner = declared.get(field.wire);
    if (!inner) return [];
    if (field.attribute !== undefined) {
      return [...wanted.needed, ...wanted.welcome].includes(field.attribute) ? [field] : [];
    }
    const part = pruned(wanted, field.mapping, inner);
    return part ? [{ wire: field.wire, mapping: part }] : [];
  });
  const jq = wanted.context.get(node, "transform-from-api")?.jq;
  return fields.length ? { kind: "object", fields, jq } : undefined;
}

/** `mapping`, then whatever dissolves into it: the levels at which an item may begin. */
function levels(mapping: Mapping): Mapping[] {
  if (mapping.kind === "single") return levels(mapping.items);
  if (mapping.kind !== "object") return [];
  return [mapping, ...mapping.fields.flatMap((field) => field.attribute === undefined ? levels(field.mapping) : [])];
}

function itemMapping(wanted: Wanted, node: SchemaNode): Mapping | undefined {
  return levels(wanted.read).map((level) => pruned(wanted, level, node)).find((mapping) => {
    const given = mapping ? rootFields({ mapping }).map(({ path }) => path[0]) : [];
    return mapping && wanted.needed.every((name) => given.includes(name));
  });
}

interface Candidate {
  mapping: Mapping;
  marked: boolean;
  depth: number;
  wire?: string;
}

function within(wanted: Wanted, node: SchemaNode, depth: number, inItem: boolean): Candidate[] {
  const { context } = wanted;
  const jq = context.get(node, "transform-from-api")?.jq;
  if (node.type === "array") {
    if (inItem) return [];
    return within(wanted, context.schema(node.items, node.at), 0, true)
      .map(({ mapping, marked }) => ({ mapping: { kind: "single", items: mapping, jq }, marked, depth }));
  }
  const marked = isEntity(wanted, node);
  // Below an item, an unmarked object with an id is more likely its owner than the entity.
  const own = inItem && (marked || !depth) ? itemMapping(wanted, node) : undefined;
  if (own) return [{ mapping: own, marked, depth }];
  if (depth >= MAX_DEPTH) return [];
  return properties(wanted, node).flatMap(([wire, inner]) =>
    within(wanted, inner, depth + 1, inItem).map((found): Candidate => ({
      ...found,
      mapping: { kind: "object", fields: [{ wire, mapping: found.mapping }], jq },
      wire: found.wire ?? wire,
    }))
  );
}

/** The mapping that leads from `body` to the entity's items; none when no array, or more than one, could hold them. */
export function itemsMapping(wanted: Wanted, body: SchemaNode): Mapping | undefined {
  let found = within(wanted, body, 0, false).filter(({ marked }) => marked || !wanted.strict);
  const preferences: ((candidate: Candidate) => boolean)[] = [
    ({ wire }) => wire === wanted.results,
    ({ marked }) => marked,
    ({ depth }) => found.every((other) => depth <= other.depth),
  ];
  for (const prefers of preferences) if (found.some(prefers)) found = found.filter(prefers);
  return found.length === 1 ? found[0].mapping : undefined;
}

/** The entities and schemas whose objects stand in the arrays of `body`. One entity's own arrays do not count. */
export function listedNames(context: Context, body: SchemaNode, depth = 0): string[] {
  if (body.type === "array") {
    const item = context.schema(body.items, body.at);
    return [...listOf(context.get(item, "entity")), ...item.name === undefined ? [] : [item.name]];
  }
  const { properties = [] } = body;
  if (depth >= MAX_DEPTH || properties.some(({ name }) => name === "id")) return [];
  return properties.flatMap(({ schema }) => listedNames(context, context.schema(schema, body.at), depth + 1));
}
