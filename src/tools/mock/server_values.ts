/** The values that a server adds to an object: defaults, identifiers, and whatever else only it sets. */
import {
  type Attribute,
  isCollection,
  isConfigurable,
  type ObjectType,
  type ScalarType,
  type Type,
} from "../../model/attribute.ts";
import { ID, soundsLikeKey } from "../../model/identifier.ts";
import { isValueObject, member, memberAt, type Value, type ValueObject } from "../../model/value.ts";
import { sampleValue } from "../sample/config.ts";

/** From this depth on, values that only the server sets are left out, so that responses stay small. */
const MAX_DEPTH = 4;

/** Root attributes, by name, for which the usual rules do not hold. */
export interface Exceptions {
  /** They get a value if they are computed. */
  needed?: string[];
  /** They never get a made-up value. */
  withheld?: string[];
}

/** Completes objects as a server would. Identifiers count up across all of them. */
export class ServerValues {
  #serial = 0;

  /** `object` with its defaults, and with a value for whatever only the server sets or responses always have. */
  complete(type: ObjectType, object: ValueObject, exceptions: Exceptions = {}): ValueObject {
    return this.#completeObject(type, object, 0, exceptions);
  }

  #completeValue(type: Type, value: Value, depth: number): Value {
    if (type.kind === "object" && isValueObject(value)) return this.#completeObject(type, value, depth, {});
    if (!isCollection(type)) return value;
    const complete = (item: Value): Value => this.#completeValue(type.element, item, depth + 1);
    if (Array.isArray(value)) return value.map(complete);
    if (!isValueObject(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, complete(item)]));
  }

  #completeObject(type: ObjectType, given: ValueObject, depth: number, exceptions: Exceptions): ValueObject {
    const variant = variantToInvent(type, given);
    const shouldInvent = (attribute: Attribute): boolean => {
      if (exceptions.withheld?.includes(attribute.name)) return false;
      if (attribute.computed && exceptions.needed?.includes(attribute.name)) return true;
      if (attribute.variant) return attribute === variant;
      return isSetByServer(attribute, depth);
    };
    const object: ValueObject = { ...given };
    for (const attribute of type.attributes) {
      let value = member(given, attribute.name) ?? attribute.default ?? null;
      if (value === null && shouldInvent(attribute)) value = this.#invent(attribute);
      object[attribute.name] = this.#completeValue(attribute.type, value, depth + 1);
    }
    copyIntoResponseVariants(type, given, object);
    copyMirrors(type, object);
    return object;
  }

  #invent(attribute: Attribute): Value {
    const { type } = attribute;
    if (isCollection(type)) return type.kind === "map" ? {} : [];
    if (type.kind === "object" || !mustBeUnique(attribute)) return sampleValue(type, attribute);
    return this.#nextIdentifier(type) ?? sampleValue(type, attribute);
  }

  /** A number or a UUID that no other object has. `undefined` when `type` takes neither. */
  #nextIdentifier(type: ScalarType): Value | undefined {
    const isPlainString = type.kind === "string" && !type.format;
    if (type.kind !== "number" && !isPlainString) return undefined;
    this.#serial += 1;
    if (type.kind === "number") return this.#serial;
    return `00000000-0000-4000-8000-${String(this.#serial).padStart(12, "0")}`;
  }
}

function isSetByServer(attribute: Attribute, depth: number): boolean {
  if (!isConfigurable(attribute) && depth < MAX_DEPTH) return true;
  if (!attribute.computed) return false;
  // Documents often call the id optional, but servers always issue one.
  return Boolean(attribute.alwaysSet) || attribute.name === ID;
}

/** What may be a key has to differ between objects, where a sample would be the same for all. */
function mustBeUnique({ name, type, stable }: Attribute): boolean {
  if (type.rules?.enum) return false;
  return soundsLikeKey(name) || Boolean(stable);
}

/** Responses may name a union's variants otherwise than requests do. If they cannot show the given one, they get their first. */
function variantToInvent(type: ObjectType, given: ValueObject): Attribute | undefined {
  const variants = type.attributes.filter(({ variant }) => variant);
  const inResponses = variants.filter((variant) => variant.readable || !isConfigurable(variant));
  if (inResponses.some(({ name }) => member(given, name) !== null)) return undefined;
  return variants.find((variant) => !isConfigurable(variant));
}

/** A request may have a property at the root that responses have in a variant of their own. That shows what was sent. */
function copyIntoResponseVariants(type: ObjectType, given: ValueObject, object: ValueObject): void {
  const outputs = type.attributes.filter((one) => one.variant && !isConfigurable(one)).map(({ name }) => name);
  for (const { name, mirrors = [] } of type.attributes.filter(isConfigurable)) {
    const sent = member(given, name);
    if (sent === null) continue;
    for (const [variantName, property, ...deeper] of mirrors) {
      const variant = member(object, variantName);
      if (deeper.length > 0 || !outputs.includes(variantName) || !isValueObject(variant)) continue;
      object[variantName] = { ...variant, [property]: sent };
    }
  }
}

/** Gives each attribute that mirrors others the value of the first of them that has one. */
function copyMirrors(type: ObjectType, object: ValueObject): void {
  for (const { name, mirrors = [] } of type.attributes) {
    const original = mirrors.map((path) => memberAt(object, path)).find((value) => value !== null);
    if (original !== undefined) object[name] = original;
  }
}
