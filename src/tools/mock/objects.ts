/** What the mock does to an object: lays a request over it, and fills in what a server would. */
import { own } from "../../base/json.ts";
import { type Attribute, isCollection, isConfigurable, type Type } from "../../model/attribute.ts";
import { isValueObject, member, memberAt, type Value, type ValueObject } from "../../model/value.ts";
import { asScalar } from "../../provider/compare/equivalence.ts";
import { sampleValue } from "../sample/config.ts";

/** Below this depth, values that only the server sets are left out, so that responses stay small. */
const MAX_DEPTH = 4;

/** `sent` laid over `old`. With `replace`, a settable value inside `sent` that it does not mention is gone. */
export function overlaid(type: Type, old: Value, sent: Value | undefined, replace: boolean): Value {
  if (sent === undefined) return old;
  if (Array.isArray(sent) && isCollection(type)) {
    return sent.map((item, index) =>
      overlaid(type.element, Array.isArray(old) ? old[index] ?? null : null, item, true)
    );
  }
  if (!isValueObject(sent)) return isCollection(type) || type.kind === "object" ? sent : asScalar(type, sent) ?? sent;
  if (type.kind === "object") {
    return Object.fromEntries(type.attributes.map((attribute) => {
      const now = own(sent, attribute.name);
      const isGone = now === undefined && replace && isConfigurable(attribute) && attribute.updatable;
      return [attribute.name, isGone ? null : overlaid(attribute.type, member(old, attribute.name), now, replace)];
    }));
  }
  if (!isCollection(type)) return old;
  const keys = Object.keys({ ...!replace && isValueObject(old) ? old : {}, ...sent });
  return Object.fromEntries(
    keys.map((key): [string, Value] => [key, overlaid(type.element, member(old, key), own(sent, key), replace)]).filter(
      ([, item]) => item !== null,
    ),
  );
}

/** Fills objects in. Identifiers count up across all of them. */
export class Filler {
  #serial = 0;

  /** `value` with its defaults, and with a value for whatever only the server sets or responses always have. */
  filled(
    type: Type,
    value: Value,
    wanted: (attribute: Attribute) => boolean | undefined = () => undefined,
    depth = 0,
  ): Value {
    if (Array.isArray(value) && isCollection(type)) {
      return value.map((item) => this.filled(type.element, item, undefined, depth + 1));
    }
    if (!isValueObject(value)) return value;
    if (type.kind !== "object") {
      const element = isCollection(type) ? type.element : type;
      return Object.fromEntries(
        Object.entries(value).map(([key, item]) => [key, this.filled(element, item, undefined, depth + 1)]),
      );
    }
    const object: ValueObject = { ...value };
    const variants = type.attributes.filter(({ variant }) => variant);
    const isShown = (variant: Attribute): boolean => Boolean(variant.readable) || !isConfigurable(variant);
    // A response may name its variants otherwise than a request does; it then gets the first of its own.
    const standIn = variants.some((one) => isShown(one) && member(value, one.name) !== null)
      ? undefined
      : variants.find((one) => !isConfigurable(one));
    for (const attribute of type.attributes) {
      const { name, variant, alwaysSet, default: fallback } = attribute;
      const isOwn = variant
        ? attribute === standIn
        : !isConfigurable(attribute) && depth < MAX_DEPTH || attribute.computed && (alwaysSet || name === "id");
      const item = member(value, name) ?? fallback ??
        (wanted(attribute) ?? isOwn ? this.#invent(attribute.type, attribute) : null);
      object[name] = this.filled(attribute.type, item, undefined, depth + 1);
    }
    for (const { name, mirrors } of type.attributes) {
      object[name] = mirrors?.map((path) => memberAt(object, path)).find((copy) => copy !== null) ?? object[name];
    }
    return object;
  }

  #invent(type: Type, attribute: Attribute): Value {
    if (isCollection(type)) return type.kind === "map" ? {} : [];
    if (
      type.kind === "object" || type.rules?.enum || !/(^|_)(u?u?id|slug|key)$/.test(attribute.name) && !attribute.stable
    ) {
      return sampleValue(type, attribute);
    }
    if (type.kind === "number") return ++this.#serial;
    return type.kind === "string" && !type.format
      ? `00000000-0000-4000-8000-${String(++this.#serial).padStart(12, "0")}`
      : sampleValue(type, attribute);
  }
}
