/**
 * Edition 1 never compared some values with a response, so it has no notes on how the server respells or reorders
 * them. The first response under edition 2 teaches that, as the response to their write would have. Pure.
 */
import { type Attribute, type CollectionType, isScalar, type Type } from "../../model/attribute.ts";
import { member, type Value } from "../../model/value.ts";
import { digest } from "../compare/fingerprint.ts";
import type { Notes } from "./private_state.ts";

function isListOfScalars(type: Type): type is CollectionType {
  return type.kind === "list" && isScalar(type.element);
}

function digestsOf(type: CollectionType, list: unknown): { inOrder: string; inAnyOrder: string } {
  return { inOrder: digest(type, list), inAnyOrder: digest({ ...type, kind: "set" }, list) };
}

/** `notes`, saying that the order of `value` was never compared, if it is a configured list of scalars. */
export function withUncomparedOrder({ type, secret }: Attribute, value: Value, notes: Notes): Notes {
  if (!notes.set || secret || !isListOfScalars(type)) return notes;
  return { ...notes, uncompared: digestsOf(type, value) };
}

/** `notes`, saying that no configured string in `value`, at any depth of objects, was ever compared. */
export function withUncomparedStrings({ type, secret }: Attribute, value: Value, notes: Notes): Notes {
  if (secret) return notes;
  if (type.kind === "string") return notes.set ? { ...notes, uncompared: {} } : notes;
  if (type.kind !== "object" || !notes.in) return notes;
  const parts = Object.entries(notes.in).map(([name, inner]) => {
    const attribute = type.attributes.find((one) => one.name === name);
    return [name, attribute ? withUncomparedStrings(attribute, member(value, name), inner) : inner];
  });
  return { ...notes, in: Object.fromEntries(parts) };
}

/** `notes`, with what `observed` teaches if it is the first response that their value is compared with. */
export function afterFirstComparison(
  { type }: Attribute,
  stored: Notes | undefined,
  observed: unknown,
): Notes | undefined {
  if (!stored?.uncompared || observed === undefined) return stored;
  const { uncompared, ...notes } = stored;
  // An echo excuses only another spelling of what state has, so real drift still shows.
  if (!isListOfScalars(type)) return typeof observed === "string" ? { echo: digest(type, observed), ...notes } : notes;
  const { inOrder, inAnyOrder } = digestsOf(type, observed);
  const isPermuted = inAnyOrder === uncompared.inAnyOrder && inOrder !== uncompared.inOrder;
  return isPermuted ? { ...notes, unordered: 1 } : notes;
}
