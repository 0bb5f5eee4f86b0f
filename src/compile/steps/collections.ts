/** The collections that a document serves, such as `/tags`, and what it says of their objects. */
import pluralize from "pluralize";
import type { JsonObject } from "../../base/json.ts";
import { chooseContent } from "../content.ts";
import { type Context, holderOf, objectOr } from "../context.ts";
import { lineageOf, type SchemaNode } from "../graph.ts";
import { pathPattern } from "../path_template.ts";
import { snakeCase } from "../wasm.ts";

/** One collection. */
export interface Collection {
  /** Its path as a pattern: `/orgs/{}/tags`. */
  pattern: string;
  /** What one of its objects is called, in snake case. */
  noun: string;
  /** The properties of its objects, in snake case. Empty if the document declares none. */
  properties: Set<string>;
  /** The names of the schemas of its objects. */
  schemas: Set<string>;
}

const ITEM = "/{}";

/** The properties in which bodies wrap an object or a page of them. */
const ENVELOPES = ["data", "item", "items", "result", "results", "value"];

/** The singular of `name`, in snake case. */
export function nounOf(name: string): string {
  return pluralize.singular(snakeCase(name));
}

/** The names of `node` and of the schemas that it only annotates. A base that it extends is shared with others. */
export function schemaNames({ graph }: Context, node: SchemaNode): string[] {
  const same = lineageOf(graph, node).filter(({ properties }) => properties?.length === node.properties?.length);
  return same.flatMap(({ name }) => name ?? []);
}

/** The schemas of the request and the successful responses of `operation`. */
function bodiesOf(context: Context, operation: JsonObject): SchemaNode[] {
  const successes = Object.entries(objectOr(operation.responses)).filter(([status]) => status.startsWith("2"));
  return [operation.requestBody, ...successes.map(([, response]) => response)].map(objectOr).flatMap((owner) => {
    const content = chooseContent(owner);
    return content ? [context.schema(content.source.schema, holderOf(operation).at)] : [];
  });
}

/** The schemas in `body` that may be an object of the collection `noun`: itself, or what it wraps or lists. */
function objectsIn(context: Context, body: SchemaNode, noun: string): SchemaNode[] {
  const { nodes } = context.graph;
  if (body.items !== undefined) return [nodes[body.items]];
  if (body.variants) return body.variants.map(({ schema }) => nodes[schema]);
  const envelope = body.properties?.find(({ name }) => ENVELOPES.includes(name) || nounOf(name) === noun);
  const wrapped = envelope && nodes[envelope.schema];
  const inner = wrapped?.items === undefined ? wrapped : nodes[wrapped.items];
  return inner?.properties ? [body, inner] : [body];
}

function collectionAt(context: Context, pattern: string, paths: Map<string, JsonObject>): Collection | undefined {
  const segment = pattern.slice(pattern.lastIndexOf("/") + 1);
  if (segment === "" || segment.includes("{")) return undefined;
  const noun = nounOf(segment);
  const whole = paths.get(pattern) ?? {};
  const item = paths.get(pattern + ITEM);
  // Without a path for its items, only a plural that can be read or added to is a collection. `/settings` has a PUT.
  const isListed = noun !== snakeCase(segment) && Boolean(whole.get ?? whole.post) && !whole.put && !whole.patch;
  if (!item && !isListed) return undefined;

  const operations = [whole.get, whole.post, item?.get, item?.put, item?.patch].map(objectOr);
  const objects = operations.flatMap((one) => bodiesOf(context, one)).flatMap((body) => objectsIn(context, body, noun));
  const properties = new Set(objects.flatMap(({ properties = [] }) => properties.map(({ name }) => snakeCase(name))));
  // A plural alone, such as `/metadata`, may be any report.
  if (!item && !whole.post && properties.size === 0) return undefined;
  return { pattern, noun, properties, schemas: new Set(objects.flatMap((object) => schemaNames(context, object))) };
}

const cache = new WeakMap<Context, Collection[]>();

/** Every collection of the document, whether or not it becomes an entity. */
export function collectionsOf(context: Context): Collection[] {
  const known = cache.get(context);
  if (known) return known;
  const entries = Object.entries(objectOr(context.graph.document.paths));
  const paths = new Map(entries.map(([path, item]) => [pathPattern(path), objectOr(item)]));
  const patterns = new Set([...paths.keys()].map((path) => path.endsWith(ITEM) ? path.slice(0, -ITEM.length) : path));
  const collections = [...patterns].flatMap((pattern) => collectionAt(context, pattern, paths) ?? []);
  cache.set(context, collections);
  return collections;
}
