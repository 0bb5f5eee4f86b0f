/** How the parameters and bodies of one step are written. */
import type { JsonObject } from "../../base/json.ts";
import {
  isJsonType,
  isXmlType,
  type Parameter,
  type Part,
  type Serialisation,
  type Styled,
  STYLES,
} from "../../model/serialisation.ts";
import type { XmlBodies } from "../../model/xml.ts";
import type { DeclaredStep } from "../annotations/entities.ts";
import { allowsXml, chooseContent } from "../content.ts";
import { type Context, EntityError, holderOf, objectOr, textOr } from "../context.ts";
import type { Origin, SchemaNode } from "../graph.ts";
import { spansSegments } from "../spanning_placeholder.ts";
import type { RequestBody } from "../schema/entity_root.ts";
import type { ParameterMember } from "../schema/parameters.ts";
import { type ExpandedStep, responseBodies } from "./expand.ts";
import { XmlSchemas } from "./xml.ts";

/** A token of RFC 9110. */
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;

/** A path that ends in a placeholder, and so names one object. */
const OBJECT_PATH = /\}\/?(#|$)/;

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

function parameterOf(context: Context, member: ParameterMember): Parameter {
  const { source, wire, in: location, dropped, global } = member;
  const holder = holderOf(source);
  if (location === "header" && !HEADER_NAME.test(wire)) {
    throw new EntityError(`${JSON.stringify(wire)} is not a valid name for a header`, holder.at);
  }
  return {
    name: wire,
    in: location,
    // A global parameter without an attribute is filled from the provider's configuration.
    setting: dropped ? global : undefined,
    ...styleOf(context, source, location, holder.at),
    allowReserved: source.allowReserved === true || context.get(holder, "param-encoding-override") !== undefined ||
      location === "path" && spansSegments(wire),
    allowEmpty: source.allowEmptyValue === true || context.get(holder, "allow-empty-value") === true,
    mediaType: source.schema === undefined ? chooseContent(source)?.mediaType : undefined,
  };
}

/** Whether a property of a form, whose schema has `keywords`, is a file, and if so of which kind. */
function fileKind({ format, contentMediaType, contentEncoding }: JsonObject): Part["file"] {
  if (format === "binary") return "bytes";
  if (contentMediaType && !contentEncoding) return "text";
  return undefined;
}

/** How the property `name` of a form is written; `undefined` when the defaults apply. */
function partOf(context: Context, name: string, node: SchemaNode, encoding: JsonObject, at: Origin): Part | undefined {
  // An array is one part for each item.
  const item = node.items === undefined ? node : context.schema(node.items, node.at);
  const keywords = item.keywords ?? {};
  const file = fileKind(keywords);
  const allowReserved = encoding.allowReserved === true;
  // OpenAPI says that any of `style`, `explode` and `allowReserved` overrules `contentType`.
  const styled = styleOf(context, allowReserved ? { style: "form", ...encoding } : encoding, "query", at);
  if (styled.style) return { name, ...styled, allowReserved, file };

  const fileType = file ? textOr(keywords.contentMediaType) : undefined;
  const mediaType = textOr(encoding.contentType) ?? fileType;
  if (!file && !mediaType) return undefined;
  return { name, mediaType, file };
}

function partsOf(context: Context, body: SchemaNode, request: RequestBody, at: Origin): Part[] {
  const encodings = objectOr(request.source.encoding);
  const variants = (body.variants ?? []).map(({ schema }) => context.schema(schema, at));
  const properties = [body, ...variants].flatMap((object) => object.properties ?? []);
  return properties.flatMap(({ name, schema }) =>
    partOf(context, name, context.schema(schema, at), objectOr(encodings[name]), at) ?? []
  );
}

/** Whether a body is one string rather than a structure, and if so of which kind. */
function rawForm(node: SchemaNode, mediaType: string): "text" | "bytes" | undefined {
  if (isJsonType(mediaType) || node.variants) return undefined;
  if (node.type === "string") return node.keywords?.format === "binary" ? "bytes" : "text";
  if (node.type) return undefined;
  // The schema has no type, so the media type decides. A wildcard is taken for JSON.
  if (/^(\*|application)\/\*|json|yaml/i.test(mediaType)) return undefined;
  return /^text\//i.test(mediaType) || isXmlType(mediaType) ? "text" : "bytes";
}

function formKind(mediaType: string): "multipart" | "form" | undefined {
  if (/^multipart\//i.test(mediaType)) return "multipart";
  if (/form-urlencoded/i.test(mediaType)) return "form";
  return undefined;
}

function xmlError({ operation }: DeclaredStep, verb: string, at: Origin): EntityError {
  return new EntityError(
    `${operation.method} ${operation.path} ${verb} only XML, from which edition 1 infers nothing but new resources`,
    at,
    "Annotate the operation, or use edition 2.",
  );
}

/** Reports the body of a GET or HEAD. Throws unless the call means the same without it. */
function reportBodyOfGet(context: Context, { operation }: DeclaredStep, request: RequestBody, at: Origin): void {
  const { method, path } = operation;
  const message = `${method} ${path} has a request body, which a ${method} cannot carry`;
  const fix = "Use parameters or POST, or put x-speakeasy-ignore on the request body.";
  // Unless the path names the object, the body may be a filter, and the response without it would be wrong.
  if (request.required || !OBJECT_PATH.test(path)) throw new EntityError(message, at, fix);
  context.warn(at, `${message}, so it is not sent.`, fix);
}

function requestSerialisation(context: Context, step: ExpandedStep): Partial<Serialisation> {
  const { request, operation: { method, path, keywords } } = step;
  if (!request) return {};
  const { at } = holderOf(objectOr(keywords.requestBody));
  if (method === "GET" || method === "HEAD") {
    reportBodyOfGet(context, step, request, at);
    return { sends: "nothing" };
  }
  const { mediaType } = request;
  const node = context.schema(request.source.schema, at);
  if (/json-patch/i.test(mediaType) && node.type === "array" && step.phase === "update") {
    const fix = "Describe the body of the create as an object, or update with PUT.";
    throw new EntityError(`${method} ${path} takes a JSON Patch, and the create declares no fields to patch`, at, fix);
  }
  const form = formKind(mediaType);
  if (form && node.type !== "string") return { mediaType, sends: form, parts: partsOf(context, node, request, at) };
  // Such a string stands for a whole document, which is JSON already.
  if (isJsonType(mediaType) && node.type === "string" && node.keywords?.format === "binary") {
    return { mediaType, sends: "text" };
  }
  const sends = rawForm(node, mediaType);
  if (!sends && isXmlType(mediaType) && !allowsXml(context)) throw xmlError(step, "takes", at);
  return { mediaType, sends };
}

/**
 * The schema of the XML response of `step` for `status`, if that is a structure. A list is compiled without its schema,
 * which XML cannot be read without, so this looks in the document itself.
 */
function xmlResponse(context: Context, { operation, responses }: ExpandedStep, status: string): SchemaNode | undefined {
  const body = responses[status];
  if (!body || !isXmlType(body.mediaType)) return undefined;
  const written = objectOr(objectOr(operation.pathItem[operation.method.toLowerCase()]).responses);
  const key = Object.keys(written).find((key) => key.toUpperCase() === status.toUpperCase()) ?? status;
  const wasStripped = body.source.schema === true && allowsXml(context);
  const source = wasStripped ? chooseContent(objectOr(written[key]))?.source : body.source;
  const node = context.schema(source?.schema, operation.at);
  return rawForm(node, body.mediaType) ? undefined : node;
}

/** The bodies of `step` that are structures in XML. `forms` says how the request and the responses are written. */
function xmlOf(context: Context, step: ExpandedStep, forms: Partial<Serialisation>): XmlBodies | undefined {
  const { method, path, at } = step.operation;
  if (!allowsXml(context)) return undefined;
  const schemas = new XmlSchemas(context);
  const sendsXml = !forms.sends && isXmlType(forms.mediaType);
  const sent = sendsXml ? context.schema(step.request?.source.schema, at) : undefined;
  if (sent) schemas.checkRootName(sent, `${method} ${path}`);
  const request = sent && schemas.idOf(sent);
  const responses = Object.keys(forms.returns ? {} : step.responses).flatMap((status) => {
    const node = xmlResponse(context, step, status);
    return node ? [{ status, schema: schemas.idOf(node) }] : [];
  });
  if (!sent && responses.length === 0) return undefined;
  return { schemas: schemas.all(), request, responses };
}

function responseSerialisation(context: Context, step: ExpandedStep): Partial<Serialisation> {
  const [body] = responseBodies(step);
  if (!body) return {};
  const { at } = step.operation;
  const status = Object.keys(step.responses).find((key) => step.responses[key] === body)!;
  if (!xmlResponse(context, step, status)) {
    return { accept: body.mediaType, returns: rawForm(context.schema(body.source.schema, at), body.mediaType) };
  }
  // Nothing depends on what a delete returns.
  if (!allowsXml(context) && step.phase !== "delete") throw xmlError(step, "returns", at);
  return { accept: body.mediaType };
}

/** How the operation behind `step` is written and read. Throws an `EntityError` when either cannot be done. */
export function serialisationOf(context: Context, step: ExpandedStep): Serialisation {
  const parameters = step.parameters.map((parameter) => parameterOf(context, parameter));
  const forms = { ...requestSerialisation(context, step), ...responseSerialisation(context, step) };
  return { parameters, ...forms, xml: xmlOf(context, step, forms) };
}
