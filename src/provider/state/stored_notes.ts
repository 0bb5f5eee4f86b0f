/** The notes as Terraform stores them, and as the provider uses them. Both forms belong to one value of state. */
import { type Attribute, type CollectionType, isCollection, type Type } from "../../model/attribute.ts";
import { isValueObject, member, type Value } from "../../model/value.ts";
import { digest } from "../compare/fingerprint.ts";
import { firstType } from "./first_release.ts";
import { ANY_ELEMENT, elementKey, type Notes, notesOn } from "./private_state.ts";

/** A value of state. It is secret or sensitive also if what holds it is. */
interface Noted extends Pick<Attribute, "secret" | "sensitive"> {
  type: Type;
  value: Value;
}

type Conversion = (noted: Noted, notes: Notes) => Notes;

/** The parts of `noted`, by the keys of their notes. */
function partsOf(noted: Noted): [string, Noted][] {
  const { type, value } = noted;
  if (type.kind === "object") {
    return type.attributes.map(({ name, type, secret, sensitive }) => [name, {
      type,
      value: member(value, name),
      secret: secret || noted.secret,
      sensitive: sensitive || noted.sensitive,
    }]);
  }
  if (type.kind === "map" && isValueObject(value)) {
    return Object.entries(value).map(([key, entry]) => [key, { ...noted, type: type.element, value: entry }]);
  }
  if (!isCollection(type) || !Array.isArray(value)) return [];
  // The elements of a secret set share their notes, which thus belong to no one value.
  if (type.kind === "set" && noted.secret) return [];
  return value.map((item, index) => [elementKey(type, item, index), { ...noted, type: type.element, value: item }]);
}

function convertParts(noted: Noted, notes: Notes, convert: Conversion): Notes {
  if (!notes.in) return notes;
  const parts = new Map(Object.entries(notes.in));
  // Elements that differ only in secrets share a key, and their notes are converted once.
  for (const [key, part] of new Map(partsOf(noted))) {
    const inner = parts.get(key);
    if (inner) parts.set(key, convert(part, inner));
  }
  return { ...notes, in: Object.fromEntries(parts) };
}

/** The notes that say all that `a` or `b` does. */
export function joined(a: Notes | undefined, b: Notes): Notes {
  if (!a?.in || a === b) return { ...a, ...b };
  const parts = new Map(Object.entries(a.in));
  for (const [key, inner] of Object.entries(b.in ?? {})) parts.set(key, joined(parts.get(key), inner));
  return { ...a, ...b, in: Object.fromEntries(parts) };
}

/** The notes of a set, with those that the first release filed under other keys moved to today's. */
function refiled(type: CollectionType, { value, secret }: Noted, notes: Notes): Notes {
  if (!notes.in || !Array.isArray(value)) return notes;
  const firstElement = firstType(type.element);
  // A set is also secret for the key that a map has it under.
  const isShared = secret || notesOn(notes, ANY_ELEMENT) !== undefined;
  const parts = new Map<string, Notes>();
  for (const [index, element] of value.entries()) {
    const key = isShared ? ANY_ELEMENT : elementKey(type, element, index);
    for (const storedKey of [digest(firstElement, element), key]) {
      const stored = notesOn(notes, storedKey);
      if (stored) parts.set(key, joined(parts.get(key), stored));
    }
  }
  return { ...notes, in: parts.size > 0 ? Object.fromEntries(parts) : undefined };
}

function sortedKeys(map: Value): string[] {
  return isValueObject(map) ? Object.keys(map).sort() : [];
}

function withEntriesByKey(map: Value, { entries = [], ...notes }: Notes): Notes {
  const parts = new Map(Object.entries(notes.in ?? {}));
  for (const [index, key] of sortedKeys(map).entries()) {
    if (entries[index]) parts.set(key, entries[index]);
  }
  return { ...notes, in: Object.fromEntries(parts) };
}

function withEntriesByRank(map: Value, notes: Notes): Notes {
  const keys = sortedKeys(map);
  const entries = keys.map((key) => notesOn(notes, key) ?? null);
  if (entries.every((entry) => entry === null)) return notes;
  const others = new Map(Object.entries(notes.in ?? {}));
  for (const key of keys) others.delete(key);
  return { ...notes, entries, in: others.size > 0 ? Object.fromEntries(others) : undefined };
}

/** The notes to work with, from those that were stored beside `noted`. */
export function openNotes(noted: Noted, stored: Notes): Notes {
  let notes = stored;
  if (noted.type.kind === "set") notes = refiled(noted.type, noted, notes);
  if (notes.entries) notes = withEntriesByKey(noted.value, notes);
  return convertParts(noted, notes, openNotes);
}

/** The notes to store beside `noted`. Terraform hides the keys of a sensitive map, so its entries go by rank. */
export function storedNotes(noted: Noted, notes: Notes): Notes {
  const converted = convertParts(noted, notes, storedNotes);
  const isSensitiveMap = noted.type.kind === "map" && noted.sensitive;
  return isSensitiveMap ? withEntriesByRank(noted.value, converted) : converted;
}
