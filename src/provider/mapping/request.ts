/** Writes values as the input of a request, through its mappings. Pure. */
import type { Input } from "../../api/call.ts";
import { transform, transformEach } from "../../base/jq.ts";
import { isEmptyJson, isJsonObject, type Json, type JsonObject, own, tryParseJson } from "../../base/json.ts";
import type { Binding, Mapping, ObjectMapping, UnionMapping, Variant } from "../../model/mapping.ts";
import type { Step } from "../../model/model.ts";
import { isValueObject, member, sameValue, UNKNOWN, type Value } from "../../model/value.ts";
import { isOmitted, type Policy, type RequestField, substituteFor } from "./omission.ts";
import { asJsonScalar } from "./scalar.ts";
import { type Source, sourceAt, wholeSource } from "./source.ts";

export type { Source };

interface Context extends Policy {
  /** Where the `path` of a binding starts. */
  root: Source;
}

/**
 * The input of `step`. Its parameters are made from `parameterValues`, which defaults to the values of the body.
 * Throws a `JqError`.
 *
 * @example A PATCH after `note` was removed from the configuration
 * ```ts ignore
 * encodeRequest(patch, { value: { name: "a" }, prior: { name: "a", note: "x" }, config: { name: "a" } }).body;
 * // { name: "a", note: null }
 * ```
 */
export function encodeRequest(step: Step, source: Source, parameterValues: Value = source.value): Input {
  return {
    parameters: encodeParameters(step, { ...source, value: parameterValues }),
    body: encodeBody(step, source),
  };
}

function encodeParameters(step: Step, root: Source): Input["parameters"] {
  const context: Context = { root, mode: "replace", omitUnchanged: "none" };
  return step.parameters.flatMap((parameter) => {
    const value = encodeField(parameter, root, context);
    if (value === undefined || value === null) return [];
    return [{ name: parameter.wire, in: parameter.in, value }];
  });
}

function modeOf({ operation, onlyChanged }: Step): Policy["mode"] {
  if (operation.method === "PATCH" || operation.mediaType?.includes("merge-patch")) return "merge";
  // A server that is sent only the changes must be one that keeps the rest.
  if (onlyChanged) return "merge";
  return operation.method === "POST" ? "post" : "replace";
}

function encodeBody(step: Step, root: Source): Json | undefined {
  if (!step.body) return undefined;
  // An API that declares a body expects an object, even an empty one, unless the method has no use for a body.
  const required = step.body.required || !["GET", "DELETE"].includes(step.operation.method);
  const context: Context = { root, mode: modeOf(step), omitUnchanged: step.onlyChanged ? "all" : "unconfigured" };
  return encodeField({ ...step.body, required }, root, context);
}

/** The JSON for one field of the object `holder`. `undefined` leaves the field out. */
function encodeField(field: RequestField, holder: Source, context: Context): Json | undefined {
  const { mapping } = field;
  if (mapping.kind === "const") return transform(mapping.jq, mapping.value);

  const source = sourceOf(field, holder, context);
  if (!source) return encodeFlattened(field, holder, context);
  if (field.prior && source.prior !== null) {
    return encodeValue(mapping, wholeSource(source.prior), { ...context, mode: "replace" });
  }
  if (source.value === null || source.value === UNKNOWN) return encodeSubstitute(field, source, context);
  if (isOmitted(field, source, context)) return undefined;
  return encodeValue(mapping, source, context);
}

/** The values of the attribute that `binding` is tied to. A flattened binding is tied to none. */
function sourceOf(binding: Binding, holder: Source, { root }: Context): Source | undefined {
  if (binding.path) return sourceAt(root, binding.path);
  if (binding.attribute !== undefined) return sourceAt(holder, [binding.attribute]);
  return undefined;
}

/** A flattened object has no attribute that could be unset, so it is left out when it has no properties. */
function encodeFlattened(field: RequestField, holder: Source, context: Context): Json | undefined {
  const json = encodeDeclared(field.mapping, holder, context);
  if (!field.required && isJsonObject(json) && isEmptyJson(json)) return undefined;
  return transform(field.mapping.jq, json);
}

function encodeSubstitute(field: RequestField, source: Source, context: Context): Json | undefined {
  const { mapping } = field;
  switch (substituteFor(field, source.prior, context)) {
    case "nothing":
      return undefined;
    case "null":
      return null;
    case "default":
      return transform(mapping.jq, field.default);
    case "empty array":
      return transform(mapping.jq, []);
    case "null entries":
      return encodeValue(mapping, { ...source, value: {} }, context);
  }
}

/** The JSON as it is sent: after the jq program of `mapping`, if it has one. */
function encodeValue(mapping: Mapping, source: Source, context: Context): Json | undefined {
  return transform(mapping.jq, encodeDeclared(mapping, source, context));
}

/** The JSON as the document declares it: before the jq program of `mapping` itself. */
function encodeDeclared(mapping: Mapping, source: Source, outer: Context): Json | undefined {
  const { value } = source;
  if (value === null || value === UNKNOWN) return undefined;
  // A jq program would read a field that was left out as null, and so clear it.
  const context: Context = mapping.jq === undefined ? outer : { ...outer, omitUnchanged: "none" };
  switch (mapping.kind) {
    case "const":
      return mapping.value;
    case "json":
      return encodeJsonText(source, context);
    case "single":
      return [encodeValue(mapping.items, source, context) ?? null];
    case "array":
      return encodeArray(mapping.items, source, context);
    case "map":
      return encodeMap(mapping.items, source, context);
    case "object":
      return encodeObject(mapping, source, context);
    case "union":
      return encodeUnion(mapping, source, context);
    default:
      // A value that cannot be converted is sent as it is, for the API to judge.
      return asJsonScalar(mapping.kind, value) ?? value as Json;
  }
}

/** `json`, with a null for each key that `prior` has and it lacks, at any depth. */
function withRemovals(json: Json, prior: Json | undefined): Json {
  if (!isJsonObject(json) || !isJsonObject(prior)) return json;
  const kept = Object.entries(json).map(([key, item]) => [key, withRemovals(item, own(prior, key))]);
  const removed = Object.keys(prior).filter((key) => !Object.hasOwn(json, key)).map((key) => [key, null]);
  return Object.fromEntries([...kept, ...removed]);
}

function encodeJsonText({ value, prior }: Source, { mode }: Context): Json {
  const json = typeof value === "string" ? tryParseJson(value) : undefined;
  if (json === undefined) return value as Json;
  if (mode === "merge" && typeof prior === "string") return withRemovals(json, tryParseJson(prior));
  return json;
}

/** Even a merging server replaces an array, so each item is written in full. */
function encodeArray(items: Mapping, source: Source, outer: Context): Json[] {
  const context: Context = { ...outer, mode: "replace" };
  const configs = Array.isArray(source.config) ? source.config : [];
  const declared = (source.value as Value[]).map((value, index) => {
    const item: Source = { value, prior: null, config: configs[index] ?? value };
    return encodeDeclared(items, item, context) ?? null;
  });
  return transformEach(items.jq, declared).filter((item) => item !== undefined);
}

function encodeMap(items: Mapping, source: Source, context: Context): JsonObject {
  // A merging server keeps a key until it is sent null for it.
  const prior = context.mode === "merge" && isValueObject(source.prior) ? source.prior : {};
  const keys = Object.keys({ ...source.value as object, ...prior });
  // Inside an array nothing is merged, so even a step that sends only changes must send each entry in full.
  const sendsWhole = context.omitUnchanged === "all" && context.mode !== "merge";
  return Object.fromEntries(keys.flatMap((key) => {
    const entry = sourceAt(source, [key]);
    const declared = encodeDeclared(items, sendsWhole ? wholeSource(entry.value) : entry, context);
    const json = transform(items.jq, declared ?? null);
    return json === undefined ? [] : [[key, json]];
  }));
}

function encodeObject(mapping: ObjectMapping, source: Source, context: Context): JsonObject {
  const additional = mapping.rest && encodeAdditionalProperties(mapping.rest, source, context);
  const declared: JsonObject = {};
  for (const field of mapping.fields) {
    const json = encodeField(field, source, context);
    if (json !== undefined) declared[field.wire] = json;
  }
  if (!additional) return declared;
  // The declared properties come first, and win over additional ones of the same name.
  return { ...declared, ...additional, ...declared };
}

function encodeAdditionalProperties(rest: Binding, holder: Source, context: Context): JsonObject | undefined {
  const source = sourceAt(holder, [rest.attribute ?? ""]);
  // No value is written as an empty one, so that a merge clears each property that the server has.
  const empty = rest.mapping.kind === "json" ? "{}" : {};
  const json = encodeValue(rest.mapping, { ...source, value: source.value ?? empty }, context);
  if (!isJsonObject(json)) return undefined;
  // A merging server keeps the properties that it added itself.
  const isUnconfiguredAndUnchanged = source.config === null && sameValue(source.value, source.prior);
  if (context.mode === "merge" && isUnconfiguredAndUnchanged) return undefined;
  return json;
}

/** A value may hold a variant that the server chose beside the configured one. The configured one wins. */
function variantToSend({ variants }: UnionMapping, { value, config }: Source): Variant | undefined {
  const present = variants.filter(({ attribute }) => member(value, attribute) !== null);
  return present.find(({ attribute }) => member(config, attribute) !== null) ?? present.at(0);
}

/** `json` with the discriminator that names `variant`, unless it has one already. */
function withTag(json: Json | undefined, { discriminator }: UnionMapping, { tags }: Variant): Json | undefined {
  if (discriminator === undefined || !tags || !isJsonObject(json)) return json;
  return { [discriminator]: tags[0], ...json };
}

function encodeUnion(mapping: UnionMapping, source: Source, context: Context): Json | undefined {
  const variant = variantToSend(mapping, source);
  if (!variant) return undefined;
  const json = encodeDeclared(variant.mapping, sourceAt(source, [variant.attribute]), context);
  return transform(variant.mapping.jq, withTag(json, mapping, variant));
}
