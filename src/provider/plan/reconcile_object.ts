/** The reconciler's rules for values whose parts have names: objects and maps. */
import { isJsonObject, type Json, type JsonObject, own, put } from "../../base/json.ts";
import { type Attribute, type CollectionType, isJsonText, type ObjectType } from "../../model/attribute.ts";
import { isValueObject, member, memberAt, UNKNOWN, type Value, type ValueObject } from "../../model/value.ts";
import { keySpellings, normalKey } from "../mapping/map_keys.ts";
import { type ObservedObject, TIES } from "../observed.ts";
import { type Notes, notesOn } from "../state/private_state.ts";
import { notesIfAny, notesOfParts } from "./reconcile_notes.ts";
import { elementAttribute, isConfigured, isRefresh, memberPlace, type Place, type Settled } from "./reconcile_place.ts";
import type { Walk } from "./reconcile_walk.ts";

/** Reconciles an object, attribute by attribute. */
export function reconcileObject(walk: Walk, type: ObjectType, place: Place): Settled {
  const observed = withOneVariant(place);
  const value: ValueObject = {};
  const notes = new Map<string, Notes>();
  for (const attribute of type.attributes) {
    const { name } = attribute;
    let inner = memberPlace(place, attribute, name, own(observed, name));
    if (isGivenWriteOnly(place, attribute)) inner = { ...inner, planned: null, observed: undefined };
    const settled = reconcileMember(walk, inner);
    value[name] = settled.value;
    if (settled.notes) notes.set(name, settled.notes);
  }
  fillMirrors(type, place, value);
  return { value, notes: notesOfParts(notes) };
}

/** Reconciles a map, entry by entry. */
export function reconcileMap(walk: Walk, type: CollectionType, place: Place): Settled {
  const value: ValueObject = {};
  const notes = new Map<string, Notes>();
  const spellings = keySpellings(place.observed);
  for (const key of mapKeys(type, place)) {
    const settled = reconcileMember(walk, entryPlace(type, place, key, spellings.get(key) ?? key));
    if (settled.value !== null || hasNullEntry(place, key)) put(value as JsonObject, key, settled.value as Json);
    if (settled.notes) notes.set(key, settled.notes);
  }
  return { value, notes: notesOfParts(notes, notesOnSpellings(place, spellings)) };
}

/** Notes the keys that the server has in another Unicode normal form, since only that form can change or remove them. */
function notesOnSpellings({ observed, notes }: Place, observedKeys: Map<string, string>): Notes | undefined {
  const others = [...observedKeys.values()].filter((key) => key !== normalKey(key));
  const spellings = observed === undefined ? notes?.spellings : others;
  return spellings?.length ? { spellings } : undefined;
}

/** Reconciles an attribute or a map entry, and notes whether it is configured. */
function reconcileMember(walk: Walk, place: Place): Settled {
  if (isRefresh(place)) {
    const { value, notes } = walk.visit(place);
    // A refresh cannot tell what is configured, so that note stays. It is the read that a repair was waiting for.
    return { value, notes: notesIfAny({ ...notes, set: place.notes?.set, repaired: undefined }) };
  }
  const isUnset = place.config === null;
  // When the user hands a value back to the server, the one that was configured says nothing of the next.
  const isHandedBack = isUnset && place.notes?.set !== undefined && place.planned === UNKNOWN;
  const { value, notes } = walk.visit(isHandedBack ? { ...place, prior: undefined, notes: undefined } : place);
  return { value, notes: notesIfAny({ ...notes, set: isUnset ? undefined : 1, repaired: notes?.repaired }) };
}

/** The observed object. Where several variants fit the response equally well, all but one are made null. */
function withOneVariant(place: Place): ObservedObject | undefined {
  const observed = place.observed as ObservedObject | undefined;
  const ties = observed?.[TIES];
  if (!ties) return observed;
  const winner = chosenVariant(ties, place.planned) ?? chosenVariant(ties, place.prior) ?? ties[0];
  const losers = ties.filter((name) => name !== winner);
  return { ...observed, ...Object.fromEntries(losers.map((name) => [name, null])) };
}

/** The first of the variants `names` that has a known value in `union`. */
function chosenVariant(names: string[], union: Value | undefined): string | undefined {
  return names.find((name) => {
    const variant = member(union, name);
    return variant !== null && variant !== UNKNOWN;
  });
}

/** Whether the user gives `attribute` write-only, itself or by its companion. It then stays out of state. */
function isGivenWriteOnly(parent: Place, { writeOnly, companion }: Attribute): boolean {
  if (writeOnly) return true;
  if (!companion) return false;
  if (isRefresh(parent)) return Boolean(notesOn(parent.notes, companion)?.set);
  return member(parent.config, companion) !== null;
}

/** Gives each mirror in `value` the first of its sources that is not null. A planned or configured one keeps its own. */
function fillMirrors(type: ObjectType, place: Place, value: ValueObject): void {
  for (const { name, mirrors } of type.attributes) {
    if (!mirrors) continue;
    if (member(place.planned, name) !== UNKNOWN) continue;
    if (notesOn(place.notes, name)?.set) continue;
    const sources = mirrors.map((path) => memberAt(value, path));
    value[name] = sources.find((source) => source !== null) ?? value[name];
  }
}

/** The keys to reconcile: those that the plan, state or notes know, and then those that only the response has. */
function mapKeys(type: CollectionType, place: Place): Set<string> {
  const known = [...keysOf(place.planned), ...keysOf(place.prior), ...keysOf(place.notes?.in)];
  // Servers add keys of their own to free-form JSON, so only the user's keys count in a configured map of it.
  if (isJsonText(type.element) && isConfigured(place)) return new Set(known);
  return new Set([...known, ...keysOf(place.observed)]);
}

function keysOf(value: unknown): string[] {
  return isJsonObject(value) ? Object.keys(value).map(normalKey) : [];
}

/** The place of the entry `key`, which the response has under `spelling`. */
function entryPlace(type: CollectionType, map: Place, key: string, spelling: string): Place {
  const observedMap = map.observed as ObservedObject | undefined;
  // A response that has the map has all of it, so a key that it lacks is gone.
  const observed = observedMap === undefined ? undefined : own(observedMap, spelling) ?? null;
  const entry = memberPlace(map, elementAttribute(map, type, key), { key }, observed);
  const isNew = entry.planned === UNKNOWN && entry.prior === undefined;
  if (!isNew) return entry;
  // An optional attribute that is new and empty becomes null. An entry with an empty value is still an entry.
  return { ...entry, attribute: { ...entry.attribute, optional: false } };
}

/** Whether the map had `key = null` in so many words. Terraform tells that from a map without the key. */
function hasNullEntry({ planned, prior }: Place, key: string): boolean {
  if (isValueObject(planned)) return own(planned, key) === null;
  return isValueObject(prior) && own(prior, key) === null;
}
