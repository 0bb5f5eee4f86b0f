/** Reads a response through its mapping. Pure. */
import { transform, transformEach, tryTransform } from "../../base/jq.ts";
import { canonicalJson, isEmptyJson, isJsonObject, type Json, type JsonObject, own } from "../../base/json.ts";
import type { Binding, Field, Mapping, ObjectMapping, UnionMapping } from "../../model/mapping.ts";
import { type Observed, type ObservedObject, TIES } from "../observed.ts";
import { additionalEntries } from "./additional.ts";
import { asDeclared } from "./declared_form.ts";
import { bestVariants } from "./variant.ts";

/** How to read one response. */
export interface DecodeOptions {
  /** A write may return part of the object, so what its response leaves out is not known to be gone. */
  partial: boolean;
  /** Chooses the entity among the items of an array. */
  pick(items: ObservedObject[]): ObservedObject | undefined;
  /** Runs last, on all that was observed. Its result is used instead. */
  refine?(observed: ObservedObject): ObservedObject;
  /** A jq program that fails is passed over. */
  lenient?: boolean;
}

/** What a response says. */
export interface Decoded {
  observed: ObservedObject;
  /** The wire paths of unions that hold no known variant. */
  unrecognised: string[];
}

/** A response that has another type than the document declares, on the way to the entity. */
export class ResponseMismatchError extends Error {
  override name = "ResponseMismatchError";
}

type ResponseField = Binding & Partial<Field>;

/** The place that is being read, and what is gathered from the whole response. */
interface Context {
  options: DecodeOptions;
  /** The wire path, such as `data.rules[0]`. It is `""` at the root. */
  where: string;
  unrecognised: string[];
  /** Values that also go to another attribute, named from the root. */
  aliases: { path: string[]; value: Observed }[];
}

/**
 * What `json` says of the entity. Throws a `JqError`, or a `ResponseMismatchError` when the entity cannot be where the
 * document puts it.
 *
 * @example With a mapping that flattens `data`, and has the fields `displayName` and `note`
 * ```ts ignore
 * decodeResponse(binding, { data: { displayName: "a" } }, { partial: false, pick }).observed;
 * // { display_name: "a", note: null }. With `partial: true` there would be no `note`.
 * ```
 */
export function decodeResponse(binding: Binding, json: Json, options: DecodeOptions): Decoded {
  const context: Context = { options, where: "", unrecognised: [], aliases: [] };
  const observed: ObservedObject = {};
  decodeField({ ...binding, required: true }, json, observed, context);
  for (const { path, value } of context.aliases) setAt(observed, path, value);
  return { observed: options.refine?.(observed) ?? observed, unrecognised: context.unrecognised };
}

/** Sets the value at `path`, making objects on the way as needed. */
function setAt(root: ObservedObject, path: string[], value: Observed): void {
  let holder = root;
  for (const name of path.slice(0, -1)) {
    const existing = own(holder, name);
    const next: ObservedObject = isJsonObject(existing) ? existing : {};
    holder[name] = next;
    holder = next;
  }
  holder[path[path.length - 1]] = value;
}

function atProperty(context: Context, name: string): Context {
  return { ...context, where: context.where ? `${context.where}.${name}` : name };
}

function atIndex(context: Context, index: number): Context {
  return { ...context, where: `${context.where}[${index}]` };
}

function describePlace({ where }: Context): string {
  return where || "the body";
}

function describeType(json: Json): string {
  if (json === null) return "null";
  if (Array.isArray(json)) return "an array";
  if (isJsonObject(json)) return "an object";
  return "a single value";
}

function mismatch(expected: string, json: Json, context: Context): ResponseMismatchError {
  return new ResponseMismatchError(`${describePlace(context)} should be ${expected}, but is ${describeType(json)}`);
}

function runProgram({ jq }: Mapping, json: Json | undefined, { options }: Context): Json | undefined {
  return options.lenient ? tryTransform(jq, json) : transform(jq, json);
}

/** `items` after the jq program of their mapping. Those for which it gives nothing are dropped. */
function runProgramOnEach({ jq }: Mapping, items: Json[], { options }: Context): Json[] {
  const results = options.lenient ? items.map((item) => tryTransform(jq, item)) : transformEach(jq, items);
  return results.filter((item) => item !== undefined);
}

/** Puts what `received` says into `into`. It is `undefined` when the response lacks the field. */
function decodeField(field: ResponseField, received: Json | undefined, into: ObservedObject, context: Context): void {
  const { mapping, attribute } = field;
  if (mapping.kind === "const") return;
  const json = asDeclared(mapping, runProgram(mapping, received, context));
  if (json === undefined && context.options.partial) return;
  if (attribute === undefined) {
    decodeFlattened(field, json ?? null, into, context);
    return;
  }

  const value = decodeValue(mapping, json === undefined ? field.default ?? null : json, context);
  if (value === null) {
    // Two fields may share an attribute; one that has a value is not undone by one that has none.
    if (own(into, attribute) === undefined) into[attribute] = null;
    return;
  }
  into[attribute] = value;
  for (const path of field.aliases ?? []) context.aliases.push({ path, value });
}

/** Reads a part that has no attribute of its own, such as an envelope. Its properties are attributes of `into`. */
function decodeFlattened(field: ResponseField, json: Json, into: ObservedObject, context: Context): void {
  const { mapping } = field;
  if (json === null && !field.required) {
    // An optional object or array that is absent says the same as an empty one.
    if (mapping.kind === "object") decodeObject(mapping, {}, into, context);
    if (mapping.kind === "single") context.options.pick([]);
    return;
  }
  switch (mapping.kind) {
    case "object":
      if (!isJsonObject(json)) throw mismatch("an object", json, context);
      decodeObject(mapping, json, into, context);
      break;
    case "single":
      if (!Array.isArray(json)) throw mismatch("an array", json, context);
      Object.assign(into, pickEntity(mapping.items, json, context));
      break;
    case "union":
      decodeUnion(mapping, json, into, context);
      break;
  }
}

function pickEntity(items: Mapping, json: Json[], context: Context): ObservedObject | undefined {
  const candidates = runProgramOnEach(items, json, context).map((item, index) => {
    const observed: ObservedObject = {};
    decodeFlattened({ mapping: items }, item, observed, atIndex(context, index));
    return observed;
  });
  return context.options.pick(candidates);
}

/** The value of one attribute or element. */
function decodeValue(mapping: Mapping, json: Json, context: Context): Observed {
  if (json === null) return null;
  if (mapping.kind === "json") return canonicalJson(json);
  if (mapping.kind === "array" && Array.isArray(json)) return decodeArray(mapping.items, json, context);
  if (mapping.kind === "map" && isJsonObject(json)) return decodeMap(mapping.items, json, context);
  if (mapping.kind === "object" && isJsonObject(json)) return decodeObject(mapping, json, {}, context);
  if (mapping.kind === "union") return decodeUnion(mapping, json, {}, context);
  // A scalar, or JSON of the wrong type, is passed on as it is for the reconciler to convert or report.
  return json;
}

function decodeArray(items: Mapping, json: Json[], context: Context): Observed[] {
  const all = runProgramOnEach(items, json, context).map((item) => asDeclared(items, item) ?? null);
  // A null among objects is no element: it has no attributes to compare or to configure.
  const kept = items.kind === "object" ? all.filter((item) => item !== null) : all;
  return kept.map((item, index) => decodeValue(items, item, atIndex(context, index)));
}

function decodeMap(items: Mapping, json: JsonObject, outer: Context): ObservedObject {
  // Keys are the user's data, and stay out of messages.
  const context = { ...outer, where: `${outer.where}.*` };
  return Object.fromEntries(
    Object.entries(json).flatMap(([key, received]) => {
      const [entry] = runProgramOnEach(items, [received], context);
      return entry === undefined ? [] : [[key, decodeValue(items, asDeclared(items, entry) ?? null, context)]];
    }),
  );
}

/** Adds the attributes of the object to `into`, and returns that. */
function decodeObject(
  mapping: ObjectMapping,
  json: JsonObject,
  into: ObservedObject,
  context: Context,
): ObservedObject {
  for (const field of mapping.fields) decodeField(field, own(json, field.wire), into, atProperty(context, field.wire));
  if (mapping.rest) decodeField(mapping.rest, additionalProperties(mapping, json), into, context);
  return into;
}

/** The properties of `json` that the document does not declare. Null when there are none. */
function additionalProperties(mapping: ObjectMapping, json: JsonObject): JsonObject | null {
  const additional = additionalEntries(mapping, json);
  return additional.length > 0 ? Object.fromEntries(additional) : null;
}

/** Adds an attribute for each variant to `into`, and returns that. Those that do not fit best are null. */
function decodeUnion(mapping: UnionMapping, json: Json, into: ObservedObject, context: Context): ObservedObject {
  const best = bestVariants(mapping, json);
  // Some APIs return {} for a union that has no value.
  const isEmptyObject = isJsonObject(json) && isEmptyJson(json);
  if (best.length === 0 && !isEmptyObject) context.unrecognised.push(describePlace(context));

  for (const { attribute } of mapping.variants) into[attribute] = null;
  for (const variant of best) decodeField(variant, json, into, context);
  // The JSON alone cannot settle a tie. The reconciler can, as it knows which variant was configured.
  if (best.length > 1) into[TIES] = best.map(({ attribute }) => attribute);
  return into;
}
