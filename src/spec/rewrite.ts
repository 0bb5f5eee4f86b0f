/** Changes that run through a whole document and move nothing. */
import { isJsonObject, type Json, type JsonObject } from "../base/json.ts";
import { isNumeric, type Numeric } from "../base/number.ts";

/** The methods that a path item may have. */
export const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"];

/** The members of a mapping; none for anything else. */
export function entriesOf(value: Json | undefined): [string, Json][] {
  return isJsonObject(value) ? Object.entries(value) : [];
}

/** The items of a list; none for anything else. */
export function itemsOf(value: Json | undefined): Json[] {
  return Array.isArray(value) ? value : [];
}

/** Each operation of a document, with the keys that lead to it. */
export function operationsOf(document: Json): [keys: string[], operation: JsonObject][] {
  return entriesOf(isJsonObject(document) ? document.paths : null).flatMap(([path, item]) =>
    entriesOf(item).flatMap(([method, operation]): [string[], JsonObject][] =>
      METHODS.includes(method) && isJsonObject(operation) ? [[["paths", path, method], operation]] : []
    )
  );
}

/** A function that applies `change` to every value, innermost first. It shares what stays, and visits an object once. */
export function rewriter(change: (value: Json) => Json): (value: Json) => Json {
  const known = new WeakMap<object, Json>();
  return function rewrite(value: Json): Json {
    if (!Array.isArray(value) && !isJsonObject(value)) return change(value);
    let result = known.get(value);
    if (result !== undefined) return result;
    const before = Object.values(value);
    const after = before.map(rewrite);
    if (after.every((member, index) => member === before[index])) result = value;
    else result = Array.isArray(value) ? after : Object.fromEntries(Object.keys(value).map((k, i) => [k, after[i]]));
    known.set(value, result = change(result));
    return result;
  };
}

/** Whether `value` is a number that a double cannot hold. */
export function isBig(value: Json): value is Exclude<Numeric, number> {
  return typeof value === "object" && isNumeric(value);
}

/** `root` with `change` applied to each `$ref` and discriminator mapping. A mapping's bare name is made a reference. */
export function mapReferences(root: Json, change: (reference: string) => string): Json {
  const mapped = (target: Json): Json => {
    if (typeof target !== "string") return target;
    const reference = /[/#]|\.(?:ya?ml|json)$/.test(target) ? target : `#/components/schemas/${target}`;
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
