/** Reads a request back into attribute values: the reverse of what the provider does to send them. */
import { tryTransform } from "../../base/jq.ts";
import { canonicalJson, isJsonObject, type Json, type JsonObject, own } from "../../base/json.ts";
import type { Binding, Field, Mapping, ObjectMapping, UnionMapping } from "../../model/mapping.ts";
import type { Value, ValueObject } from "../../model/value.ts";
import { asJsonScalar } from "../../provider/mapping/scalar.ts";
import { bestVariants } from "../../provider/mapping/variant.ts";
import { BadRequest, type MockRequest } from "./http.ts";
import { type ValueAtPath, withValues } from "./keys.ts";
import { placeOf, placeOfItems, type Programs, programsOf, ROOT, type WirePath } from "./mappings.ts";
import type { Route } from "./routes.ts";

interface Context {
  /** The programs that undo those of the request. */
  inverses: Programs;
  /** Gathers the values of bindings that name their attribute from the root. */
  rooted: ValueAtPath[];
  place: WirePath;
  /** What an error calls the part that is being read. */
  label: string;
  isLenient: boolean;
}

/** The mock does not undo the serialisation styles of parameters that hold several values. */
const COMPOUND_KINDS: Mapping["kind"][] = ["array", "single", "map", "object", "union"];

/**
 * The attributes that the body, query and headers of `request` mention. Throws a `BadRequest`, but with `isLenient` not
 * for a required value that is missing.
 */
export function readRequest(route: Route, request: MockRequest, { isLenient = false } = {}): ValueObject {
  const { parameters, body } = route.step;
  const context: Context = { inverses: programsOf(route, "responses"), rooted: [], place: ROOT, label: "", isLenient };
  const sent: ValueObject = {};
  for (const parameter of parameters) {
    if (parameter.in === "path" || COMPOUND_KINDS.includes(parameter.mapping.kind)) continue;
    readField(parameter, request.parameter(parameter.wire, parameter.in), sent, context);
  }
  if (body) readField(body, request.body, sent, context);
  return withValues(sent, context.rooted);
}

function readField(field: Binding & Partial<Field>, json: Json | undefined, into: ValueObject, holder: Context): void {
  const { mapping, attribute, path } = field;
  const context: Context = { ...holder, place: placeOf(field, holder.place), label: field.wire ?? "the body" };
  if (json === undefined && field.required && !context.isLenient) throw new BadRequest(`${context.label} is required`);
  if (json === undefined || mapping.kind === "const") return;

  const value = readValue(mapping, json, context);
  if (path) context.rooted.push({ path, value });
  else if (attribute !== undefined) into[attribute] = value;
  else Object.assign(into, value);
}

function mustBe(expected: string, { label }: Context): BadRequest {
  return new BadRequest(`${label} must be ${expected}`);
}

function undoProgram(mapping: Mapping, sent: Json, { inverses, place }: Context): Json {
  if (mapping.jq === undefined) return sent;
  return tryTransform(inverses.get(place), sent) ?? null;
}

function readValue(mapping: Mapping, sent: Json, context: Context): Value {
  const json = undoProgram(mapping, sent, context);
  if (json === null) return null;
  switch (mapping.kind) {
    case "const":
      return null;
    case "json":
      return canonicalJson(json);
    case "single":
      if (!Array.isArray(json)) throw mustBe("an array", context);
      return readValue(mapping.items, json[0] ?? null, context);
    case "array":
      if (!Array.isArray(json)) throw mustBe("an array", context);
      return json.map((item) => readItem(mapping.items, item, context));
    case "map":
      if (!isJsonObject(json)) throw mustBe("an object", context);
      return Object.fromEntries(
        Object.entries(json).map(([key, item]) => [key, readItem(mapping.items, item, context)]),
      );
    case "object":
      if (!isJsonObject(json)) throw mustBe("an object", context);
      return readObject(mapping, json, context);
    case "union":
      return readUnion(mapping, json, context);
    default: {
      const scalar = asJsonScalar(mapping.kind, json);
      if (scalar === undefined) throw mustBe(`of type ${mapping.kind}`, context);
      return scalar;
    }
  }
}

function readItem(mapping: Mapping, json: Json, collection: Context): Value {
  return readValue(mapping, json, { ...collection, place: placeOfItems(collection.place) });
}

function readObject(mapping: ObjectMapping, json: JsonObject, context: Context): ValueObject {
  const object: ValueObject = {};
  for (const field of mapping.fields) {
    // A jq program may have taken away what the document requires.
    const required = field.required && mapping.jq === undefined;
    readField({ ...field, required }, own(json, field.wire), object, context);
  }
  const additional = Object.entries(json).filter(([key]) => !mapping.fields.some(({ wire }) => wire === key));
  if (mapping.rest && additional.length > 0) readField(mapping.rest, Object.fromEntries(additional), object, context);
  return object;
}

function readUnion(mapping: UnionMapping, json: Json, context: Context): ValueObject {
  const [variant] = bestVariants(mapping, json);
  if (!variant) throw mustBe("one of its variants", context);
  // The other variants are null rather than left out, so that a merge drops the one that was stored.
  const union: ValueObject = {};
  for (const { attribute } of mapping.variants) union[attribute] = null;
  readField(variant, json, union, context);
  return union;
}
