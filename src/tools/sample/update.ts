/** A sample change to a configuration, which an update can carry out. */
import { type Attribute, isConfigurable, type ObjectType } from "../../model/attribute.ts";
import { endsInId } from "../../model/identifier.ts";
import { isValueObject, member, sameValue, type Value, type ValueObject } from "../../model/value.ts";
import { isValidConfig, sampleValue } from "./config.ts";
import type { Proposer } from "./scalar.ts";

/** Kinds of attribute, from that whose made-up value a real API is likeliest to accept. */
const SAFEST_FIRST = ["description", "free text", "other value", "object"] as const;

/** `config` with one value that differs from `state` and needs no replacement. Root attributes in `fixed` stay. */
export function sampleUpdate(
  type: ObjectType,
  config: ValueObject,
  state: Value,
  fixed: readonly string[],
  propose?: Proposer,
): ValueObject | undefined {
  const attributes = type.attributes.filter(({ name }) => !fixed.includes(name));
  return edits(attributes, config, state, propose).find((edit) => isValidConfig(type, edit));
}

/** Each configuration that differs from `config` in one value under `attributes`, the safest first. */
function* edits(
  attributes: Attribute[],
  config: ValueObject,
  state: Value,
  propose?: Proposer,
): Generator<ValueObject> {
  const editable = attributes.filter((attribute) => isEditable(attribute, config));
  for (const attribute of editable.sort((a, b) => compareSafety(a, b, config))) {
    const { name } = attribute;
    for (const value of otherValues(attribute, member(config, name), member(state, name), propose)) {
      yield { ...config, [name]: value };
    }
  }
}

function otherValues(attribute: Attribute, configured: Value, state: Value, propose?: Proposer): Iterable<Value> {
  const { type } = attribute;
  if (type.kind === "object") {
    const object = configured ?? sampleValue(type, attribute, { propose });
    return edits(type.attributes, isValueObject(object) ? object : {}, state, propose);
  }
  // Of two different samples, at least one is not the current value.
  for (const alternative of [0, 1]) {
    const value = sampleValue(type, attribute, { alternative, propose });
    if (value !== null && !sameValue(value, configured ?? state)) return [value];
  }
  return [];
}

function isEditable(attribute: Attribute, config: ValueObject): boolean {
  if (!isConfigurable(attribute) || attribute.deprecated) return false;
  if (!attribute.updatable || attribute.forceNew) return false;
  // The version of a write-only argument is not sent, so it would test nothing.
  if (attribute.versionOf) return false;
  // A union takes one variant, so only the configured one can change.
  if (attribute.variant) return Object.hasOwn(config, attribute.name);
  return true;
}

function kindOf({ name, type }: Attribute): typeof SAFEST_FIRST[number] {
  if (name === "description") return "description";
  if (type.kind === "object") return "object";
  // An id has to be that of an object that exists.
  if (type.kind === "string" && !type.rules?.enum && !endsInId(name)) return "free text";
  return "other value";
}

/** The one of `attributes` whose made-up value a real API is likeliest to accept. */
export function safestOf(attributes: Attribute[]): Attribute | undefined {
  return attributes.toSorted((a, b) => compareSafety(a, b, {})).at(0);
}

/** Negative when `a` is the safer to change. */
function compareSafety(a: Attribute, b: Attribute, config: ValueObject): number {
  const byKind = SAFEST_FIRST.indexOf(kindOf(a)) - SAFEST_FIRST.indexOf(kindOf(b));
  if (byKind !== 0) return byKind;
  // The API has already accepted a value for an attribute that is configured.
  return Number(Object.hasOwn(config, b.name)) - Number(Object.hasOwn(config, a.name));
}
