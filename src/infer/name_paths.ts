/**
 * Finds the path parameters that hold a resource name, as in Google's AIP-122: `{name}` in `/v1/{name}` is all of
 * `projects/p/topics/t`. Documents seldom declare that, so it is read from the paths together.
 */
import type { JsonObject } from "../base/json.ts";
import type { OperationObject } from "../compile/annotations/entities.ts";
import { type Context, objectsIn, textOr } from "../compile/context.ts";
import { parameterSchema } from "../compile/schema/parameters.ts";
import { bareName, spansSegments } from "../compile/spanning_placeholder.ts";
import { PARAMETER, type Route } from "./route.ts";

/** What is looked at of an operation. */
interface Routed extends Route {
  declared: OperationObject;
  parameters: JsonObject[];
}

const VERSION = /^v\d/i;

/** A collection and the place of an id in it: `topics/*`, `topics/{topic}` or `topics/[^/]+`. */
const COLLECTION_IN_FORMAT = /([a-z]+s)\/(?:\*|\{|\[)/gi;

/** An id such as `pubsub.projects.topics.get` names the API, at least two collections and the method. */
const ID_OF_NESTED_METHOD = /^(\w+\.){3,}\w+$/;

function firstParameter({ parameters }: Routed): JsonObject | undefined {
  return parameters.find((parameter) => parameter.in === "path");
}

/** The fixed segments before the first parameter. */
function prefixOf({ segments }: Routed): string[] {
  return segments.includes(PARAMETER) ? segments.slice(0, segments.indexOf(PARAMETER)) : segments;
}

/** The collections that the document gives as the format of the first parameter of `operation`, outermost first. */
export function collectionsInFormat(context: Context, operation: Routed): string[] {
  const parameter = firstParameter(operation);
  if (!parameter) return [];
  // `{+name}` is declared as `name`.
  const { keywords, pathItem } = operation.declared;
  const declared = [...objectsIn(keywords.parameters), ...objectsIn(pathItem.parameters)]
    .find(({ name }) => name === bareName(String(parameter.name))) ?? parameter;
  const texts = [parameter.name, parameterSchema(context, declared).keywords?.pattern, declared.description];
  const formats = texts.map((text) => [...(textOr(text) ?? "").matchAll(COLLECTION_IN_FORMAT)].map(([, word]) => word));
  return formats.find((collections) => collections.length > 0) ?? [];
}

/** Whether `operations`, which share a prefix, address objects by resource names after it. */
function takeNames(context: Context, operations: Routed[]): boolean {
  const prefix = prefixOf(operations[0]);
  const onNames = operations.filter(({ segments }) => segments.length === prefix.length + 1);
  if (onNames.length === 0) return false;
  const wires = operations.map((operation) => String(firstParameter(operation)?.name));
  const hasFormat = operations.some((operation) => collectionsInFormat(context, operation).length > 0);

  if (!VERSION.test(prefix.at(-1) ?? "v0")) {
    // `/v1/admin/{name}` may be such a path, but not `/v1/files/{name}`, where `/v1/files` is a collection.
    const isCollection = operations.some(({ segments }) => segments.length === prefix.length);
    return !isCollection && hasFormat && wires.map(bareName).includes("parent");
  }
  if (wires.some(spansSegments) || wires.includes("parent")) return true;
  // One parameter that is called `{bucket}` everywhere is a bucket's key. A child's name there would address a bucket.
  const isOfOneKind = new Set(wires).size === 1 && wires[0] !== "name";
  if (isOfOneKind) return operations.some((operation) => collectionsInFormat(context, operation).length > 1);
  if (hasFormat) return true;
  return onNames.some(({ declared }) => ID_OF_NESTED_METHOD.test(textOr(declared.keywords.operationId) ?? ""));
}

/** The parameter that holds a resource name, for each of `operations` that has one. */
export function resourceNamesIn(context: Context, operations: Routed[]): Map<Routed, JsonObject> {
  const groups = Map.groupBy(operations, (operation) => prefixOf(operation).join("/"));
  const named = [...groups.values()].filter((group) => takeNames(context, group)).flat();
  return new Map(named.flatMap((operation) => {
    const parameter = firstParameter(operation);
    return parameter ? [[operation, parameter]] : [];
  }));
}
