/** Finds the operations that list the collection in which a data source reads one object. */
import { type Entity, inPhase, type OperationObject, operationsOf } from "../annotations/entities.ts";
import type { Context } from "../context.ts";
import { pathPattern } from "../path_template.ts";

/** A POST to one of these under a collection asks for its items. Any other POST may write. */
const LISTING_SEGMENTS = ["filter", "search", "query", "list"];

function firstPattern(entity: Entity, phase: "create" | "read"): string {
  return pathPattern(inPhase(entity.steps, phase).at(0)?.operation.path ?? "");
}

/** The operations and entities of a document, by what a look-up needs to know of them. */
export class LookupSources {
  readonly #operations: Map<string, OperationObject[]>;
  readonly #dataSourcesByPath: Map<string, Entity[]>;
  readonly #createPaths: Map<string, string>;

  constructor(context: Context, entities: Entity[]) {
    const dataSources = entities.filter(({ kind }) => kind === "terraform-datasource");
    const resources = entities.filter(({ kind }) => kind === "terraform-resource");
    this.#operations = Map.groupBy(operationsOf(context), ({ method, path }) => `${method} ${pathPattern(path)}`);
    this.#dataSourcesByPath = Map.groupBy(dataSources, (entity) => firstPattern(entity, "read"));
    this.#createPaths = new Map(resources.map((entity) => [entity.name, firstPattern(entity, "create")]));
  }

  /** The operations that may list the objects of the data source `entity`, the likeliest first. */
  of(entity: Entity): OperationObject[] {
    const itemPath = firstPattern(entity, "read");
    if (!itemPath.endsWith("/{}")) return [];
    const collection = itemPath.slice(0, -"/{}".length);
    if (!this.#holdsOnly(collection, entity)) return [];
    const routes = [`GET ${collection}`, ...LISTING_SEGMENTS.map((segment) => `POST ${collection}/${segment}`)];
    return routes.flatMap((route) => this.#operations.get(route) ?? []);
  }

  /** Whether all that `collection` lists is of `entity`. Kinds that are read at one path may be listed apart, or mixed. */
  #holdsOnly(collection: string, entity: Entity): boolean {
    const readers = this.#dataSourcesByPath.get(`${collection}/{}`) ?? [];
    if (readers.length === 1) return true;
    const createdThere = readers.filter(({ name }) => this.#createPaths.get(name) === collection);
    return createdThere.length === 1 && createdThere[0] === entity;
  }
}
