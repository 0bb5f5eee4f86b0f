/** Tells the elements that a resource added to a shared collection from those of others. Pure. */
import { attributeAt, type CollectionType, isScalar, type ObjectType, type Type } from "../../model/attribute.ts";
import { isOwnIdentifier, namesAnObject } from "../../model/identifier.ts";
import type { Membership } from "../../model/model.ts";
import { member, type Value } from "../../model/value.ts";
import { isEmpty } from "../compare/empty.ts";
import { fingerprint } from "../compare/fingerprint.ts";
import type { ObservedObject } from "../observed.ts";
import { notesOn, type PrivateState } from "../state/private_state.ts";

/** The elements of an array, and none for null. */
export function elementsOf(value: Value): Value[] {
  return Array.isArray(value) ? value : [];
}

export function elementTypeOf(root: ObjectType, { written }: Membership): Type {
  return (attributeAt(root, [written])!.type as CollectionType).element;
}

/** Whether the elements in state are known to be ours. An import takes all that are listed, unless its id names some. */
export function areClaimed({ written }: Membership, { imported, notes }: PrivateState): boolean {
  return !imported || Boolean(notesOn(notes, written)?.set);
}

/** Whether `present` has every value that `wanted` has. */
export function fulfils(type: Type, wanted: Value, present: Value): boolean {
  if (type.kind !== "object") return fingerprint(type, wanted) === fingerprint(type, present);
  return type.attributes.every(({ name, type }) =>
    isEmpty(type, member(wanted, name)) || fulfils(type, member(wanted, name), member(present, name))
  );
}

/** Whether `listed` is the element `ours`: by its identifier, else its names, else all the scalars that were written. */
function isSameElement(type: Type, ours: Value, listed: Value, { loose }: { loose: boolean }): boolean {
  const agree = (type: Type, a: Value, b: Value): boolean =>
    fingerprint(type, a, { loose }) === fingerprint(type, b, { loose });
  if (type.kind !== "object") return agree(type, ours, listed);
  const written = type.attributes.filter(({ name, type, secret }) => !secret && !isEmpty(type, member(ours, name)));
  const shown = written.filter(({ name, type }) => isScalar(type) && member(listed, name) !== null);
  const agreeIn = (attributes: typeof written): boolean =>
    attributes.every(({ name, type }) => agree(type, member(ours, name), member(listed, name)));

  const identifiers = shown.filter(({ name }) => isOwnIdentifier(name));
  if (identifiers.length > 0) return agreeIn(identifiers);
  const names = written.filter(({ name }) => namesAnObject(name));
  // Two grants of one name may differ in another field, such as a scope.
  if (names.some((name) => shown.includes(name))) return agreeIn(shown.filter(({ name }) => !isProse(name)));
  return written.length > 0 && agreeIn(written);
}

/** Text for people, which a server takes from its own record of the element rather than from the request. */
function isProse(name: string): boolean {
  return ["description", "comment", "note"].includes(name);
}

/** The element of `listed` that is `ours`. `before` is the last list that was read, which may show a respelling. */
function partnerOf(type: Type, ours: Value, listed: Value[], before: Value[]): Value | undefined {
  const exactIn = (elements: Value[], wanted: Value): Value | undefined =>
    elements.find((element) => isSameElement(type, wanted, element, { loose: false }));
  const exact = exactIn(listed, ours);
  if (exact !== undefined || exactIn(before, ours) !== undefined) return exact;
  const respelled = before.filter((element) => isSameElement(type, ours, element, { loose: true }));
  return respelled.length === 1 ? exactIn(listed, respelled[0]) : undefined;
}

/** What a read of the collection is compared with. */
export interface Held {
  type: ObjectType;
  state: Value;
  /** The elements have just been written, so this read is the first to show how the server spells them. */
  justWritten: boolean;
}

/**
 * `observed`, with the written attribute holding those of our elements that are still listed, and no others. After an
 * import no element is known to be ours, and nothing changes.
 */
export function withOurElements(membership: Membership, held: Held, observed: ObservedObject): ObservedObject {
  const { written, listed } = membership;
  const ours = member(held.state, written);
  const all = member(observed as Value, listed);
  // A response without the array does not say that it is empty.
  if (!Array.isArray(ours) || !Array.isArray(all)) return observed;
  const element = elementTypeOf(held.type, membership);
  const isOneAttribute = written === listed;
  const before = held.justWritten || isOneAttribute ? all : elementsOf(member(held.state, listed));
  const kept = ours.flatMap((one) => {
    const partner = partnerOf(element, one, all, before);
    if (partner === undefined) return [];
    // Where the two are one attribute, its elements have computed values that only the response knows.
    return [isOneAttribute ? partner : one];
  });
  return { ...observed, [written]: kept as ObservedObject[] };
}

/** Whether a refresh that turned `prior` into `state` found none of our elements left. */
export function lostEveryElement({ written }: Membership, prior: Value, state: Value): boolean {
  return elementsOf(member(prior, written)).length > 0 && elementsOf(member(state, written)).length === 0;
}
