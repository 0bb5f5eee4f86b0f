/** Rearranges state of edition 1 into the form of edition 2. `convert.ts` then fits it, and lists what is left. Pure. */
import { isJsonObject, type Json, type JsonObject, own, parsedText } from "../../base/json.ts";
import { isJsonText, isScalar, type ScalarType, type Type } from "../../model/attribute.ts";
import { ID } from "../../model/identifier.ts";
import type { Resource } from "../../model/model.ts";
import { fateOf, type Holder, rootOf } from "./former_names.ts";
import { collectionIn, isArrayVariant, jsonTextIn, loneElement, scalarIn } from "./former_unions.ts";

/**
 * `saved`, the state of `resource` under edition 1, with each value where edition 2 has it.
 *
 * @example
 * ```ts ignore
 * rearrangeState(kiln, { id: 1, name: "hand", kiln_request: { name: "k", keeper: { integer: 7 } } });
 * // { id: 1, name: "k", keeper: 7 }
 * ```
 */
export function rearrangeState(resource: Resource, saved: Json): Json {
  if (!isJsonObject(saved)) return saved;
  const rearranged = rearrangeObject(rootOf(resource), saved);
  // These have found the object so far, and any other value could find a stranger's.
  for (const name of [ID, ...resource.keys.map(({ path }) => String(path[0]))]) {
    const attribute = resource.type.attributes.find((one) => one.name === name);
    const key = own(saved, name) ?? null;
    if (attribute && isScalar(attribute.type) && key !== null) rearranged[name] = rearrange(attribute.type, key);
  }
  return rearranged;
}

function rearrange(type: Type, saved: Json): Json {
  if (saved === null) return null;
  if (isScalar(type)) return rearrangeScalar(type, saved);
  if (type.kind === "object") return isJsonObject(saved) ? rearrangeObject({ type }, saved) : saved;

  const collection = isJsonObject(saved) ? collectionIn(type, saved) : saved;
  if (Array.isArray(collection)) return collection.map((item) => rearrange(type.element, item));
  // It was the "one" of "one or many", or else JSON text, which `convert.ts` reads.
  if (type.kind !== "map") return isJsonObject(saved) ? [rearrange(type.element, collection)] : saved;
  if (!isJsonObject(collection)) return collection;
  return Object.fromEntries(Object.entries(collection).map(([key, entry]) => [key, rearrange(type.element, entry)]));
}

function rearrangeScalar(type: ScalarType, saved: Json): Json {
  if (isJsonObject(saved)) return isJsonText(type) ? jsonTextIn(type, saved) : scalarIn(saved);
  // Only the schema can tell the JSON text of a string from a string that has quotes of its own.
  const parsed = type.wasJsonText ? parsedText(saved) : undefined;
  return parsed === undefined ? saved : parsed;
}

/** `written`, with the attributes that it leaves unset taken from `read`. A map gains no key, and a union no variant. */
function filledFrom(type: Type | undefined, written: Json, read: Json): Json {
  if (written === null) return read;
  if (type?.kind !== "object" || !isJsonObject(written) || !isJsonObject(read)) return written;
  const hasChosen = type.attributes.some(({ name, variant }) => variant && (own(written, name) ?? null) !== null);
  const members = Object.keys({ ...read, ...written }).map((name) => {
    const attribute = type.attributes.find((one) => one.name === name);
    const value = own(written, name) ?? null;
    const isOtherVariant = hasChosen && attribute?.variant && value === null;
    return [name, isOtherVariant ? null : filledFrom(attribute?.type, value, own(read, name) ?? null)];
  });
  return Object.fromEntries(members);
}

function rearrangeObject(holder: Holder, saved: JsonObject): JsonObject {
  const typeOf = (name: string): Type | undefined => holder.type.attributes.find((one) => one.name === name)?.type;
  // Each later layer wins over those before it.
  const read: JsonObject[] = [];
  const inPlace: JsonObject = {};
  const written: JsonObject[] = [];

  for (const [name, member] of Object.entries(saved)) {
    const type = typeOf(name);
    if (type) {
      inPlace[name] = rearrange(type, member);
      continue;
    }

    const value = loneElement(name, member);
    const fate = fateOf(holder, name, isJsonObject(value) ? Object.keys(value) : []);
    if (!fate) {
      // Even without a value it shows, to a `moved` block, what kind of object this was.
      if (member !== null || !isArrayVariant(name)) inPlace[name] = member;
    } else if (fate.kind === "lifted") {
      // What a response had may be the server's spelling, or a mask.
      const side = fate.onlyRead ? read : written;
      side.push(rearrangeObject({ ...holder, body: undefined }, value as JsonObject));
    } else if (fate.kind === "written") {
      written.push({ [fate.attribute.name]: rearrange(fate.attribute.type, member) });
    } else if (fate.attribute.variant) {
      // Any other twin is left to the next refresh. That of a shared collection has the elements of others too.
      read.push({ [fate.attribute.name]: rearrange(fate.attribute.type, member) });
    }
  }
  const layers = [...read, inPlace, ...written];
  return layers.reduce<Json>((below, layer) => filledFrom(holder.type, layer, below), {}) as JsonObject;
}
