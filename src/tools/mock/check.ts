/** Holds JSON to a schema of the document, as a request. A message names the place and never a value. Pure. */
import { isJsonObject, type Json, type JsonObject, own } from "../../base/json.ts";
import { type Hints, hintsIn, isTransformed, writingOf } from "./mappings.ts";
import type { Schema } from "./schema.ts";
import { formOf, hasType, isChoice } from "./variants.ts";

/** Where a value is, and what holds there. */
export interface Checking {
  /** What a message calls the value. It is empty for a whole body. */
  label: string;
  hints: Hints;
  /** RFC 7386: null removes a property of any type. */
  isMergePatch?: boolean;
  /** The server merges maps, so null is the only way to remove a key of one. */
  merges?: boolean;
}

function within(outer: Checking, key: string | number): Checking {
  const hints = hintsIn(outer.hints, key);
  // A merge patch replaces an array whole.
  if (typeof key === "number") return { label: `${outer.label}[${key}]`, hints };
  const stated = writingOf(outer.hints, key);
  const merges = stated === undefined ? outer.merges : stated === "merge";
  return { ...outer, label: outer.label ? `${outer.label}.${key}` : key, hints, merges };
}

function objectFault(schema: Schema, json: JsonObject, at: Checking): string | undefined {
  for (const name of schema.node.required ?? []) {
    const property = schema.properties.get(name);
    // OpenAPI requires a read-only property of responses alone. A name that is not declared is left over from an edit.
    const isAsked = property ? !property.isReadOnly : schema.isOpen;
    if (!isAsked || own(json, name) !== undefined) continue;
    return `${within(at, name).label} is required`;
  }
  for (const [name, value] of Object.entries(json)) {
    const [property, inner] = [schema.properties.get(name), within(at, name)];
    if (value === null && (at.isMergePatch || at.merges && !property)) continue;
    if (!property && schema.isClosed) return `${inner.label} is not allowed`;
    const fault = faultIn(property ?? schema.additional, value, inner);
    if (fault !== undefined) return fault;
  }
  return undefined;
}

function formFault(schema: Schema, json: Json, at: Checking): string | undefined {
  const label = at.label || "the body";
  // `properties` without a `type` says nothing of a value that is no object.
  const isTyped = schema.type !== undefined && !schema.node.implied;
  if (json === null) return isTyped || !isChoice(schema, json) ? `${label} must not be null` : undefined;
  if (isTyped && !hasType(schema, json)) return `${label} must be of type ${schema.type}`;
  if (!isChoice(schema, json)) return `${label} must be one of ${JSON.stringify(schema.choices)}`;
  if (isJsonObject(json)) return objectFault(schema.childFor(json), json, at);
  if (!Array.isArray(json)) return undefined;
  return json.values().map((item, index) => faultIn(schema.items, item, within(at, index))).find(Boolean);
}

/** The first way in which `json` breaks `schema`. One valid alternative of a union is enough. */
export function faultIn(schema: Schema, json: Json, at: Checking): string | undefined {
  // The schema describes what the program is given, and nothing describes what it makes.
  if (isTransformed(at.hints)) return undefined;
  if (json === null && schema.isNullable) return undefined;
  const likeliest = formOf(schema, json);
  const fault = formFault(likeliest, json, at);
  if (fault === undefined || schema.alternatives.length === 1) return fault;
  return schema.alternatives.some((one) => formFault(one.schema, json, at) === undefined) ? undefined : fault;
}
