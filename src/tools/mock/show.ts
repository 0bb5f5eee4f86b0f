/** Stored JSON as a response schema of the document shows it, with what a server adds. */
import { isJsonObject, type Json, type JsonObject, own, put } from "../../base/json.ts";
import { pointerStep } from "../../base/pointer.ts";
import { IDENTIFIER_NAMES } from "../../model/identifier.ts";
import { asJsonScalar } from "../../provider/mapping/scalar.ts";
import { squashed } from "../../provider/steps/own_key.ts";
import { fieldsIn, type Hints, hintsIn, isKeptAsSent, isReference, isTransformed } from "./mappings.ts";
import { FILLED, isFillable } from "./references.ts";
import { Schema } from "./schema.ts";
import { type Identifiers, mayBeKey, sampleOf } from "./server_values.ts";
import { bestAlternatives, hasType, isChoice } from "./variants.ts";

/** From this depth on, optional values that only the server sets are left out, so that responses stay small. */
const MAX_DEPTH = 4;

/** A schema may require itself, which no value can satisfy. */
const MAX_REQUIRED_DEPTH = 12;

/** The properties in which an object may hold the scalar that a request had in its place, likeliest first. */
const STAND_INS = [...IDENTIFIER_NAMES, "value", "name", "slug", "key"];

/** One place in a response. */
export interface Place {
  /** Tells it from every other place of every object. */
  id: string;
  name: string;
  depth: number;
  identifiers: Identifiers;
  /** The schemas that requests have here. What none of them declares, only the server sets. */
  written: Schema[];
  hints: Hints;
  /** Make up only what is required. With `unless read`, also what the provider reads. */
  sparse?: "always" | "unless read";
  /** What was sent is shown as it came, with its types and its undeclared properties. */
  isRaw?: boolean;
  /** The properties here that always have a value of their own. */
  keys?: ReadonlySet<string>;
  /** The values here that are never made up, by property. Without a list, that is every value. */
  avoided?: ReadonlyMap<string, Json[] | undefined>;
}

function placeIn({ keys: _keys, avoided: _avoided, ...outer }: Place, key: string | number): Place {
  const forms = outer.written.flatMap(({ alternatives }) => alternatives.map(({ schema }) => schema));
  const written = forms.flatMap((form) => {
    if (typeof key === "number") return form.items;
    return form.properties.get(key) ?? (form.additional === Schema.ANY ? [] : form.additional);
  });
  return {
    ...outer,
    id: outer.id + pointerStep(key),
    name: typeof key === "number" ? outer.name : key,
    depth: outer.depth + 1,
    written: written.filter(({ isReadOnly }) => !isReadOnly),
    hints: hintsIn(outer.hints, key),
  };
}

function isScalar(json: Json | undefined): boolean {
  return json !== undefined && json !== null && !Array.isArray(json) && !isJsonObject(json);
}

/** A value that nothing was sent for. */
function madeUp(schema: Schema, place: Place, isKey: boolean, avoided?: Json[]): Json | undefined {
  const [{ schema: form }] = schema.alternatives;
  if (form.type === "array") return [];
  if (form.type === "object") return place.depth < MAX_REQUIRED_DEPTH ? shown(schema, {}, place) : {};
  if (form.type === "null") return null;
  const identifier = isKey || mayBeKey(place.name) ? place.identifiers.at(place.id, form) : undefined;
  return identifier ?? sampleOf(form, place.name, avoided);
}

/** The value of the property `name`, for which the object at `holder` has none. */
function filledIn(schema: Schema, name: string, holder: Place): Json | undefined {
  const [property, place] = [schema.properties.get(name)!, placeIn(holder, name)];
  const { default: fallback } = property.keywords;
  if (fallback !== undefined && fallback !== null) return shown(property, fallback, place);
  const avoided = holder.avoided?.get(name);
  if (!avoided && holder.avoided?.has(name)) return schema.requires(name) && property.isNullable ? null : undefined;
  if (holder.keys?.has(name)) return madeUp(property, place, true);

  const isWritable = place.written.length > 0 && !property.isReadOnly;
  if (isWritable && (holder.isRaw || isTransformed(place.hints))) return undefined;
  if (isWritable && isReference(holder.hints) && isFillable(property)) return FILLED;
  if (isWritable && property.isNullable) return schema.requires(name) ? null : undefined;
  // A server has a value for whatever its update requires.
  const isRequired = schema.requires(name) || isWritable && holder.written.some((one) => one.requires(name));
  const isWanted = holder.sparse === "unless read" ? fieldsIn(holder.hints, name).length > 0 : !holder.sparse;
  if (!isRequired && (isWritable || !isWanted || holder.depth >= MAX_DEPTH)) return undefined;
  // What users could have set has no more in it than it must.
  return madeUp(property, isWritable ? { ...place, sparse: "always" } : place, false, avoided);
}

/** What `json` has for the property `name`: that, or the id by which a request names the object that is shown there. */
function sentFor(json: JsonObject, name: string, property: Schema, { written }: Place): Json | undefined {
  const value = own(json, name);
  if (value !== undefined || written.some((one) => one.declared(name).length > 0)) return value;
  const isList = property.type === "array";
  if ((isList ? property.items : property).names.size === 0) return undefined;
  const idName = isList ? `${squashed(name).replace(/s$/, "")}ids` : `${squashed(name)}id`;
  return Object.entries(json).find(([other]) => squashed(other) === idName)?.[1] ?? undefined;
}

function shownObject(schema: Schema, json: JsonObject, place: Place): JsonObject {
  const object: JsonObject = {};
  for (const [name, property] of schema.properties) {
    if (property.isWriteOnly) continue;
    const sent = sentFor(json, name, property, place);
    const isSet = sent !== undefined && (sent !== null || property.isNullable || property.type === undefined);
    const value = isSet ? shown(property, sent, placeIn(place, name)) : filledIn(schema, name, place);
    if (value !== undefined) put(object, name, value);
  }
  if (!schema.isOpen && !place.isRaw) return object;
  for (const [name, value] of Object.entries(json)) {
    if (schema.properties.has(name)) continue;
    if (place.written.some((one) => one.declared(name).some(({ isWriteOnly }) => isWriteOnly))) continue;
    // A field of a request is no additional property, unless the response is free-form.
    const isField = schema.properties.size > 0 && place.written.some((one) => one.declared(name).length > 0);
    if (isField && !place.isRaw && !schema.node.family) continue;
    put(object, name, shown(schema.additional, value, placeIn(place, name)));
  }
  return object;
}

/** The object of `schema` that a request named by the scalar `json`. */
function standingFor(schema: Schema, json: Json, place: Place): Json {
  const names = [...STAND_INS.filter((name) => schema.properties.has(name)), ...schema.properties.keys()];
  const fits = (name: string): boolean => {
    const property = schema.properties.get(name)!;
    return hasType(property, json) && isChoice(property, json);
  };
  const name = names.find(fits) ?? names.at(0);
  return name === undefined ? json : shownObject(schema, { [name]: json }, { ...place, written: [], sparse: "always" });
}

/** `json` as a response of `schema` has it at `place`. */
export function shown(schema: Schema, json: Json, at: Place): Json {
  if (json === null) return null;
  const place = isKeptAsSent(at.hints) ? { ...at, isRaw: true } : at;
  const [{ schema: form, discriminator, tags }] = bestAlternatives(schema, json);
  if (Array.isArray(json)) return json.map((item, index) => shown(form.items, item, placeIn(place, index)));
  const { type } = form;
  if (isJsonObject(json)) {
    const id = IDENTIFIER_NAMES.map((name) => own(json, name)).find(isScalar);
    const showsOnlyId = type !== undefined && type !== "object" && type !== "array" && !place.isRaw;
    if (showsOnlyId && id !== undefined) return shown(form, id, place);
    const tag = discriminator !== undefined && tags.length > 0 ? { [discriminator]: tags[0] } : {};
    return shownObject(form.childFor(json), { ...tag, ...json }, place);
  }
  if (place.isRaw || type === undefined || type === "null" || type === "array") return json;
  return type === "object" ? standingFor(form, json, place) : asJsonScalar(type, json) ?? json;
}
