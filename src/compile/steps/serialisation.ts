/** How the parameters and bodies of one step are written. */
import type { JsonObject } from "../../base/json.ts";
import {
  isJsonType,
  type Parameter,
  type Part,
  type Serialisation,
  type Styled,
  STYLES,
} from "../../model/serialisation.ts";
import type { DeclaredStep } from "../annotations/entities.ts";
import { chooseContent, type Content, isXmlType } from "../content.ts";
import { type Context, EntityError, holderOf, objectOr, textOr } from "../context.ts";
import type { Origin, SchemaNode } from "../graph.ts";
import type { ParameterMember } from "../schema/parameters.ts";
import { type ExpandedStep, outputsOf } from "./expand.ts";

/** The style that a parameter or encoding object asks for. Nothing when it says nothing. */
function styleOf(context: Context, source: JsonObject, location: Parameter["in"], at: Origin): Partial<Styled> {
  if (source.style === undefined && source.explode === undefined) return {};
  const allowed = STYLES[location];
  const known = allowed.find((style) => style === (source.style ?? allowed[0]));
  if (!known) {
    const message = `The style ${JSON.stringify(source.style)} does not apply here, so ${allowed[0]} is used.`;
    context.warn(at, message, `Use one of ${allowed.join(", ")}.`);
  }
  const style = known ?? allowed[0];
  return { style, explode: typeof source.explode === "boolean" ? source.explode : style === "form" };
}

function parameterOf(context: Context, { source, wire, in: location, dropped, global }: ParameterMember): Parameter {
  const holder = holderOf(source);
  if (location === "header" && !/^[\w!#$%&'*+.^`|~-]+$/.test(wire)) {
    throw new EntityError(`${JSON.stringify(wire)} is not a valid name for a header`, holder.at);
  }
  return {
    name: wire,
    in: location,
    setting: dropped ? global : undefined,
    ...styleOf(context, source, location, holder.at),
    allowReserved: source.allowReserved === true || context.get(holder, "param-encoding-override") !== undefined,
    allowEmpty: source.allowEmptyValue === true || context.get(holder, "allow-empty-value") === true,
    mediaType: source.schema === undefined ? chooseContent(source)?.mediaType : undefined,
  };
}

function partsOf(context: Context, body: SchemaNode, { source }: Content, at: Origin): Part[] {
  const encodings = objectOr(source.encoding);
  const objects = [body, ...(body.variants ?? []).map(({ schema }) => context.schema(schema, at))];
  return objects.flatMap(({ properties = [] }) => properties).flatMap(({ name, schema }) => {
    const node = context.schema(schema, at);
    const { format, contentMediaType, contentEncoding } = context.schema(node.items ?? schema, node.at).keywords ?? {};
    const encoding = objectOr(encodings[name]);
    const allowReserved = encoding.allowReserved === true;
    const style = styleOf(context, allowReserved ? { style: "form", ...encoding } : encoding, "query", at);
    const file = format === "binary" ? "bytes" : contentMediaType && !contentEncoding ? "text" : undefined;
    const mediaType = style.style ? undefined : textOr(encoding.contentType) ?? (file && textOr(contentMediaType));
    return file || mediaType || style.style ? [{ name, ...style, allowReserved, mediaType, file } satisfies Part] : [];
  });
}

/** Whether a body is one string rather than a structure, and if so of which kind. */
function rawForm(node: SchemaNode, mediaType: string): "text" | "bytes" | undefined {
  if (isJsonType(mediaType) || node.variants) return undefined;
  if (node.type === "string") return node.keywords?.format === "binary" ? "bytes" : "text";
  if (node.type || /^(\*|application)\/\*|json|yaml/i.test(mediaType)) return undefined;
  return /^text\//i.test(mediaType) || isXmlType(mediaType) ? "text" : "bytes";
}

function xmlError({ operation }: DeclaredStep, verb: string, at: Origin): EntityError {
  return new EntityError(
    `${operation.method} ${operation.path} ${verb} only XML, which is not supported`,
    at,
    "Offer application/json too, or declare the body as a string.",
  );
}

function requestOf(context: Context, { request, use }: ExpandedStep): Partial<Serialisation> {
  if (!request) return {};
  const { method, path, keywords } = use.operation;
  const { at } = holderOf(objectOr(keywords.requestBody));
  const { mediaType } = request;
  const node = context.schema(request.source.schema, at);
  if (method === "GET" || method === "HEAD") {
    const message = `${method} ${path} has a request body, which a ${method} cannot carry`;
    const fix = "Use parameters or POST, or put x-speakeasy-ignore on the request body.";
    // Unless the path names the object, the body may be a filter, and the answer without it would be wrong.
    if (request.required || !/\}\/?(#|$)/.test(path)) throw new EntityError(message, at, fix);
    context.warn(at, `${message}, so it is not sent.`, fix);
    return { sends: "nothing" };
  }
  if (/json-patch/i.test(mediaType) && node.type === "array" && use.phase === "update") {
    const fix = "Update with PUT, or with a PATCH that takes application/json or application/merge-patch+json.";
    throw new EntityError(`${method} ${path} takes only JSON Patch, which is not supported`, at, fix);
  }
  const form = /^multipart\//i.test(mediaType) ? "multipart" : /form-urlencoded/i.test(mediaType) ? "form" : undefined;
  if (form && node.type !== "string") return { mediaType, sends: form, parts: partsOf(context, node, request, at) };
  const sends = rawForm(node, mediaType);
  if (!sends && isXmlType(mediaType)) throw xmlError(use, "takes", at);
  return { mediaType, sends };
}

function responseOf(context: Context, exchange: ExpandedStep): Partial<Serialisation> {
  const [output] = outputsOf(exchange);
  if (!output) return {};
  const { use } = exchange;
  const node = context.schema(output.source.schema, use.operation.at);
  const returns = rawForm(node, output.mediaType);
  if (!returns && isXmlType(output.mediaType) && use.phase !== "delete") {
    throw xmlError(use, "returns", use.operation.at);
  }
  return { accept: output.mediaType, returns };
}

/** The forms of the operation behind `exchange`. Throws an `EntityError` for one that cannot be written or read. */
export function serialisationOf(context: Context, exchange: ExpandedStep): Serialisation {
  return {
    parameters: exchange.parameters.map((parameter) => parameterOf(context, parameter)),
    ...requestOf(context, exchange),
    ...responseOf(context, exchange),
  };
}
