/** A refresh that reads again when a secret has a new answer, since some servers give a new one at each read. */
import type { Resource } from "../../model/model.ts";
import type { Notes } from "../state/private_state.ts";
import type { InstanceInputs, PhaseResult } from "../steps/phase.ts";
import { refresh } from "./read.ts";

function asksForRecheck(notes: Notes | undefined): boolean {
  if (!notes) return false;
  return notes.recheck !== undefined || Object.values(notes.in ?? {}).some(asksForRecheck);
}

function withoutRechecks(notes: Notes): Notes {
  const parts = Object.entries(notes.in ?? {}).map(([key, inner]) => [key, withoutRechecks(inner)]);
  return { ...notes, recheck: undefined, in: notes.in && Object.fromEntries(parts) };
}

/** {@link refresh}, twice if the first leaves a `recheck` note. No such note is stored. */
export async function refreshAndRecheck(resource: Resource, inputs: InstanceInputs): Promise<PhaseResult> {
  const first = await refresh(resource, inputs);
  if (!asksForRecheck(first.privateState.notes)) return first;

  const second = await refresh(resource, { ...inputs, prior: first.state, privateState: first.privateState });
  const { notes } = second.privateState;
  return { ...second, privateState: { ...second.privateState, notes: notes && withoutRechecks(notes) } };
}
