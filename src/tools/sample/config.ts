/** Sample configurations, made from examples and constraints. */
import { firstElement, isJsonObject } from "../../base/json.ts";
import {
  type CollectionType,
  isCollection,
  isScalar,
  type ObjectType,
  type ScalarType,
  type Type,
} from "../../model/attribute.ts";
import { isValueObject, member, sameValue, type Value, type ValueObject } from "../../model/value.ts";
import { validate } from "../../provider/plan/validate.ts";
import { attributesToSet, type SampleOptions } from "./attributes.ts";
import { type Hint, scalars } from "./scalar.ts";

export type { SampleOptions };

/** Which sample of a value to make. */
export interface ValueOptions extends SampleOptions {
  /** 0, the default, is the best sample. Each higher number gives another one, while there are any. */
  alternative?: number;
}

/** A configuration for `type` with all that it needs. Examples are left out if they make it invalid. */
export function sampleConfig(type: ObjectType, options: SampleOptions = {}): ValueObject {
  const config = sampleObject(type, options);
  if (options.examples && !isValidConfig(type, config)) return sampleObject(type, { ...options, examples: false });
  return config;
}

/** Whether the provider would accept `config`, with warnings or without. */
export function isValidConfig(type: ObjectType, config: Value): boolean {
  return !validate(type, config).some(({ severity }) => severity === "error");
}

/**
 * A value of `type`. A scalar for which no valid value was found is null.
 *
 * @example
 * ```ts ignore
 * sampleValue({ kind: "string" }, { name: "team_name" }); // "my-team-name"
 * sampleValue({ kind: "string" }, { name: "team_name" }, { alternative: 1 }); // "other-my-team-name"
 * ```
 */
export function sampleValue(type: Type, hint: Hint, options: ValueOptions = {}): Value {
  if (type.kind === "object") return sampleObject(type, options);
  if (isScalar(type)) return sampleScalar(type, hint, options);
  const collection = sampleCollection(type, hint, options);
  // Objects in a collection of collections are not nested attributes, so Terraform wants all of their attributes.
  return isCollection(type.element) ? withAllAttributes(type, collection) : collection;
}

function sampleObject(type: ObjectType, options: ValueOptions): ValueObject {
  const attributes = attributesToSet(type, options);
  return Object.fromEntries(
    attributes.map((attribute) => [attribute.name, sampleValue(attribute.type, attribute, options)]),
  );
}

function sampleScalar(type: ScalarType, hint: Hint, { alternative = 0, propose }: ValueOptions): Value {
  const distinct: Value[] = [];
  for (const value of scalars(type, hint, propose)) {
    if (distinct.some((other) => sameValue(other, value))) continue;
    distinct.push(value);
    if (distinct.length > alternative) break;
  }
  return distinct.at(-1) ?? null;
}

/** One element, unless the rules ask for more or allow none. */
function sampleLength({ rules = {} }: CollectionType): number {
  const { minItems = 0, minProperties = 0, maxItems = Infinity, maxProperties = Infinity } = rules;
  return Math.min(Math.max(1, minItems, minProperties), maxItems, maxProperties);
}

function sampleCollection(
  type: CollectionType,
  { name, example, textFormat, knownValues }: Hint,
  options: ValueOptions,
): Value {
  const { alternative = 0 } = options;
  const hint = { name, textFormat, knownValues, example: firstElement(example) };
  // The elements differ, as those of a set must.
  const elements = Array.from(
    { length: sampleLength(type) },
    (_, index) => sampleValue(type.element, hint, { ...options, alternative: alternative + index }),
  );
  if (type.kind !== "map") return elements;
  const [key = "key"] = isJsonObject(example) ? Object.keys(example) : [];
  return Object.fromEntries(elements.map((element, index) => [index === 0 ? key : `${key}${index + 1}`, element]));
}

/** `value` with null for each attribute that it lacks, at any depth. */
function withAllAttributes(type: Type, value: Value): Value {
  if (isScalar(type)) return value;
  if (isCollection(type) && Array.isArray(value)) return value.map((item) => withAllAttributes(type.element, item));
  if (!isValueObject(value)) return value;
  if (isCollection(type)) {
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withAllAttributes(type.element, item)]));
  }
  const visible = type.attributes.filter(({ hidden }) => !hidden);
  return Object.fromEntries(visible.map(({ name, type }) => [name, withAllAttributes(type, member(value, name))]));
}
