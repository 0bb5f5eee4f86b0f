/**
 * Edition 1 never compared some values with a response, so it has no notes on how the server respells, reorders or
 * leaves out what was written. The first response under edition 2 teaches that, as the response to their write would
 * have. State does not say which values those were, so it holds for all that are configured. Pure.
 */
import { isJsonObject } from "../../base/json.ts";
import { type Attribute, type CollectionType, isScalar, type Type } from "../../model/attribute.ts";
import { soundsSecret } from "../../model/secret.ts";
import { isValueObject, member, type Value } from "../../model/value.ts";
import { normalised } from "../compare/equivalence.ts";
import { digest } from "../compare/fingerprint.ts";
import { embeddedJson } from "../compare/json_equivalence.ts";
import { ANY_ANSWER, ANY_ECHO, elementKey, type Notes, notesOn, type Uncompared } from "./private_state.ts";

/** A part of a value. */
interface Part {
  /** The key of its notes. */
  key: string;
  type: Type;
  value: Value;
  secret?: boolean;
}

/** JSON text may hold a secret, of which no digest is stored. Servers do not change its case either. */
function isPlainString(value: unknown): value is string {
  return typeof value === "string" && embeddedJson(value) === undefined;
}

function spellingsOf(type: Type, text: string): Uncompared {
  return { exact: digest(type, text), loose: digest(type, normalised(text)) };
}

/** The scalar attributes that every element of a list has configured. A response adds the others as it likes. */
function writtenInEach({ element }: CollectionType, list: Value[], notes: Notes): string[] | undefined {
  if (element.kind !== "object") return undefined;
  const isInEach = (name: string): boolean => list.every((_, index) => notesOn(notesOn(notes, `${index}`), name)?.set);
  const scalars = element.attributes.filter(({ type, readable }) => isScalar(type) && readable);
  return scalars.map(({ name }) => name).filter(isInEach);
}

function ordersOf(type: CollectionType, list: unknown, by: string[] | undefined): Uncompared {
  let { element } = type;
  if (element.kind === "object") {
    element = { ...element, attributes: element.attributes.filter(({ name }) => by?.includes(name)) };
  }
  return { exact: digest({ kind: "list", element }, list), loose: digest({ kind: "set", element }, list), by };
}

/** What the first response is held against; `undefined` when it can teach nothing about `value` as a whole. */
function uncomparedOf(type: Type, value: Value, notes: Notes): Uncompared | undefined {
  if (isPlainString(value)) return spellingsOf(type, value);
  // Many servers leave these out.
  if (value === false || value === 0) return {};
  if (type.kind === "map") return {};
  if (!Array.isArray(value)) return undefined;
  // The digest of a map would cover its secret entries.
  const hasOrder = type.kind === "list" && (isScalar(type.element) || type.element.kind === "object");
  return hasOrder ? ordersOf(type, value, writtenInEach(type, value, notes)) : {};
}

/** The parts of `value` that a response is compared with. */
function comparedParts(type: Type, value: Value): Part[] {
  if (isScalar(type)) return [];
  if (type.kind === "object") {
    const compared = type.attributes.filter(({ readable }) => readable);
    return compared.map(({ name, type, secret }) => ({ key: name, type, value: member(value, name), secret }));
  }
  const { element } = type;
  if (Array.isArray(value)) {
    return value.map((item, index) => ({ key: elementKey(type, item, index), type: element, value: item }));
  }
  const entries = isValueObject(value) ? Object.entries(value) : [];
  return entries.map(([key, entry]) => ({ key, type: element, value: entry, secret: soundsSecret(key) }));
}

/** The notes on one part. They hold no digest of a secret, or of anything in one. */
function partNotes({ type, value, secret }: Part, stored: Notes, isConfigured: boolean): Notes {
  if (secret) return isConfigured && typeof value === "string" ? { ...stored, uncompared: {} } : stored;
  const notes = withUncomparedParts(type, value, stored);
  const uncompared = isConfigured ? uncomparedOf(type, value, notes) : undefined;
  return uncompared ? { ...notes, uncompared } : notes;
}

/** `notes`, saying that no configured part of `value`, at any depth, was ever compared. */
export function withUncomparedParts(type: Type, value: Value, notes: Notes): Notes {
  const parts = new Map(Object.entries(notes.in ?? {}));
  for (const part of comparedParts(type, value)) {
    const stored = parts.get(part.key) ?? {};
    // An element is configured with its array, and has no note of its own that says so.
    const isConfigured = Array.isArray(value) ? notes.set && isPlainString(part.value) : stored.set;
    const inner = partNotes(part, stored, Boolean(isConfigured));
    if (Object.keys(inner).length > 0) parts.set(part.key, inner);
  }
  return parts.size > 0 ? { ...notes, in: Object.fromEntries(parts) } : notes;
}

/** `stored`, with an echo if one of `texts` is another spelling of its string. Real drift thus still shows. */
function afterSpellings(type: Type, stored: Notes, texts: unknown[]): Notes {
  const { uncompared, ...notes } = stored;
  const spellings = texts.filter(isPlainString).map((text) => spellingsOf(type, text));
  const alike = spellings.filter(({ loose }) => loose === uncompared?.loose);
  if (alike.length === 0 || alike.some(({ exact }) => exact === uncompared?.exact)) return notes;
  return { echo: alike[0].exact, ...notes };
}

function afterArray(type: CollectionType, { uncompared, ...stored }: Notes, observed: unknown[]): Notes {
  let notes: Notes = stored;
  if (isScalar(type.element) && notes.in) {
    const parts = Object.entries(notes.in).map(([key, inner]) => [key, afterSpellings(type.element, inner, observed)]);
    notes = { ...notes, in: Object.fromEntries(parts) };
  }
  const { exact, loose } = ordersOf(type, observed, uncompared?.by);
  const isPermuted = loose === uncompared?.loose && exact !== uncompared?.exact;
  return isPermuted ? { ...notes, unordered: 1 } : notes;
}

/** `notes`, with whatever `observed` lacks or adds taken for the way in which the server keeps the value. */
function asServerKeepsIt({ type, secret }: Attribute, notes: Notes, observed: unknown): Notes {
  if (secret) return notes.inClear ? notes : { answer: ANY_ANSWER, ...notes };
  if (type.kind === "list" || type.kind === "set") return observed === null ? { withheld: "read", ...notes } : notes;
  if (type.kind !== "map" || !isJsonObject(observed)) return notes;
  const added = Object.keys(observed).map((key) => [key, { echo: ANY_ECHO }]);
  return { ...notes, in: { ...Object.fromEntries(added), ...notes.in } };
}

function afterValue({ type, secret }: Attribute, stored: Notes, observed: unknown): Notes {
  const { uncompared, ...notes } = stored;
  if (secret) return notes;
  if ((type.kind === "list" || type.kind === "set") && Array.isArray(observed)) {
    return afterArray(type, stored, observed);
  }
  const isFalseOrZero = isScalar(type) && uncompared?.exact === undefined;
  if (isFalseOrZero && observed === null) return { echo: digest(type, null), ...notes };
  return afterSpellings(type, stored, [observed]);
}

/** `stored`, with what `observed` teaches if it is the first response that their value is compared with. */
export function afterFirstComparison(attribute: Attribute, stored: Notes, observed: unknown): Notes {
  if (observed === undefined) return stored;
  const notes = afterValue(attribute, stored, observed);
  // Any other difference may be drift, which an update repairs. What no update sends has not drifted, and to repair
  // it would replace the object.
  return attribute.updatable ? notes : asServerKeepsIt(attribute, notes, observed);
}
