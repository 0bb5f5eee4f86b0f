/** The operations of a document, each with the role that it seems to have. */
import type { JsonObject } from "../base/json.ts";
import { type OperationObject, operationsOf } from "../compile/annotations/entities.ts";
import { allowsXml, chooseContent } from "../compile/content.ts";
import { type Context, EntityError, objectOr, textOr } from "../compile/context.ts";
import type { SchemaNode } from "../compile/graph.ts";
import { parameterObjects } from "../compile/schema/parameters.ts";
import { withBareNames } from "../compile/spanning_placeholder.ts";
import { isXmlType } from "../model/serialisation.ts";
import { resourceNamesIn } from "./name_paths.ts";
import { itemsOf, variantsOf } from "./properties.ts";
import { PARAMETER, type Role, type Route, routeOf } from "./route.ts";

/** An operation with its route and role, and the parts of it that inference looks at. */
export interface OperationWithRole extends Route {
  /** The operation as the document has it. */
  declared: OperationObject;
  /** As in `GET /things`. */
  label: string;
  /** Its own, and those of its path item. */
  parameters: JsonObject[];
  /** The schema of its request body, in any media type. */
  request?: SchemaNode;
  /** The JSON or XML body of its first successful response that has one. */
  response?: SchemaNode;
  /** The path parameter that holds a resource name with slashes, as `{parent}` does in `/v1/{parent}/things`. */
  resourceName?: JsonObject;
  /** The document lacks it. The overlay adds it, as a copy of this operation on another kind of object. */
  lender?: OperationWithRole;
}

const JSON_OR_WILDCARD = /json|\*/i;

function bodySchema(context: Context, owner: JsonObject): SchemaNode | undefined {
  const schema = chooseContent(owner)?.source.schema;
  return typeof schema === "number" ? context.graph.nodes[schema] : undefined;
}

/** The schema of `response`, if the runtime gets it as JSON. XML that is declared as a string stays text. */
function structureOf(context: Context, response: JsonObject): SchemaNode | undefined {
  const mediaType = chooseContent(response)?.mediaType ?? "";
  const schema = bodySchema(context, response);
  if (JSON_OR_WILDCARD.test(mediaType)) return schema;
  const isStructure = schema?.variants !== undefined || schema?.type === "object" || schema?.type === "array";
  return isStructure && isXmlType(mediaType) && allowsXml(context) ? schema : undefined;
}

/** The X of a body that is "an X, or an array of X". One object is all that a step ever sends. */
function oneOfMany(context: Context, body: SchemaNode): SchemaNode | undefined {
  const variants = variantsOf(context, body);
  if (variants.length !== 2) return undefined;
  return variants.find((one) => variants.some((other) => itemsOf(context, other) === one));
}

function requestSchema(context: Context, { keywords }: OperationObject): SchemaNode | undefined {
  const body = bodySchema(context, objectOr(keywords.requestBody));
  if (!body || !context.compatibility.revisesInferredEntities) return body;
  return oneOfMany(context, body) ?? body;
}

function responseSchema(context: Context, { keywords }: OperationObject): SchemaNode | undefined {
  const responses = objectOr(keywords.responses);
  const successes = Object.keys(responses).filter((status) => status.startsWith("2"));
  // Beside a 2XX response, `default` describes errors. Alone, it is the success too.
  const statuses = successes.length > 0 ? successes : ["default"];
  for (const status of statuses) {
    const schema = structureOf(context, objectOr(responses[status]));
    if (schema) return schema;
  }
  return undefined;
}

/** None when they are malformed. The compiler reports that later, if the operation becomes a step. */
function wellFormedParameters(declared: OperationObject): JsonObject[] {
  try {
    return parameterObjects(declared);
  } catch (error) {
    if (error instanceof EntityError) return [];
    throw error;
  }
}

function withRole(context: Context, declared: OperationObject): OperationWithRole {
  const { method, path, keywords } = declared;
  // The slashes in `{name=shelves/*}` are none of the route's.
  const template = context.compatibility.revisesInferredEntities ? withBareNames(path) : path;
  return {
    ...routeOf(method, template, textOr(keywords.operationId) ?? ""),
    declared,
    label: `${method} ${path}`,
    parameters: wellFormedParameters(declared),
    request: requestSchema(context, declared),
    response: responseSchema(context, declared),
  };
}

/** Every operation that is not ignored, in document order. */
export function operationsWithRoles(context: Context): OperationWithRole[] {
  const operations = operationsOf(context).map((declared) => withRole(context, declared));
  const names = resourceNamesIn(context, operations);
  return operations.map((operation) => ({ ...operation, resourceName: names.get(operation) }));
}

/** Whether the path of `operation` ends in a resource name, as `/v1/{name}` does. */
export function isOnName({ resourceName, segments }: OperationWithRole): boolean {
  return resourceName !== undefined && segments.indexOf(PARAMETER) === segments.length - 1;
}

/** The first of `operations` with the first of `roles`; failing that with the second, and so on. */
export function findByRole(operations: OperationWithRole[], ...roles: Role[]): OperationWithRole | undefined {
  for (const role of roles) {
    const found = operations.find((operation) => operation.role === role);
    if (found) return found;
  }
  return undefined;
}

/** The path parameters of `operation`, in the order of its path. */
export function pathParameters(operation: OperationWithRole): JsonObject[] {
  return operation.parameters.filter((parameter) => parameter.in === "path");
}
