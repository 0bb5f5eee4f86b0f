/** Writes the mock's objects as a response: the reverse of what the provider does to read one. */
import { tryTransform } from "../../base/jq.ts";
import { isJsonObject, type Json, type JsonObject, parsedText } from "../../base/json.ts";
import type { Binding, Mapping, ObjectMapping, UnionMapping } from "../../model/mapping.ts";
import type { Resource, Step } from "../../model/model.ts";
import { isValueObject, member, memberAt, type Value, type ValueObject } from "../../model/value.ts";
import { asJsonScalar } from "../../provider/mapping/scalar.ts";
import type { MockResponse } from "./http.ts";
import { placeOf, placeOfItems, type Programs, programsOf, ROOT, type WirePath } from "./mappings.ts";
import { markReady } from "./polling.ts";
import type { Route } from "./routes.ts";

interface Context {
  /** The programs that undo those of the response. */
  inverses: Programs;
  /** The items for an array of the entity. */
  objects: ValueObject[];
  place: WirePath;
}

/** What is special about a response. */
export interface ResponseOptions {
  /** In place of the usual one. */
  status?: number;
  /** Its object has been deleted. */
  isDeleted?: boolean;
}

/** The response of `route` about `objects`. Only an array of the entity shows more than the first. */
export function writeResponse(route: Route, objects: ValueObject[], options: ResponseOptions = {}): MockResponse {
  const { status, binding } = chooseResponse(route.step, options.status);
  if (!binding) return { status };
  const body = writeBody(binding, objects, route) ?? null;
  markReady(body, route, options);
  return { status, body };
}

/** `object` in the form of the request body of `route`, which is what a mask or a patch changes. */
export function writeRequestBody(route: Route, object: ValueObject): Json | undefined {
  const { body } = route.step;
  return body && writeBody(body, [object], route);
}

/** `object` as the first read of `resource` returns it, without an envelope or a list around it. */
export function writeObjectAsRead(resource: Resource, object: ValueObject): Json | undefined {
  const binding = resource.read.length > 0 ? chooseResponse(resource.read[0]).binding : null;
  return binding ? writeBody(withoutEnvelope(binding), [object], { resource }) : undefined;
}

function withoutEnvelope(binding: Binding): Binding {
  const { mapping } = binding;
  if (mapping.kind === "single") return withoutEnvelope({ mapping: mapping.items });
  if (mapping.kind !== "object") return binding;
  const inner = mapping.fields.find((field) =>
    field.attribute === undefined && !field.path && ["object", "single"].includes(field.mapping.kind)
  );
  return inner ? withoutEnvelope(inner) : binding;
}

function writeBody(binding: Binding, objects: ValueObject[], route: Pick<Route, "resource">): Json | undefined {
  return writeField(binding, objects[0] ?? {}, { inverses: programsOf(route, "requests"), objects, place: ROOT });
}

/** The response with `status`, else the first declared one that has a body, else the first of all. */
function chooseResponse(step: Step, status?: number): { status: number; binding: Binding | null } {
  if (status !== undefined) {
    const code = [String(status), "2XX", "default"].find((name) => name in step.responses);
    return { status, binding: code === undefined ? null : step.responses[code] };
  }
  const responses = Object.entries(step.responses);
  if (responses.length === 0) return { status: 204, binding: null };
  const [code, binding] = responses.find(([, binding]) => binding) ?? responses[0];
  // `2XX` and `default` are not numbers.
  return { status: Number(code) || 200, binding };
}

/** The JSON for one binding of the object `holder`. `undefined` leaves it out. */
function writeField(binding: Binding, holder: Value, context: Context): Json | undefined {
  const inHolder = binding.attribute === undefined ? holder : member(holder, binding.attribute);
  const value = binding.path ? memberAt(context.objects[0], binding.path) : inHolder;
  return writeValue(binding.mapping, value, { ...context, place: placeOf(binding, context.place) });
}

function writeValue(mapping: Mapping, value: Value, context: Context): Json | undefined {
  const json = writeDeclared(mapping, value, context);
  if (mapping.jq === undefined) return json;
  return tryTransform(context.inverses.get(context.place), json);
}

/** The JSON as the document declares it, which is what the provider has after the jq program of `mapping`. */
function writeDeclared(mapping: Mapping, value: Value, context: Context): Json | undefined {
  if (mapping.kind === "const") return mapping.value;
  if (mapping.kind === "single") {
    return context.objects.map((object) => writeValue(mapping.items, object, context) ?? null);
  }
  if (value === null) return undefined;
  switch (mapping.kind) {
    case "json": {
      const parsed = parsedText(value);
      return parsed ?? value as Json;
    }
    case "array":
      return Array.isArray(value) ? value.map((item) => writeItem(mapping.items, item, context)) : undefined;
    case "map": {
      const entries = isValueObject(value) ? Object.entries(value) : [];
      return Object.fromEntries(entries.map(([key, item]) => [key, writeItem(mapping.items, item, context)]));
    }
    case "object":
      return writeObject(mapping, value, context);
    case "union":
      return writeUnion(mapping, value, context);
    default: {
      const scalar = asJsonScalar(mapping.kind, value);
      // The request has an id or a choice, and the response the object that holds it.
      const picks = "picks" in mapping ? mapping.picks : undefined;
      return picks === undefined || scalar === undefined ? scalar : { [picks]: scalar };
    }
  }
}

function writeItem(mapping: Mapping, value: Value, collection: Context): Json {
  return writeValue(mapping, value, { ...collection, place: placeOfItems(collection.place) }) ?? null;
}

function writeObject(mapping: ObjectMapping, value: Value, context: Context): JsonObject {
  const additional = mapping.rest && writeField(mapping.rest, value, context);
  const object: JsonObject = isJsonObject(additional) ? additional : {};
  for (const field of mapping.fields) {
    const json = writeField(field, value, context) ?? null;
    const showsNull = field.required && field.nullable;
    if (json !== null || showsNull) object[field.wire] = json;
  }
  return object;
}

function writeUnion({ variants, discriminator }: UnionMapping, value: Value, context: Context): Json | undefined {
  const variant = variants.find(({ attribute }) => member(value, attribute) !== null);
  if (!variant) return undefined;
  const json = writeField(variant, value, context);
  const tag = variant.tags?.[0];
  if (!discriminator || !tag || !isJsonObject(json)) return json;
  return { ...json, [discriminator]: tag };
}
