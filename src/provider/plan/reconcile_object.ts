/** The reconciler's rules for values whose parts have names: objects and maps. */
import { isJsonObject, type Json, type JsonObject, own, put } from "../../base/json.ts";
import { type Attribute, type CollectionType, isJsonText, type ObjectType } from "../../model/attribute.ts";
import { isValueObject, member, memberAt, UNKNOWN, type Value, type ValueObject } from "../../model/value.ts";
import { keySpellings, normalKey } from "../mapping/map_keys.ts";
import { type ObservedObject, TIES } from "../observed.ts";
import { withRenewedEcho } from "../state/first_release.ts";
import { type Notes, notesOn } from "../state/private_state.ts";
import { notesIfAny, notesOfParts } from "./reconcile_notes.ts";
import {
  elementAttribute,
  isConfigured,
  isRefresh,
  memberPosition,
  type Position,
  type Settled,
} from "./reconcile_position.ts";
import type { Walk } from "./reconcile_walk.ts";

/** Reconciles an object, attribute by attribute. */
export function reconcileObject(walk: Walk, type: ObjectType, position: Position): Settled {
  const observed = withOneVariant(position);
  const value: ValueObject = {};
  const notes = new Map<string, Notes>();
  for (const attribute of type.attributes) {
    const { name } = attribute;
    let inner = memberPosition(position, attribute, name, own(observed, name));
    if (isGivenWriteOnly(position, attribute)) inner = { ...inner, planned: null, observed: undefined };
    const settled = reconcileMember(walk, inner);
    value[name] = settled.value;
    if (settled.notes) notes.set(name, settled.notes);
  }
  fillMirrors(type, position, value);
  return { value, notes: notesOfParts(notes) };
}

/** Reconciles a map, entry by entry. */
export function reconcileMap(walk: Walk, type: CollectionType, position: Position): Settled {
  const value: ValueObject = {};
  const notes = new Map<string, Notes>();
  const spellings = keySpellings(position.observed);
  for (const key of mapKeys(type, position)) {
    const settled = reconcileMember(walk, entryPosition(type, position, key, spellings.get(key) ?? key));
    if (settled.value !== null || hasNullEntry(position, key)) put(value as JsonObject, key, settled.value as Json);
    if (settled.notes) notes.set(key, settled.notes);
  }
  return { value, notes: notesOfParts(notes, notesOnSpellings(position, spellings)) };
}

/** Notes the keys that the server has in another Unicode normal form, since only that form can change or remove them. */
function notesOnSpellings({ observed, notes }: Position, observedKeys: Map<string, string>): Notes | undefined {
  const others = [...observedKeys.values()].filter((key) => key !== normalKey(key));
  const spellings = observed === undefined ? notes?.spellings : others;
  return spellings?.length ? { spellings } : undefined;
}

/** Reconciles an attribute or a map entry, and notes whether it is configured. */
function reconcileMember(walk: Walk, stored: Position): Settled {
  const position = { ...stored, notes: withRenewedEcho(stored.attribute, stored.notes, stored.observed) };
  if (isRefresh(position)) {
    const { value, notes } = walk.visit(position);
    // A refresh cannot tell what is configured, so that note stays. It is the read that a repair was waiting for.
    const ofLastWrite = { repaired: undefined, formerAnswer: undefined };
    return { value, notes: notesIfAny({ ...notes, set: position.notes?.set, ...ofLastWrite }) };
  }
  const isUnset = position.config === null;
  // When the user hands a value back to the server, the one that was configured says nothing of the next.
  const isHandedBack = isUnset && position.notes?.set !== undefined && position.planned === UNKNOWN;
  const { value, notes } = walk.visit(isHandedBack ? { ...position, prior: undefined, notes: undefined } : position);
  return { value, notes: notesIfAny({ ...notes, set: isUnset ? undefined : 1, repaired: notes?.repaired }) };
}

/** The observed object. Where several variants fit the response equally well, all but one are made null. */
function withOneVariant(position: Position): ObservedObject | undefined {
  const observed = position.observed as ObservedObject | undefined;
  const ties = observed?.[TIES];
  if (!ties) return observed;
  const winner = chosenVariant(ties, position.planned) ?? chosenVariant(ties, position.prior) ?? ties[0];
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
function isGivenWriteOnly(parent: Position, { writeOnly, companion }: Attribute): boolean {
  if (writeOnly) return true;
  if (!companion) return false;
  if (isRefresh(parent)) return Boolean(notesOn(parent.notes, companion)?.set);
  return member(parent.config, companion) !== null;
}

/** Gives each mirror in `value` the first of its sources that is not null. A planned or configured one keeps its own. */
function fillMirrors(type: ObjectType, position: Position, value: ValueObject): void {
  for (const { name, mirrors } of type.attributes) {
    if (!mirrors) continue;
    if (member(position.planned, name) !== UNKNOWN) continue;
    if (notesOn(position.notes, name)?.set) continue;
    const sources = mirrors.map((path) => memberAt(value, path));
    value[name] = sources.find((source) => source !== null) ?? value[name];
  }
}

/** The keys to reconcile: those that the plan, state or notes know, and then those that only the response has. */
function mapKeys(type: CollectionType, position: Position): Set<string> {
  const known = [...keysOf(position.planned), ...keysOf(position.prior), ...keysOf(position.notes?.in)];
  // Servers add keys of their own to free-form JSON, so only the user's keys count in a configured map of it.
  if (isJsonText(type.element) && isConfigured(position)) return new Set(known);
  return new Set([...known, ...keysOf(position.observed)]);
}

function keysOf(value: unknown): string[] {
  return isJsonObject(value) ? Object.keys(value).map(normalKey) : [];
}

/** The position of the entry `key`, which the response has under `spelling`. */
function entryPosition(type: CollectionType, map: Position, key: string, spelling: string): Position {
  const observedMap = map.observed as ObservedObject | undefined;
  // A response that has the map has all of it, so a key that it lacks is gone.
  const observed = observedMap === undefined ? undefined : own(observedMap, spelling) ?? null;
  const entry = memberPosition(map, elementAttribute(map, type, key), { key }, observed);
  const isNew = entry.planned === UNKNOWN && entry.prior === undefined;
  if (!isNew) return entry;
  // An optional attribute that is new and empty becomes null. An entry with an empty value is still an entry.
  return { ...entry, attribute: { ...entry.attribute, optional: false } };
}

/** Whether the map had `key = null` in so many words. Terraform tells that from a map without the key. */
function hasNullEntry({ planned, prior }: Position, key: string): boolean {
  if (isValueObject(planned)) return own(planned, key) === null;
  return isValueObject(prior) && own(prior, key) === null;
}
