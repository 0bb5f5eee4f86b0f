/** Sample configurations, made from examples and constraints. */
import { isJsonObject, type Json } from "../../base/json.ts";
import {
  type Attribute,
  type CollectionType,
  isCollection,
  isConfigurable,
  type ObjectType,
  type Type,
} from "../../model/attribute.ts";
import { isValueObject, member, sameValue, type Value, type ValueObject } from "../../model/value.ts";
import { validate } from "../../provider/plan/validate.ts";
import { scalars } from "./scalar.ts";

/** How much a sample sets. */
export interface SampleOptions {
  /** Also the optional attributes for which the document has an example. */
  examples?: boolean;
}

type Hint = Pick<Attribute, "name" | "example">;

function sampleCollection(type: CollectionType, { name, example }: Hint, options: SampleOptions, turn: number): Value {
  const { minItems = 0, minProperties = 0, maxItems = Infinity, maxProperties = Infinity } = type.rules ?? {};
  const given: [string, Json][] = Array.isArray(example) || isJsonObject(example) ? Object.entries(example) : [];
  const length = Math.min(Math.max(1, minItems, minProperties), maxItems, maxProperties);
  const items = Array.from(
    { length },
    (_, index) => sampleValue(type.element, { name, example: given[0]?.[1] }, options, turn + index),
  );
  if (type.kind !== "map") return items;
  const key = isJsonObject(example) && given.length ? given[0][0] : "key";
  return Object.fromEntries(items.map((item, index) => [index ? `${key}${index + 1}` : key, item]));
}

/** Whether `attribute` has to be set once the attributes in `chosen` are. */
function isNeeded({ required, notNull, relations = [] }: Attribute, chosen: ReadonlySet<string>): boolean {
  return Boolean(required || notNull) ||
    relations.some(({ kind, paths }) => kind === "xor" && !paths.some((path) => chosen.has(path.at(-1) ?? "")));
}

function clashes(attribute: Attribute, all: Attribute[], chosen: ReadonlySet<string>): boolean {
  const excludes = (one: Attribute, name: string): boolean =>
    one.relations?.some(({ kind, paths }) => kind !== "requires" && paths.some((path) => path.at(-1) === name)) ??
      false;
  return all.some((other) =>
    chosen.has(other.name) && (excludes(other, attribute.name) || excludes(attribute, other.name))
  );
}

function sampleObject(type: ObjectType, options: SampleOptions, turn: number): ValueObject {
  const settable = type.attributes.filter(isConfigurable);
  const chosen = new Set<string>();
  const choose = (attribute: Attribute | undefined): void => {
    if (!attribute || chosen.has(attribute.name)) return;
    chosen.add(attribute.name);
    const needs = attribute.relations?.filter(({ kind }) => kind === "requires").flatMap(({ paths }) => paths) ?? [];
    for (const path of needs) choose(settable.find(({ name }) => name === path.find((step) => step !== "..")));
  };
  for (const attribute of settable) if (attribute.required || attribute.notNull) choose(attribute);
  for (const attribute of settable) if (isNeeded(attribute, chosen)) choose(attribute);
  choose(settable.find(({ variant }) => variant));
  for (const attribute of settable) {
    const isShown = options.examples && attribute.example !== undefined;
    const isWanted = isShown || chosen.size < (type.rules?.minProperties ?? 0);
    if (isWanted && !attribute.variant && !attribute.deprecated && !clashes(attribute, settable, chosen)) {
      choose(attribute);
    }
  }
  return Object.fromEntries(
    settable.filter(({ name }) => chosen.has(name)).map((
      attribute,
    ) => [attribute.name, sampleValue(attribute.type, attribute, options, turn)]),
  );
}

/** A value of `type`. Another `turn` gives another value where there is one. Null when no valid scalar was found. */
export function sampleValue(type: Type, hint: Hint, options: SampleOptions = {}, turn = 0): Value {
  if (type.kind === "object") return sampleObject(type, options, turn);
  if (isCollection(type)) {
    // Terraform wants every attribute of an object that is not itself a nested attribute.
    return isCollection(type.element)
      ? spelledOut(type, sampleCollection(type, hint, options, turn))
      : sampleCollection(type, hint, options, turn);
  }
  const found: Value[] = [];
  for (const value of scalars(type, hint)) {
    if (!found.some((other) => sameValue(other, value)) && found.push(value) > turn) break;
  }
  return found.at(-1) ?? null;
}

function spelledOut(type: Type, value: Value): Value {
  if (Array.isArray(value) && isCollection(type)) return value.map((item) => spelledOut(type.element, item));
  if (!isValueObject(value)) return value;
  const parts = type.kind === "object"
    ? type.attributes.filter(({ hidden }) => !hidden)
    : isCollection(type)
    ? Object.keys(value).map((name) => ({ name, type: type.element }))
    : [];
  return Object.fromEntries(parts.map(({ name, type }) => [name, spelledOut(type, member(value, name))]));
}

function isValid(type: ObjectType, config: Value): boolean {
  return !validate(type, config).some(({ severity }) => severity === "error");
}

/** A configuration for `type` with all that it needs. Examples are left out if they make it invalid. */
export function sampleConfig(type: ObjectType, options: SampleOptions = {}): ValueObject {
  const config = sampleObject(type, options, 0);
  return !options.examples || isValid(type, config) ? config : sampleObject(type, {}, 0);
}

/** Each configuration that differs from `config` in one value that an update can change. */
function* edits(
  type: ObjectType,
  config: Value,
  state: Value,
  fixed: readonly string[],
): Generator<ValueObject> {
  const held = isValueObject(config) ? config : {};
  const rank = ({ name, type }: Attribute): number =>
    (name === "description"
      ? 0
      : type.kind === "string" && !type.rules?.enum && !/(^|_)id$/.test(name)
      ? 1
      : type.kind === "object"
      ? 3
      : 2) + (Object.hasOwn(held, name) ? 0 : 0.5);
  const open = type.attributes.filter((attribute) =>
    isConfigurable(attribute) && attribute.updatable && !attribute.forceNew && !attribute.deprecated &&
    !attribute.versionOf &&
    !fixed.includes(attribute.name) && (!attribute.variant || Object.hasOwn(held, attribute.name))
  );
  for (const attribute of open.sort((a, b) => rank(a) - rank(b))) {
    const { name, type } = attribute;
    const now = member(held, name);
    if (type.kind === "object") {
      for (const edit of edits(type, now ?? sampleValue(type, attribute), member(state, name), [])) {
        yield { ...held, [name]: edit };
      }
      continue;
    }
    const value = [0, 1].map((turn): Value => sampleValue(type, attribute, {}, turn))
      .find((value) => value !== null && !sameValue(value, now ?? member(state, name)));
    if (value !== undefined) yield { ...held, [name]: value };
  }
}

/** `config` with one value that differs from `state` and needs no replacement. Root attributes in `fixed` stay. */
export function sampleUpdate(
  type: ObjectType,
  config: ValueObject,
  state: Value,
  fixed: readonly string[],
): ValueObject | undefined {
  for (const edit of edits(type, config, state, fixed)) if (isValid(type, edit)) return edit;
  return undefined;
}
