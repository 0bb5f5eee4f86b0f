/** Moves the notes of edition 1 to where `former_state.ts` has moved the values that they are about. Pure. */
import { type Attribute, type CollectionType, isScalar, type Type } from "../../model/attribute.ts";
import type { Resource } from "../../model/model.ts";
import { member, type Value } from "../../model/value.ts";
import { fateOf, type Holder, rootOf } from "./former_names.ts";
import { collectionVariantAmong, holdsMany } from "./former_unions.ts";
import { ANY_ELEMENT, elementKey, type Notes, notesOn } from "./private_state.ts";
import { hasAttribute } from "./regroup.ts";
import { joined } from "./stored_notes.ts";
import { withUncomparedParts } from "./uncompared.ts";

/** `notes`, which were stored under edition 1, as notes on `state`, which has the form of edition 2 already. */
export function rearrangeNotes(resource: Resource, state: Value, notes: Notes): Notes {
  // A removal would lose these secrets, but their paths may be gone. The next refresh finds them again.
  const unseen = notes.unseen?.filter(({ path }) => resource.type.attributes.some(({ name }) => name === path[0]));
  const rearranged = objectNotes(rootOf(resource), state, notes);
  return { ...withUncomparedParts(resource.type, state, rearranged), unseen };
}

function rearrange(type: Type, value: Value, notes: Notes): Notes {
  if (!notes.in) return notes;
  if (isScalar(type)) return scalarNotes(notes);
  if (type.kind === "object") return objectNotes({ type }, value, notes);
  return collectionNotes(type, value, notes);
}

/** The notes on a union that has become a scalar are those on its configured variant. */
function scalarNotes({ in: variants = {}, set }: Notes): Notes {
  const configured = Object.values(variants).find((variant) => variant.set && !variant.in);
  return { set, ...configured };
}

/** The notes on the only element of an array; else `notes`. */
function loneElementNotes(notes: Notes): Notes {
  const elements = Object.values(notes.in ?? {});
  return elements.length === 1 && elements[0].in ? elements[0] : notes;
}

function objectNotes(holder: Holder, value: Value, notes: Notes): Notes {
  const { type } = holder;
  const notesFor = (attribute: Attribute, inner: Notes): Notes => {
    const part = member(value, attribute.name);
    return { in: { [attribute.name]: rearrange(attribute.type, part, inner) } };
  };
  const chosen = type.attributes.find(({ name, variant }) => variant && member(value, name) !== null);
  const inPlace: Notes[] = [];
  const moved: Notes[] = [];
  for (const [name, inner] of Object.entries(notes.in ?? {})) {
    const attribute = type.attributes.find((one) => one.name === name);
    const wrapped = holdsMany(name) ? loneElementNotes(inner) : inner;
    const fate = fateOf(holder, name, Object.keys(wrapped.in ?? {}));
    if (attribute) inPlace.push(notesFor(attribute, inner));
    // The object has become a union, and its attribute is now one of the variant.
    else if (chosen && hasAttribute(chosen.type, name)) {
      inPlace.push(notesFor(chosen, { set: 1, in: { [name]: inner } }));
    }
    if (fate?.kind === "written") moved.push(notesFor(fate.attribute, inner));
    if (fate?.kind === "lifted") moved.push({ in: objectNotes({ ...holder, body: undefined }, value, wrapped).in });
  }
  // These come last, to win over the notes on computed twins.
  return [...inPlace, ...moved].reduce(joined, { ...notes, in: {} });
}

function collectionNotes(type: CollectionType, value: Value, notes: Notes): Notes {
  const variant = collectionVariantAmong(type, Object.keys(notes.in ?? {}));
  if (variant !== undefined && member(value, variant) === null) return rearrange(type, value, notes.in![variant]);
  if (type.kind === "set") return setNotes(type, value, notes);
  const elementAt = (key: string): Value => Array.isArray(value) ? value[Number(key)] ?? null : member(value, key);
  const parts = Object.entries(notes.in ?? {}).map((
    [key, inner],
  ) => [key, rearrange(type.element, elementAt(key), inner)]);
  return { ...notes, in: Object.fromEntries(parts) };
}

/** Only that both were configured: what else they say is about one value, and may be untrue of the other. */
function commonNotes(a: Notes, b: Notes): Notes {
  const shared = Object.entries(a.in ?? {}).flatMap(([name, inner]) => {
    const other = notesOn(b, name);
    return other ? [[name, commonNotes(inner, other)]] : [];
  });
  return { set: a.set && b.set, in: shared.length > 0 ? Object.fromEntries(shared) : undefined };
}

/**
 * A set files its notes under the digest of each element, which changes with the attributes of the elements. An element
 * whose notes cannot be found any more gets what all the ownerless notes have in common.
 */
function setNotes(type: CollectionType, value: Value, notes: Notes): Notes {
  if (!Array.isArray(value) || notesOn(notes, ANY_ELEMENT)) return notes;
  const keys = value.map((element, index) => elementKey(type, element, index));
  const ownerless = Object.entries(notes.in ?? {}).filter(([key]) => !keys.includes(key)).map(([, inner]) => inner);
  const common = ownerless.length > 0 ? ownerless.reduce(commonNotes) : undefined;
  const parts = keys.flatMap((key, index) => {
    const inner = notesOn(notes, key) ?? common;
    return inner ? [[key, rearrange(type.element, value[index], inner)]] : [];
  });
  return { ...notes, in: Object.fromEntries(parts) };
}
