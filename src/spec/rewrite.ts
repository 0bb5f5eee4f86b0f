/** Changes that run through a whole document and move nothing. */
import { isJsonObject, type Json, type JsonObject } from "../base/json.ts";
import { isNumeric, type Numeric } from "../base/number.ts";
import { valueAt } from "../base/pointer.ts";

/** The methods that a path item may have. */
export const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"];

/** Whether `value` is an object or an array. */
export function isContainer(value: Json | undefined): value is JsonObject | Json[] {
  return Array.isArray(value) || isJsonObject(value);
}

/** The members of an object; none for anything else. */
export function entriesOf(value: Json | undefined): [string, Json][] {
  return isJsonObject(value) ? Object.entries(value) : [];
}

/** The items of a list; none for anything else. */
export function itemsOf(value: Json | undefined): Json[] {
  return Array.isArray(value) ? value : [];
}

/** Each operation of a document, with the keys that lead to it. */
export function operationsOf(document: Json): [keys: string[], operation: JsonObject][] {
  const operations: [string[], JsonObject][] = [];
  for (const [path, item] of entriesOf(valueAt(document, ["paths"]))) {
    for (const [method, operation] of entriesOf(item)) {
      if (METHODS.includes(method) && isJsonObject(operation)) operations.push([["paths", path, method], operation]);
    }
  }
  return operations;
}

/** `container` with `change` applied to each member. It is the same object if no member changes. */
function mapMembers(container: JsonObject | Json[], change: (member: Json) => Json): Json {
  const before = Object.values(container);
  const after = before.map(change);
  if (after.every((member, index) => member === before[index])) return container;
  if (Array.isArray(container)) return after;
  return Object.fromEntries(Object.keys(container).map((key, index) => [key, after[index]]));
}

/** A function that applies `change` to every value, innermost first. It shares what stays, and visits an object once. */
export function rewriter(change: (value: Json) => Json): (value: Json) => Json {
  const known = new WeakMap<object, Json>();
  return function rewrite(value: Json): Json {
    if (!isContainer(value)) return change(value);
    const earlier = known.get(value);
    if (earlier !== undefined) return earlier;
    const result = change(mapMembers(value, rewrite));
    known.set(value, result);
    return result;
  };
}

/** Whether `value` is a number that a double cannot hold. */
export function isBig(value: Json): value is Exclude<Numeric, number> {
  return typeof value === "object" && isNumeric(value);
}

/** Whether a value of a discriminator's `mapping` is a reference. Anything else is the name of a schema. */
export function isDiscriminatorReference(target: string): boolean {
  return /[/#]|\.(?:ya?ml|json)$/.test(target);
}

/** `root` with `change` applied to each `$ref` and discriminator mapping. A schema's name there is made a reference. */
export function mapReferences(root: Json, change: (reference: string) => string): Json {
  const mapped = (target: Json): Json => {
    if (typeof target !== "string") return target;
    const reference = isDiscriminatorReference(target) ? target : `#/components/schemas/${target}`;
    const changed = change(reference);
    return changed === reference ? target : changed;
  };
  return rewriter((value) => {
    if (!isJsonObject(value)) return value;
    if (typeof value.$ref === "string") return { ...value, $ref: change(value.$ref) };
    if (typeof value.propertyName !== "string" || !isJsonObject(value.mapping)) return value;
    return { ...value, mapping: Object.fromEntries(entriesOf(value.mapping).map(([k, to]) => [k, mapped(to)])) };
  })(root);
}
