/** Finds the object or the list in a body that wraps it, as `{"data": …, "meta": …}` does. */
import pluralize from "pluralize";
import type { Context } from "../compile/context.ts";
import { lineageOf, type SchemaNode } from "../compile/graph.ts";
import { snakeCase } from "../compile/wasm.ts";
import { isWrapperName } from "../model/envelope.ts";
import { identifiesItsHolder } from "./key_names.ts";
import type { OperationWithRole } from "./operation.ts";
import { hasId, hasProperty, isRecord, itemsOf, propertiesOf, type Property, variantsOf } from "./properties.ts";
import { nounOf } from "./route.ts";

/** The properties of an envelope that describe the response, not the object. */
const ABOUT_RESPONSE = [
  // The outcome.
  /^(ok|success|status(_code)?|code|errors?|messages?|warnings?|request_id)$/,
  // What kind of content it is, and what comes with it.
  /^(meta(data)?|links?|included|expanded|object|kind|(update|expand)_mask)$/,
  // How much there is.
  /^((num_|total_?)?(count|size|pages|results|items)|total|result_info)$/,
  // How to get the rest.
  /^(has_more|limit|offset|(next|prev|previous)(_.*)?|.*(page|paging|pagination|cursor).*)$/,
];

/** How many envelopes may lie around an object. */
export const MAX_ENVELOPES = 3;

/** How many may lie around a list: `{"data": {"items": […]}}` has two. */
const MAX_LIST_ENVELOPES = 2;

function isAboutResponse({ name }: Property): boolean {
  return ABOUT_RESPONSE.some((pattern) => pattern.test(name));
}

/** Whether `property` belongs to the object at a route of `noun`s, rather than to an envelope around it. */
function isContent(context: Context, property: Property, noun: string): boolean {
  const { name, node } = property;
  // At /messages, `message` is the content.
  if (name === noun) return true;
  if (!context.compatibility.revisesInferredEntities) return !isAboutResponse(property);
  // `results` may count the results, but not when it is an object.
  if (isWrapperName(name) && isRecord(context, node)) return true;
  return !isAboutResponse(property) && name !== "response_status";
}

/** What `body` wraps, when `only` is all the content that it has. */
function soleContent(
  context: Context,
  operation: OperationWithRole,
  body: SchemaNode,
  only: Property,
): SchemaNode | undefined {
  const { name, node } = only;
  const isResponse = body === operation.response;
  if (isWrapperName(name)) {
    // Some APIs return even one object in a list: {"data": [{…}]}.
    if (isResponse) return itemsOf(context, node) ?? node;
    return node;
  }
  // It is named after the route: {"key": …} or {"new_api_key": …} at /api_keys.
  const noun = nounOf(operation);
  if (noun.endsWith(name) || name.includes(noun)) return node;
  // Under any name, a response's one object with an id is what was asked for. In a request it may be a reference.
  if (isResponse && hasId(context, node)) return node;
  return undefined;
}

/** The object that stands beside other content, as in `{"user": {"id": …}, "token": …}` at `/users`. */
function objectAmong(context: Context, operation: OperationWithRole, content: Property[]): SchemaNode | undefined {
  // What has its own id or name is the object, and the others are only its fields.
  if (content.some(({ name }) => identifiesItsHolder(name))) return undefined;
  const noun = nounOf(operation);
  const objects = content.filter(({ name, node }) => name.endsWith(noun) && hasId(context, node));
  return objects.length === 1 ? objects[0].node : undefined;
}

/**
 * The object in a request such as `{"group": …, "idempotency_key": …}`. Only the schema that the response shows counts,
 * under a name of its own, since any other object in a request may be a reference.
 */
function objectBesideOptions(
  context: Context,
  operation: OperationWithRole,
  content: Property[],
): SchemaNode | undefined {
  if (!context.compatibility.revisesInferredEntities || operation.request === operation.response) return undefined;
  if (content.some(({ name }) => identifiesItsHolder(name))) return undefined;
  const returned = responseObject(context, operation);
  if (!returned || returned === operation.request || !isRecord(context, returned)) return undefined;
  const ownNames = [nounOf(operation), snakeCase(returned.name ?? "")];
  // A `$ref` with a description beside it is a node of its own.
  const isReturned = (node: SchemaNode): boolean => lineageOf(context.graph, node).includes(returned);
  return content.find(({ name, node }) => isReturned(node) && ownNames.some((own) => own.endsWith(name)))?.node;
}

function unwrapFrom(context: Context, operation: OperationWithRole, body: SchemaNode, depth: number): SchemaNode {
  if (body.variants || depth >= MAX_ENVELOPES) return body;
  const content = propertiesOf(context, body).filter((one) => isContent(context, one, nounOf(operation)));
  if (content.length === 1) {
    const inner = soleContent(context, operation, body, content[0]);
    if (!inner || !isRecord(context, inner)) return body;
    return unwrapFrom(context, operation, inner, depth + 1);
  }
  // Inside an envelope, the schema of the request is the object, even in a response.
  if (body === operation.request && depth > 0) return body;
  if (body === operation.request) return objectBesideOptions(context, operation, content) ?? body;
  if (depth === 0 && body !== operation.response) return body;
  return objectAmong(context, operation, content) ?? body;
}

/** The schema of the object itself in `body`, a body of `operation`. That is `body`, unless it is an envelope. */
export function unwrap(context: Context, operation: OperationWithRole, body: SchemaNode): SchemaNode {
  return unwrapFrom(context, operation, body, 0);
}

/** The schema of the object that `operation` takes, without its envelope. */
export function requestObject(context: Context, operation: OperationWithRole): SchemaNode | undefined {
  return operation.request && unwrap(context, operation, operation.request);
}

/** The schema of the object that `operation` returns, without its envelope. */
export function responseObject(context: Context, operation: OperationWithRole): SchemaNode | undefined {
  return operation.response && unwrap(context, operation, operation.response);
}

/** The properties that an object surely has: its own, and those that all of its variants share. */
function fieldsOf(context: Context, object: SchemaNode | undefined): Property[] {
  const [first = [], ...others] = variantsOf(context, object).map((variant) => propertiesOf(context, variant));
  const shared = first.filter(({ name }) => others.every((properties) => hasProperty(properties, name)));
  return [...propertiesOf(context, object), ...shared];
}

/** The fields of the object that `operation` takes. */
export function requestFields(context: Context, operation: OperationWithRole): Property[] {
  return fieldsOf(context, requestObject(context, operation));
}

/** The fields of the object that `operation` returns. */
export function responseFields(context: Context, operation: OperationWithRole): Property[] {
  return fieldsOf(context, responseObject(context, operation));
}

/** A list in a response. */
export interface ResponseList {
  /** The JSON names that lead to it. There are none when the response is the list. */
  path: string[];
  items: SchemaNode;
}

/** The properties of `envelope` that may lead to a list of `noun`s. */
function listHolders(context: Context, envelope: SchemaNode, noun: string): Property[] {
  const isNamedForList = ({ name }: Property): boolean => isWrapperName(name) || pluralize.singular(name) === noun;
  const content = propertiesOf(context, envelope).filter((one) => isNamedForList(one) || !isAboutResponse(one));
  // The only content may have any name. Among several, only the name tells the list from a field that is an array.
  return content.length === 1 ? content : content.filter(isNamedForList);
}

function findList(context: Context, node: SchemaNode, noun: string, path: string[]): ResponseList | undefined {
  const items = itemsOf(context, node);
  if (items) return { path, items };
  if (path.length >= MAX_LIST_ENVELOPES) return undefined;
  // What has an id is one object, and its arrays are its fields.
  if (hasId(context, node)) return undefined;
  for (const holder of listHolders(context, node, noun)) {
    const list = findList(context, holder.node, noun, [...path, holder.wire]);
    if (list) return list;
  }
  return undefined;
}

/** The list that the response of `operation` is, or wraps. */
export function responseList(context: Context, operation: OperationWithRole): ResponseList | undefined {
  return operation.response && findList(context, operation.response, nounOf(operation), []);
}
