/** Write-only arguments: their values go from configuration into requests, and nowhere else. */
import {
  type Attribute,
  attributeAt,
  isCollection,
  type ObjectType,
  someNestedAttribute,
  type Type,
} from "../../model/attribute.ts";
import { isValueObject, member, sameValue, type Value, type ValueObject } from "../../model/value.ts";
import { type Source, sourceAt } from "./source.ts";

const hasWriteOnlyCache = new WeakMap<Type, boolean>();

function hasWriteOnly(type: Type): boolean {
  let found = hasWriteOnlyCache.get(type);
  if (found === undefined) {
    found = someNestedAttribute(type, ({ writeOnly }) => writeOnly);
    hasWriteOnlyCache.set(type, found);
  }
  return found;
}

/**
 * `source` with each write-only value where its request field looks for it. A plan holds null for such an argument, so
 * the value comes from the configuration: that of `password_wo` becomes the value of `password`.
 */
export function withWriteOnly(type: Type, source: Source): Source {
  if (!hasWriteOnly(type)) return source;
  const { value, prior, config } = source;
  if (isCollection(type) && Array.isArray(value) && Array.isArray(config)) {
    // An array is sent whole, so what its elements were before does not matter.
    const items = value.map((item, index) =>
      withWriteOnly(type.element, { value: item, prior: null, config: config[index] ?? null })
    );
    return { value: items.map((item) => item.value), prior, config: items.map((item) => item.config) };
  }
  if (!isValueObject(value) || !isValueObject(config)) return source;

  const members = membersWithWriteOnly(type, source);
  return {
    value: withMembers(value, members, "value"),
    config: withMembers(config, members, "config"),
    prior: isValueObject(prior) ? withMembers(prior, members, "prior") : prior,
  };
}

/** {@link withWriteOnly} for each attribute of an object, or each entry of a map. */
function membersWithWriteOnly(type: Type, source: Source): [string, Source][] {
  if (type.kind === "object") {
    return type.attributes.map((attribute) => [attribute.name, attributeWithWriteOnly(attribute, type, source)]);
  }
  if (!isCollection(type) || !isValueObject(source.value)) return [];
  return Object.keys(source.value).map((key) => [key, withWriteOnly(type.element, sourceAt(source, [key]))]);
}

/** `base`, with one side of each of `members` laid over it where that is not null. */
function withMembers(base: ValueObject, members: [string, Source][], side: keyof Source): ValueObject {
  const present = members.filter(([, source]) => source[side] !== null);
  return { ...base, ...Object.fromEntries(present.map(([name, source]) => [name, source[side]])) };
}

function attributeWithWriteOnly(attribute: Attribute, holderType: ObjectType, holder: Source): Source {
  const secret = configuredWriteOnly(attribute, holder.config);
  if (secret === null) return withWriteOnly(attribute.type, sourceAt(holder, [attribute.name]));
  // Under an unchanged version it counts as a value that the server has already, so that a PATCH leaves it alone.
  if (isVersionUnchanged(attribute, holderType, holder)) return { value: secret, prior: secret, config: null };
  return { value: secret, prior: null, config: secret };
}

/** The write-only value that `config` gives for `attribute`, itself or through its companion. Null when it gives none. */
function configuredWriteOnly({ name, writeOnly, companion }: Attribute, config: Value): Value {
  if (companion) return member(config, companion);
  if (writeOnly) return member(config, name);
  return null;
}

function isVersionUnchanged({ name }: Attribute, holderType: ObjectType, holder: Source): boolean {
  const version = holderType.attributes.find(({ versionOf }) => versionOf === name);
  if (!version) return false;
  const { value, prior } = sourceAt(holder, [version.name]);
  return value !== null && sameValue(value, prior);
}

/** `state` with each write-only argument null, as Terraform demands of state that was saved before it became one. */
export function withoutWriteOnly(type: Type, state: Value): Value {
  if (!hasWriteOnly(type)) return state;
  if (isCollection(type) && Array.isArray(state)) return state.map((item) => withoutWriteOnly(type.element, item));
  if (!isValueObject(state)) return state;
  const members = Object.entries(state).map(([name, value]) => [name, memberWithoutWriteOnly(type, name, value)]);
  return Object.fromEntries(members);
}

function memberWithoutWriteOnly(holderType: Type, name: string, value: Value): Value {
  if (isCollection(holderType)) return withoutWriteOnly(holderType.element, value);
  const attribute = attributeAt(holderType, [name]);
  if (!attribute) return value;
  return attribute.writeOnly ? null : withoutWriteOnly(attribute.type, value);
}
