/** Terraform's rules for plans and applies, written out so that thousands of cases can be held to them quickly. */
import { createHash } from "node:crypto";
import { type Attribute, isCollection, nestedObject, type Type } from "../../src/model/attribute.ts";
import { hasUnknown, member, sameValue, UNKNOWN } from "../../src/model/value.ts";
import { matchable } from "./oracle.ts";

/** Whether `later` keeps everything that `earlier` knows. For known values this is Terraform's equality. */
export function keeps(type: Type, earlier, later): boolean {
  if (earlier === UNKNOWN) return true;
  if (earlier === null || later === null || later === UNKNOWN) return earlier === later;
  if (type.kind === "object") {
    return type.attributes.every(({ name, type }) => keeps(type, member(earlier, name), member(later, name)));
  }
  if (!isCollection(type)) return sameValue(earlier, later);
  const inner = (a, b) => keeps(type.element, a, b);
  // Elements of a set may coalesce as they become known.
  if (type.kind === "set") {
    return later.length <= earlier.length && earlier.every((a) => later.some((b) => inner(a, b))) &&
      matchable(later, earlier, (b, a) => inner(a, b));
  }
  const keys = Object.keys(earlier);
  return keys.length === Object.keys(later).length &&
    keys.every((key) => Object.hasOwn(later, key) && inner(earlier[key], later[key]));
}

function equal(type: Type, a, b): boolean {
  return keeps(type, a, b) && keeps(type, b, a) && hasUnknown(a) === hasUnknown(b);
}

/** Whether Terraform accepts `planned` for `attribute`. */
export function isValidPlan(attribute: Pick<Attribute, "type" | "computed">, config, prior, planned): boolean {
  const { type } = attribute;
  if (equal(type, planned, config) || config !== null && prior !== null && equal(type, planned, prior)) return true;
  if (config === null) return Boolean(attribute.computed);
  const object = nestedObject(type);
  if (!object || planned === null || planned === UNKNOWN || config === UNKNOWN) return false;
  const fits = (config, prior, planned) =>
    object.attributes.every((inner) =>
      isValidPlan(inner, member(config, inner.name), member(prior, inner.name), member(planned, inner.name))
    );
  if (type.kind === "object") return fits(config, prior, planned);
  if (Object.keys(config).length !== Object.keys(planned).length) return false;
  const old = (key: string) => prior !== null && Object.hasOwn(prior, key) ? prior[key] : null;
  return type.kind === "set" || Object.keys(config).every((key) => fits(config[key], old(key), planned[key]));
}

/** `value` as Terraform hands it back: sets lose their duplicates, and come in an order that their content decides. */
export function roundTrip(type: Type, value) {
  if (value === null || value === UNKNOWN) return value;
  if (type.kind === "object") {
    return Object.fromEntries(
      type.attributes.map(({ name, type }) => [name, roundTrip(type, member(value, name))]),
    );
  }
  if (!isCollection(type)) return value;
  if (type.kind === "map") {
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [key, roundTrip(type.element, item)]),
    );
  }
  const items = value.map((item) => roundTrip(type.element, item));
  if (type.kind === "list") return items;
  const distinct = items.filter((a, i) => hasUnknown(a) || items.findIndex((b) => equal(type.element, a, b)) === i);
  const ranked = distinct.map((item) => ({
    item,
    rank: createHash("md5").update(JSON.stringify(item) ?? "").digest("hex"),
  }));
  return ranked.sort((a, b) => a.rank.localeCompare(b.rank)).map(({ item }) => item);
}
