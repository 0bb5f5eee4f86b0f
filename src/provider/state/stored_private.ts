/** Private state as Terraform stores it beside an instance of a resource, and as the provider uses it. */
import type { Resource } from "../../model/model.ts";
import type { Value } from "../../model/value.ts";
import { rearrangeNotes } from "./former_notes.ts";
import { type PrivateState, readPrivate, writePrivate } from "./private_state.ts";
import { openNotes, storedNotes } from "./stored_notes.ts";

/** The private state in `bytes`, whose notes are about `noted`. */
export function openPrivate(resource: Resource, bytes: Uint8Array, noted: Value): PrivateState {
  const privateState = readPrivate(bytes);
  const { notes: stored, edition = 1 } = privateState;
  const changesEdition = edition < (resource.edition ?? 1);
  if (changesEdition) privateState.unconfirmed = true;
  if (!stored) return privateState;
  // Terraform upgrades state without its private state, which thus arrives as the earlier edition wrote it.
  const notes = changesEdition ? rearrangeNotes(resource, noted, stored) : stored;
  return { ...privateState, notes: openNotes({ type: resource.type, value: noted }, notes) };
}

/** The bytes to store for `privateState`, whose notes are about `noted`. */
export function storePrivate({ type, edition }: Resource, privateState: PrivateState, noted: Value): Uint8Array {
  const notes = privateState.notes && storedNotes({ type, value: noted }, privateState.notes);
  return writePrivate({ ...privateState, notes, edition });
}
