/** Tells which of the mock's objects a request is about. */
import { isJsonObject, type Json, own } from "../../base/json.ts";
import type { Resource } from "../../model/model.ts";
import { inputFields, type RootField } from "../../model/step.ts";
import { memberAt, type Value, type ValueObject, withMember } from "../../model/value.ts";
import { asScalar } from "../../provider/compare/equivalence.ts";
import type { MockRequest } from "./http.ts";
import { endsInParameter, type Match } from "./routes.ts";

/** A value, and its attribute as names from the root. */
export interface ValueAtPath {
  path: string[];
  value: Value;
}

/** A copy of `object` that has each of `values`. */
export function withValues(object: ValueObject, values: ValueAtPath[]): ValueObject {
  return values.reduce<Value>((result, { path, value }) => withMember(result, path, value), object) as ValueObject;
}

/** Keys compare as text, since a URL has `"1"` where the object has `1`. */
export function keyText(value: Value): Value | undefined {
  return asScalar({ kind: "string" }, value);
}

/** The path at which `object` is read, or else deleted. It tells a key that the response to a create does not declare. */
export function locationOf({ read, delete: remove }: Resource, object: ValueObject): string | undefined {
  const step = read.at(0) ?? remove.at(0);
  if (!step || !endsInParameter(step)) return undefined;
  const inPath = inputFields(step).filter(({ field }) => field.in === "path");
  return inPath.reduce((path, { field, path: attribute }) => {
    const text = String(keyText(memberAt(object, attribute)) ?? "");
    return path.replace(`{${field.wire}}`, () => encodeURIComponent(text.toWellFormed()));
  }, step.operation.path);
}

/** Whether `object` has every one of `keys`. Any object has all of none. */
export function hasKeys(object: ValueObject, keys: ValueAtPath[]): boolean {
  return keys.every(({ path, value }) => keyText(memberAt(object, path)) === keyText(value));
}

/** The keys that `request` gives: its path parameters, and the required inputs that are keys of the resource. */
export function keysOf(match: Match, request: MockRequest): ValueAtPath[] {
  return inputFields(match.route.step).flatMap((input) => {
    const value = keyIn(input, match, request);
    return value ? [{ path: input.path, value }] : [];
  });
}

function keyIn({ field, path }: RootField, { route, pathValues }: Match, request: MockRequest): Json | undefined {
  if (field.in === "path") return own(pathValues, field.wire);
  const isKey = field.required && route.resource?.keys.some(({ name }) => name === path.join("."));
  if (!isKey) return undefined;
  if (field.in) return request.parameter(field.wire, field.in);
  // Where the path names the object, a key in the body may be its new name.
  if (endsInParameter(route.step)) return undefined;
  return isJsonObject(request.body) ? own(request.body, field.wire) : undefined;
}
