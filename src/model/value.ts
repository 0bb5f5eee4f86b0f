/** Terraform values. Lists and sets are arrays; objects and maps are plain objects. */
import { isJsonObject, own } from "../base/json.ts";
import { compareNumbers, isNumeric, type Numeric } from "../base/number.ts";

/** A value that Terraform learns only during apply. */
export const UNKNOWN: unique symbol = Symbol.for("specform.unknown");

/** A Terraform value of any type. */
export type Value = null | typeof UNKNOWN | boolean | string | Numeric | Value[] | ValueObject;

/** An object or a map. A missing attribute counts as null. */
export interface ValueObject {
  [name: string]: Value;
}

/** A place in a value: an attribute name, a map key or a list index at each step. */
export type Path = readonly (string | { key: string } | number)[];

/** Whether `value` is an object or a map. */
export function isValueObject(value: unknown): value is ValueObject {
  return isJsonObject(value);
}

/** The attribute or map entry `name`; null when it or `value` is missing, unknown when `value` is. */
export function member(value: Value | undefined, name: string): Value {
  if (value === UNKNOWN) return UNKNOWN;
  return isValueObject(value) ? own(value, name) ?? null : null;
}

/** {@link member}, applied along `names`. */
export function memberAt(value: Value | undefined, names: readonly string[]): Value {
  return names.reduce<Value>(member, value ?? null);
}

/** Whether `value` is unknown or holds something unknown. */
export function hasUnknown(value: Value): boolean {
  if (Array.isArray(value)) return value.some(hasUnknown);
  return value === UNKNOWN || isValueObject(value) && Object.values(value).some(hasUnknown);
}

/** Strict equality, with arrays in order. An unknown equals nothing. */
export function sameValue(a: Value, b: Value): boolean {
  if (a === UNKNOWN || b === UNKNOWN) return false;
  if (a === b) return true;
  if (isNumeric(a)) return isNumeric(b) && compareNumbers(a, b) === 0;
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((x, i) => sameValue(x, b[i]));
  if (!isValueObject(a) || !isValueObject(b)) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((k) => Object.hasOwn(b, k) && sameValue(a[k], b[k]));
}

/** A path as HCL writes it: `rules[0].labels["team"]`. */
export function pathText(path: Path): string {
  return path.map((step, index) => {
    if (typeof step === "string") return index ? `.${step}` : step;
    return `[${typeof step === "number" ? step : JSON.stringify(step.key)}]`;
  }).join("");
}

/** A copy of `value` that has `item` at `names`, with objects made on the way as needed. */
export function withMember(value: Value, [name, ...rest]: readonly string[], item: Value): Value {
  if (name === undefined) return item;
  if (item === null && !isValueObject(value)) return value;
  return { ...isValueObject(value) ? value : {}, [name]: withMember(member(value, name), rest, item) };
}
