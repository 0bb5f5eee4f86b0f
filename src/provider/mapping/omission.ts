/** Which values a request leaves out, and what it sends for a field that has no value. */
import { isEmptyJson, isJsonObject, type Json } from "../../base/json.ts";
import type { Binding, Field, Mapping } from "../../model/mapping.ts";
import { isValueObject, member, sameValue, type Value } from "../../model/value.ts";
import type { Form } from "../state/private_state.ts";
import type { Policy } from "./dialect.ts";
import type { Source } from "./source.ts";

/** A parameter, a property or a whole body. */
export type RequestField = Binding & Partial<Field>;

/**
 * Whether all that `mapping` would send of `value` is empty. Unlike `isEmpty`, which goes by the attribute's type, this
 * ignores the attributes that the request does not carry, and takes JSON text such as `"{}"` for a value.
 */
function isEmptyInRequest(mapping: Mapping, value: Value): boolean {
  if (mapping.kind !== "object" || !isValueObject(value)) return isEmptyJson(value);
  const bindings = mapping.rest ? [...mapping.fields, mapping.rest] : mapping.fields;
  return bindings.every((binding) => isEmptyBinding(binding, value));
}

function isEmptyBinding({ attribute, path, mapping }: Binding, holder: Value): boolean {
  if (attribute !== undefined) return isEmptyInRequest(mapping, member(holder, attribute));
  // Neither a constant nor a value from elsewhere in the entity is a reason to send the object.
  if (path || mapping.kind === "const") return true;
  // What is flattened takes its attributes from the object around it.
  if (mapping.kind === "union") return mapping.variants.every(({ attribute }) => member(holder, attribute) === null);
  if (mapping.kind === "single") return isEmptyBinding({ mapping: mapping.items }, holder);
  return isEmptyInRequest(mapping, holder);
}

/** Some APIs return "" or [] for an unset field, then reject it in a PUT. */
function isUnconfiguredEmpty(field: RequestField, source: Source): boolean {
  if (source.config !== null) return false;
  // Left out, the field would get its default, which need not be empty.
  if (field.default !== undefined) return false;
  return isEmptyInRequest(field.mapping, source.value);
}

/** Whether the server chose the value: neither the configuration nor a default gives one. */
function isChosenByServer(field: RequestField, source: Source): boolean {
  const hasDefault = field.default !== undefined && field.default !== null;
  return source.config === null && !hasDefault;
}

function mayOmitUnchanged(field: RequestField, source: Source, { mode, omitUnchanged }: Policy): boolean {
  if (field.always) return false;
  if (omitUnchanged === "none") return false;
  if (omitUnchanged === "all") return true;
  // A merging server keeps its own value anyway, and the copy in state may be out of date.
  return mode === "merge" && isChosenByServer(field, source);
}

/** Why a request leaves `field` out although `source` has a value for it. `undefined` when it does not. */
export function reasonToOmit(field: RequestField, source: Source, policy: Policy): "empty" | "unchanged" | undefined {
  if (field.required) return undefined;
  // A value from elsewhere in the entity, such as a key, tells the server which object is meant.
  if (field.path) return undefined;
  if (isUnconfiguredEmpty(field, source)) return "empty";
  const isUnchanged = mayOmitUnchanged(field, source, policy) && sameValue(source.value, source.prior);
  return isUnchanged ? "unchanged" : undefined;
}

/** Whether a request of only what is configured leaves `field` out. */
export function isLeftToServer(field: RequestField, source: Source): boolean {
  if (field.required || field.always || field.path) return false;
  return source.config === null;
}

/** What stands in a request for a field that has no value. */
export type Substitute = Form | "default";

function allowsNull(field: RequestField, { isMergePatch }: Policy): boolean {
  const { mapping: { kind }, nullable, typed } = field;
  if (nullable || kind === "json" && !typed) return true;
  // A merge patch may have null anywhere, but an empty collection also passes a server that checks it by the schema.
  const isEmptiable = (kind === "array" || kind === "map") && !field.nonEmpty;
  return Boolean(isMergePatch) && !isEmptiable;
}

function allowsEmpty({ mapping, nonEmpty }: RequestField): boolean {
  if (nonEmpty) return false;
  if (mapping.kind !== "object") return ["string", "array", "single", "map", "json"].includes(mapping.kind);
  // A jq program was written for an object with values.
  if (mapping.jq !== undefined) return false;
  // An object whose required member is blank is not gone but broken, as a proxy without a host is.
  return !mapping.fields.some(needsValue);
}

function needsValue({ required, default: fallback, mapping, path }: Field): boolean {
  return Boolean(required) && fallback === undefined && mapping.kind !== "const" && !path;
}

/** What tells a server to drop the value of `field`: `preferred` if the document allows it, else the next best. */
export function removalOf(field: RequestField, policy: Policy, preferred: Form = "null"): Form {
  if (preferred === "nothing") return "nothing";
  if (preferred === "null" && allowsNull(field, policy)) return "null";
  return allowsEmpty(field) ? "empty" : "nothing";
}

/** The empty value of `mapping`. Free-form JSON gets that of the type of its `prior` value, if there is one. */
export function emptyLike({ kind }: Mapping, prior: Json | undefined): Json | undefined {
  if (kind === "string") return "";
  if (kind === "array" || kind === "single") return [];
  if (kind !== "json" || isJsonObject(prior)) return {};
  if (Array.isArray(prior)) return [];
  return typeof prior === "string" ? "" : undefined;
}

/** Some APIs leave an empty value out of a response, yet require it when the object around it is sent back. */
function isOmittedEmpty({ emptyIfAbsent, nonEmpty, mapping }: RequestField): boolean {
  return Boolean(emptyIfAbsent) && !nonEmpty && ["string", "array", "map"].includes(mapping.kind);
}

/**
 * What a request sends for `field`, which has no value now and had `prior` before. `clearedBy` is given where this
 * field is known to need more than to be left out.
 */
export function substituteFor(field: RequestField, prior: Value, policy: Policy, clearedBy?: Form): Substitute {
  const { mode } = policy;
  const wasRemoved = prior !== null;
  // Nothing is there to clear, and a default would overwrite whatever the server has but does not show.
  if (mode === "merge" && !wasRemoved && !field.required) return "nothing";
  if (field.default !== undefined && field.default !== null) return "default";

  const hasNullDefault = field.default === null;
  if (wasRemoved && (mode === "merge" || clearedBy)) {
    return removalOf(hasNullDefault ? { ...field, nullable: true } : field, policy, clearedBy);
  }
  if (hasNullDefault) return "null";
  if (!field.nullable) return isOmittedEmpty(field) ? "empty" : "nothing";
  if (field.required) return "null";
  return mode === "post" && wasRemoved ? "null" : "nothing";
}
