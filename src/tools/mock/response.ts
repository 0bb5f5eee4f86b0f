/** Builds a response from the schema that the document gives it. */
import { isJsonObject, type Json, type JsonObject, own } from "../../base/json.ts";
import type { JsonPath } from "../../base/pointer.ts";
import type { Step } from "../../model/model.ts";
import { withValueAt } from "../../provider/habits/request.ts";
import { successOf } from "./document.ts";
import type { Envelope } from "./envelope.ts";
import type { MockResponse } from "./http.ts";
import { withoutValueAt } from "./json_edit.ts";
import type { Call } from "./layout.ts";
import { type Hints, hintsIn, hintsOf, isTransformed } from "./mappings.ts";
import { WHOLE } from "./object.ts";
import { Schema } from "./schema.ts";
import { type Place, shown } from "./show.ts";

/** An object to show, and what holds at its top. */
export interface View {
  json: JsonObject;
  place: Place;
}

/** What a response shows. */
export interface Content {
  /** Only an array of the entity shows more than the first. */
  views: View[];
  /** What stands in for an object where there is none, and around a list. */
  blank: View;
  /** Where a body of `schema` has the objects. */
  envelopeOf(schema: Schema): Envelope;
}

/** `view` as `schema` shows it, without an envelope. */
export function shownView(schema: Schema, { json, place }: View, hints: Hints = []): Json {
  const { [WHOLE]: whole, ...properties } = json;
  const at = { ...place, hints: [...place.hints, ...hints] };
  const forms = schema.alternatives.map((one) => one.schema);
  const isObject = forms.some(({ type }) => type === "object");
  if (whole !== undefined && !isObject) return shown(schema, whole, at);
  if (isObject || forms[0].type === undefined) return shown(schema, properties, at);
  if (forms[0].type === "array") return shown(schema, Object.values(properties).find(Array.isArray) ?? [], at);
  // A create may answer with nothing but the new key.
  const [key] = place.keys ?? [];
  return shown(schema, own(properties, key ?? "") ?? "example", at);
}

function wrapped(schema: Schema, [key, ...rest]: JsonPath, content: Content, hints: Hints): Json {
  const { views, blank } = content;
  if (key === undefined) return shownView(schema, views.at(0) ?? blank, hints);
  const forms = schema.alternatives.map((one) => one.schema);
  // A program that reads the envelope reads the object too.
  const inner = [...hintsIn(hints, key), ...isTransformed(hints) ? hints : []];
  if (typeof key === "number") {
    const { items } = forms.find(({ type }) => type === "array") ?? Schema.ANY;
    return views.map((view) => wrapped(items, rest, { ...content, views: [view] }, inner));
  }
  const form = forms.find(({ properties }) => properties.has(key)) ?? Schema.ANY;
  const property = form.properties.get(key) ?? Schema.ANY;
  const { json, place } = rest.includes(0) ? blank : views.at(0) ?? blank;
  // Where the object has a name too, the envelope means something else by it.
  const { names } = property;
  const beside = Object.entries(json).filter(([name]) => form.properties.has(name) && !names.has(name));
  const around = shown(form, Object.fromEntries(beside), { ...place, hints, sparse: "unless read" });
  return { ...isJsonObject(around) ? around : {}, [key]: wrapped(property, rest, content, inner) };
}

/** `body` as the last page of its list. A made-up cursor would lead on for ever. */
function asLastPage(body: Json, { paging }: Step): Json {
  const isPointer = (path?: JsonPath): path is string[] => path?.every((key) => typeof key === "string") ?? false;
  const { next, numPages } = paging ?? {};
  const last = isPointer(next) ? withoutValueAt(body, next) : body;
  return isPointer(numPages) && isJsonObject(last) ? withValueAt(last, numPages, 1) : last;
}

/** The response to `call` that shows `content`, with the usual status unless `wanted` is given. */
export function responseTo({ step, endpoint }: Call, content: Content, wanted?: number): MockResponse {
  const { status, schema } = successOf(endpoint, wanted);
  if (!schema) return { status };
  const hints = hintsOf(Object.values(step.responses));
  return { status, body: asLastPage(wrapped(schema, content.envelopeOf(schema).path, content, hints), step) };
}
