/** Expands the parameters, the request body and the responses of one step. */
import type { Parameter } from "../model/http.ts";
import type { JsonObject } from "../model/json.ts";
import { type Context, EntityError, holderOf, objectOr, objectsIn } from "./context.ts";
import type { SchemaNode } from "./graph.ts";
import { rootName } from "./names.ts";
import type { Endpoint, Use } from "./operations.ts";
import { placeBody, type Placed } from "./placement.ts";
import { Expander, type Member } from "./tree.ts";

const LOCATIONS: readonly unknown[] = ["path", "query", "header", "cookie"] satisfies Parameter["in"][];

/** OpenAPI says to ignore header parameters with these names. */
const IGNORED_HEADERS = ["accept", "content-type", "authorization"];

/** Media types from most to least preferred. */
const PREFERENCE = [
  /^application\/json\b/,
  /\+json\b|\/json\b/,
  /^\*\/\*|^application\/\*/,
  /form-urlencoded/,
  /^multipart\//,
];

/** A parameter of a step. */
export interface ParameterMember extends Member {
  in: Parameter["in"];
  /** The parameter object of the document. */
  source: JsonObject;
}

/** One choice of `content`. */
export interface Content {
  mediaType: string;
  /** The media type object of the document. */
  source: JsonObject;
}

/** The trees of one step. */
export interface Exchange {
  use: Use;
  parameters: ParameterMember[];
  request?: Placed & Content & { required: boolean };
  /** The successful responses by status. Null stands for one without a body. */
  responses: Record<string, (Placed & Content) | null>;
}

function chooseContent(owner: JsonObject): Content | undefined {
  const content = objectOr(owner.content);
  const types = Object.keys(content);
  const preferred = PREFERENCE.map((pattern) => types.find((type) => pattern.test(type.toLowerCase())));
  const mediaType = preferred.find(Boolean) ?? types[0];
  return mediaType === undefined ? undefined : { mediaType, source: objectOr(content[mediaType]) };
}

/** The schema of a parameter object. */
export function parameterSchema(context: Context, source: JsonObject): SchemaNode {
  const schema = source.schema ?? chooseContent(source)?.source.schema;
  const { at } = holderOf(source);
  return schema === undefined ? { at, type: "string" } : context.schema(schema, at);
}

/** A parameter object as a member of the entity's root. */
export function parameterMember(expander: Expander, source: JsonObject): ParameterMember {
  const { context } = expander;
  const node = parameterSchema(context, source);
  const holder = { at: holderOf(source).at, keywords: { ...node.keywords, ...source, readOnly: false } };
  const override = context.get(holderOf(source), "name-override");
  const member = expander.field(String(source.name), node, {
    required: source.required === true || source.in === "path",
    holder,
    name: typeof override === "string" ? override : undefined,
  });
  return { ...member, name: rootName(member.name), in: source.in as Parameter["in"], source };
}

function parameterObjects({ pathItem, keywords, path, at }: Endpoint): JsonObject[] {
  const byKey = new Map<string, JsonObject>();
  for (const source of [...objectsIn(pathItem.parameters), ...objectsIn(keywords.parameters)]) {
    const { at } = holderOf(source);
    if (source.name === undefined || !LOCATIONS.includes(source.in)) {
      throw new EntityError(`a parameter needs a name, and "in" must be one of ${LOCATIONS.join(", ")}`, at);
    }
    if (source.in === "header" && IGNORED_HEADERS.includes(String(source.name).toLowerCase())) continue;
    byKey.set(`${source.in} ${source.name}`, source);
  }
  const inPath = [...path.split("#")[0].matchAll(/\{([^}]+)\}/g)].map(([, name]) =>
    byKey.get(`path ${name}`) ?? { name, in: "path", $at: at }
  );
  return [...inPath, ...[...byKey.values()].filter((source) => source.in !== "path")];
}

/** The trees of `use` as a step of `entity`. */
export function readExchange(context: Context, entity: string, use: Use): Exchange {
  const { endpoint } = use;
  const input = new Expander(context, "in");
  const parameters = parameterObjects(endpoint).map((source) => parameterMember(input, source));
  const exchange: Exchange = { use, parameters, responses: {} };

  const requestBody = objectOr(endpoint.keywords.requestBody);
  const content = chooseContent(requestBody);
  if (content && !context.get(holderOf(requestBody), "ignore")) {
    const tree = input.expand(context.schema(content.source.schema, holderOf(requestBody).at));
    const required = requestBody.required === true;
    exchange.request = { ...content, ...placeBody(context, tree, entity, "in"), required };
    if (!exchange.request.body.dissolved) exchange.request.body.required = required;
  }

  const responses = objectOr(endpoint.keywords.responses);
  const successes = Object.keys(responses).filter((status) => /^2(\d\d|xx)$/i.test(status));
  for (const status of successes.length ? successes : Object.keys(responses).filter((key) => key === "default")) {
    const response = objectOr(responses[status]);
    const content = chooseContent(response);
    const key = status === "default" ? status : status.toUpperCase();
    if (content?.source.schema === undefined) {
      exchange.responses[key] = null;
      continue;
    }
    const tree = new Expander(context, "out").expand(context.schema(content.source.schema, holderOf(response).at));
    exchange.responses[key] = { ...content, ...placeBody(context, tree, entity, "out") };
  }
  return exchange;
}

/** The members that carry values to the API. */
export function inputsOf({ parameters, request }: Exchange): Member[] {
  return request ? [...parameters, request.body] : parameters;
}

/** The bodies that come back. */
export function outputsOf({ responses }: Exchange): (Placed & Content)[] {
  return Object.values(responses).filter((response) => response !== null);
}
