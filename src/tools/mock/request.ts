/** Holds the parameters and the body of a request to the document. */
import { isJsonObject, type Json, type JsonObject, tryParseJson } from "../../base/json.ts";
import type { Step } from "../../model/model.ts";
import { asJsonScalar } from "../../provider/mapping/scalar.ts";
import { faultIn } from "./check.ts";
import type { DeclaredParameter } from "./document.ts";
import { BadRequest, type MockRequest } from "./http.ts";
import { hintsOf, modeOf } from "./mappings.ts";
import type { Match, Route } from "./routes.ts";
import type { Schema } from "./schema.ts";
import { isChoice } from "./variants.ts";

const DELIMITERS: Record<string, string> = { spaceDelimited: " ", pipeDelimited: "|" };

/** `json`, whose scalars came as text, with the types that `schema` gives them. What does not convert stays. */
function typed(schema: Schema, json: Json): Json {
  const forms = schema.alternatives.map((one) => one.schema);
  const array = forms.find(({ type }) => type === "array");
  if (Array.isArray(json)) return array ? json.map((item) => typed(array.items, item)) : json;
  if (isJsonObject(json)) {
    const propertyOf = (name: string): Schema => schema.declared(name).at(0) ?? schema.additional;
    return Object.fromEntries(Object.entries(json).map(([name, part]) => [name, typed(propertyOf(name), part)]));
  }
  if (typeof json !== "string") return json;
  const readings = forms.flatMap((form) => {
    const { type = "string" } = form;
    const value = type === "object" || type === "array" || type === "null" ? undefined : asJsonScalar(type, json);
    return value === undefined ? [] : [{ value, isListed: isChoice(form, value) }];
  });
  if (readings.length > 0) return (readings.find(({ isListed }) => isListed) ?? readings[0]).value;
  // A form or a query has a list of one item as it has that item.
  return array ? [typed(array.items, json)] : json;
}

function textsOf(parameter: DeclaredParameter, { pathValues }: Match, request: MockRequest): string[] {
  const { name, in: location } = parameter;
  if (location === "query") return request.url.searchParams.getAll(name);
  const text = location === "path" ? pathValues.get(name) : request.parameter(name, location);
  return text === undefined ? [] : [text];
}

/** The value of `parameter` in `request`. */
function parameterValue(parameter: DeclaredParameter, match: Match, request: MockRequest): Json | undefined {
  const { schema, style = "", hasMediaType } = parameter;
  const texts = textsOf(parameter, match, request);
  if (texts.length === 0) return undefined;
  if (hasMediaType) return schema.type === "string" ? texts[0] : tryParseJson(texts[0]) ?? texts[0];
  if (schema.type !== "array") return typed(schema, texts.length > 1 && schema.node.variants ? texts : texts[0]);
  return typed(schema, texts.filter(Boolean).flatMap((text) => text.split(DELIMITERS[style] ?? ",")));
}

/** The mock does not undo the styles that spread an object over several names, or put marks before a value. */
function isReadable({ schema, style, hasMediaType }: DeclaredParameter): boolean {
  if (hasMediaType) return true;
  const holdsObjects = schema.alternatives.some(({ schema: one }) => [one.type, one.items.type].includes("object"));
  return !holdsObjects && style !== "label" && style !== "matrix" && style !== "deepObject";
}

/** A missing entity tag or version has a status of its own. */
function isRevision({ name }: DeclaredParameter, { precondition, version }: Step): boolean {
  return name === precondition?.header || version?.place.in !== "body" && name === version?.place.name;
}

function parameterFault(parameter: DeclaredParameter, match: Match, request: MockRequest): string | undefined {
  const { step } = match.route;
  if (!isReadable(parameter) || isRevision(parameter, step)) return undefined;
  const label = `the ${parameter.in} parameter ${parameter.name}`;
  const value = parameterValue(parameter, match, request);
  if (value === undefined) return parameter.required ? `${label} is required` : undefined;
  const hints = hintsOf(step.parameters.filter(({ wire }) => wire === parameter.name));
  return faultIn(parameter.schema, value, { label, hints });
}

/** The body of `request`, with the types that a form cannot carry. */
export function bodyOf({ endpoint, step }: Route, { body }: MockRequest): Json | undefined {
  const isForm = step.operation.sends === "form" || step.operation.sends === "multipart";
  return isForm && endpoint.body && body !== undefined ? typed(endpoint.body.schema, body) : body;
}

function bodyFault(route: Route, request: MockRequest): string | undefined {
  const { endpoint: { body: declared, method }, step } = route;
  // A patch is held to RFC 6902, and its result to the document.
  if (!declared || method === "GET" || step.jsonPatch) return undefined;
  const body = bodyOf(route, request);
  if (body === undefined) return declared.required ? "the body is required" : undefined;
  if (step.operation.sends === "text" || step.operation.sends === "bytes") return undefined;
  const merges = route.phase === "update" && (step.writing ?? modeOf(step)) === "merge";
  const isMergePatch = /merge-patch/i.test(declared.mediaType);
  return faultIn(declared.schema, body, { label: "", hints: hintsOf([step.body]), isMergePatch, merges });
}

/** The first way in which `request` breaks the document. */
export function requestFault(match: Match, request: MockRequest): string | undefined {
  const faults = match.route.endpoint.parameters.map((parameter) => parameterFault(parameter, match, request));
  return faults.find(Boolean) ?? bodyFault(match.route, request);
}

/** Throws a `BadRequest` unless the document allows `request`. */
export function checkRequest(match: Match, request: MockRequest): void {
  const fault = requestFault(match, request);
  if (fault !== undefined) throw new BadRequest(fault);
}

/** The values of the parameters at `locations` that `request` has, by name. */
export function parametersOf(match: Match, request: MockRequest, locations: string[]): JsonObject {
  const entries = match.route.endpoint.parameters.filter((one) => locations.includes(one.in))
    .map((one) => [one.name, parameterValue(one, match, request)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
