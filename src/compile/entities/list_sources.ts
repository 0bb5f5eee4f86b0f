/** Finds an operation that lists each resource: the GET on its collection, or the read of a data source. */
import { identityParts } from "../../model/identity.ts";
import type { List, Resource } from "../../model/model.ts";
import { type Entity, inPhase, type OperationObject, operationsOf } from "../annotations/entities.ts";
import { type Context, EntityError } from "../context.ts";
import { pathPattern } from "../path_template.ts";
import { compileList, firstSuccess, type ListSource } from "./list.ts";
import { listedNames } from "./list_items.ts";

/** How the pattern of an object's path ends when it lies in a collection. */
const ITEM_SUFFIX = "/{}";

/** The document's operations and resources, by what a list is looked up by. */
interface Index {
  getsByPath: Map<string, OperationObject[]>;
  /** The reads of data sources, by the name of each entity or schema that they return an array of. */
  readsByItem: Map<string, OperationObject[]>;
  resourcesByReadPath: Map<string, Entity[]>;
}

function readsByItem(context: Context, entities: Entity[]): Index["readsByItem"] {
  const reads = new Map<string, OperationObject[]>();
  for (const { kind, steps } of entities) {
    if (kind !== "terraform-datasource" || steps.length !== 1) continue;
    const [{ operation }] = steps;
    const success = firstSuccess(context, operation);
    if (!success) continue;
    for (const name of listedNames(context, success.schema)) reads.set(name, [...reads.get(name) ?? [], operation]);
  }
  return reads;
}

function indexOf(context: Context, entities: Entity[]): Index {
  const gets = operationsOf(context).filter(({ method }) => method === "GET");
  const resources = entities.filter(({ kind }) => kind === "terraform-resource");
  const readPath = ({ steps }: Entity): string => inPhase(steps, "read").at(0)?.operation.path ?? "";
  return {
    getsByPath: Map.groupBy(gets, ({ path }) => pathPattern(path)),
    readsByItem: readsByItem(context, entities),
    resourcesByReadPath: Map.groupBy(resources, (entity) => pathPattern(readPath(entity))),
  };
}

/** The GETs on the collection that holds the object at the pattern `itemPath`. */
function collectionGets(index: Index, itemPath: string): OperationObject[] {
  if (!itemPath.endsWith(ITEM_SUFFIX)) return [];
  return index.getsByPath.get(itemPath.slice(0, -ITEM_SUFFIX.length)) ?? [];
}

/** The operations that may list `resource`, the likeliest first. */
function sourcesOf(index: Index, entity: Entity, resource: Resource): ListSource[] {
  const itemPath = pathPattern(resource.read[0].operation.path);
  // A collection that several resources share holds objects of them all, unless its items say otherwise.
  const isShared = index.resourcesByReadPath.get(itemPath)?.length !== 1;
  const reads = new Set([entity.name, ...entity.schemas].flatMap((name) => index.readsByItem.get(name) ?? []));
  return [
    ...collectionGets(index, itemPath).map((operation) => ({ operation, needsEntitySchema: isShared })),
    ...[...reads].map((operation) => ({ operation, needsEntitySchema: true })),
  ];
}

function firstWorkingList(context: Context, index: Index, entity: Entity, resource: Resource): List | undefined {
  // Terraform imports a listed object by its identity, and then reads it.
  if (resource.read.length === 0 || identityParts(resource).length === 0) return undefined;
  for (const source of sourcesOf(index, entity, resource)) {
    try {
      const list = compileList(context, entity, resource, source);
      if (list) return list;
    } catch (error) {
      if (!(error instanceof EntityError)) throw error;
    }
  }
  return undefined;
}

/** The list of each resource among `entities` that can have one. `resourceOf` gives the resources that are served. */
export function deriveLists(
  context: Context,
  entities: Entity[],
  resourceOf: (entity: Entity) => Resource | undefined,
): Map<Entity, List> {
  const index = indexOf(context, entities);
  const lists = new Map<Entity, List>();
  // Two entities may have one type name, and so give the same resource.
  const visited = new Set<Resource>();
  for (const entity of entities) {
    if (entity.kind !== "terraform-resource") continue;
    const resource = resourceOf(entity);
    if (!resource || visited.has(resource)) continue;
    visited.add(resource);
    const list = firstWorkingList(context, index, entity, resource);
    if (list) lists.set(entity, list);
  }
  return lists;
}
