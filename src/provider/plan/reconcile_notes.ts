/** Builds the tree of notes, leaving out every branch that has nothing to say. */
import type { Notes } from "../state/private_state.ts";

/** `notes`, or `undefined` when it holds none. */
export function notesIfAny(notes: Notes): Notes | undefined {
  return Object.values(notes).some((note) => note !== undefined) ? notes : undefined;
}

/** The notes of an object or a collection: those on the `whole`, and those on its parts by key. */
export function notesOfParts(parts: ReadonlyMap<string, Notes>, whole?: Notes): Notes | undefined {
  if (parts.size === 0) return whole && notesIfAny(whole);
  return { ...whole, in: Object.fromEntries(parts) };
}
