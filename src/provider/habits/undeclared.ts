/** Carries what a server holds, and its document does not declare, into the body of an update. Pure. */
import { isJsonObject, type Json, type JsonObject, own, put } from "../../base/json.ts";
import type { Pointer } from "../../model/habits.ts";
import type { Mapping } from "../../model/mapping.ts";
import { sameValue } from "../../model/value.ts";

/** One place in the object. */
interface Versions {
  /** What the server holds there now. */
  current: Json | undefined;
  /** What an update would have sent before the change, and what it sends now. */
  before: Json | undefined;
  after: Json;
}

function beneath(pointers: Pointer[], name: string): Pointer[] {
  return pointers.filter(([first]) => first === name).map(([, ...rest]) => rest);
}

/** The mappings of the parts that an object may have, by their names on the wire. */
function partsOf(mapping: Mapping): Map<string, Mapping> {
  if (mapping.kind === "union") return new Map(mapping.variants.flatMap((variant) => [...partsOf(variant.mapping)]));
  return new Map(mapping.kind === "object" ? mapping.fields.map((field) => [field.wire, field.mapping]) : []);
}

/** Whether `held` has each value that `sent` has. It may have more. */
function holds(held: Json | undefined, sent: Json): boolean {
  if (isJsonObject(sent)) {
    return isJsonObject(held) && Object.keys(sent).every((name) => holds(own(held, name), sent[name]));
  }
  if (!Array.isArray(sent)) return sameValue(held ?? null, sent);
  return Array.isArray(held) && held.length === sent.length && sent.every((item, index) => holds(held[index], item));
}

/** Each element is the server's one that has its values. One that was edited is the one that stood in its place. */
function mergeArray(
  items: Mapping,
  { current, before, after }: Versions & { after: Json[] },
  omitted: Pointer[],
): Json[] {
  const unused = Array.isArray(current) ? [...current] : [];
  const earlier = Array.isArray(before) ? before : [];
  const take = (sent: Json | undefined): Json | undefined => {
    const index = sent === undefined ? -1 : unused.findIndex((held) => holds(held, sent));
    return index < 0 ? undefined : unused.splice(index, 1)[0];
  };
  const unchanged = after.map(take);
  return after.map((item, index) => {
    // Once the length has changed, a place does not tell which element is which.
    const edited = earlier.length === after.length ? earlier[index] : undefined;
    const held = unchanged[index] ?? take(edited);
    return withUndeclared(items, { current: held, before: unchanged[index] ? item : edited, after: item }, omitted);
  });
}

function mergeObject(
  mapping: Mapping,
  current: JsonObject,
  before: JsonObject,
  after: JsonObject,
  omitted: Pointer[],
): Json {
  const parts = partsOf(mapping);
  const merged: JsonObject = { ...after };
  for (const [name, held] of Object.entries(current)) {
    const isEntry = mapping.kind === "map";
    const part = isEntry ? mapping.items : parts.get(name);
    const inner = beneath(omitted, isEntry ? "*" : name);
    const sent = own(after, name);
    if (part && sent !== undefined) {
      put(merged, name, withUndeclared(part, { current: held, before: own(before, name), after: sent }, inner));
    }
    // What was sent before and is not sent now has been removed.
    const isOurs = part !== undefined || sent !== undefined || own(before, name) !== undefined;
    const isOmitted = inner.some((pointer) => pointer.length === 0);
    if (!isOurs && !isOmitted) put(merged, name, held);
  }
  return merged;
}

/** `after`, with each property of `current` that `mapping` does not know, at any depth, but for those in `omitted`. */
export function withUndeclared(mapping: Mapping, versions: Versions, omitted: Pointer[]): Json {
  const { current, before, after } = versions;
  if (mapping.kind === "array" && Array.isArray(after)) {
    return mergeArray(mapping.items, { ...versions, after }, beneath(omitted, "*"));
  }
  const hasParts = ["object", "union", "map"].includes(mapping.kind);
  if (!hasParts || !isJsonObject(current) || !isJsonObject(after)) return after;
  return mergeObject(mapping, current, isJsonObject(before) ? before : {}, after, omitted);
}

/** The mapping of the object at `pointer` in a body. */
export function mappingAt(mapping: Mapping, pointer: Pointer): Mapping {
  return pointer.reduce((outer, name) => partsOf(outer).get(name) ?? outer, mapping);
}
