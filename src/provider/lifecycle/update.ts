/** Updates a resource, and records no more than what the API accepted. */
import type { Resource, Step } from "../../model/model.ts";
import { inputFields, type RootField } from "../../model/step.ts";
import { member, memberAt, type Value, withMember } from "../../model/value.ts";
import { fingerprint } from "../compare/fingerprint.ts";
import { hasKey, holdsKey } from "../keys.ts";
import { type Notes, notesOn } from "../state/private_state.ts";
import { failure } from "../steps/diagnostics.ts";
import type { InstanceInputs, PhaseResult } from "../steps/phase.ts";
import { withTimeout } from "../steps/timeouts.ts";
import { takeTurn } from "../steps/turns.ts";
import type { WorkingState } from "../steps/working_state.ts";
import { writeCure } from "./cures.ts";
import { writeResponse } from "./find_item.ts";
import { updateElements } from "./update_elements.ts";
import { UpdateWriter } from "./update_writer.ts";

/** The root attributes that the update steps write, parted by whether the API has accepted their step. */
interface Progress {
  sent: Set<string>;
  pending: Set<string>;
}

/** The root attributes whose values `steps` write, rather than use to address the object. */
function writtenBy(resource: Resource, steps: Step[]): Set<string> {
  const isWritten = ({ field, path }: RootField): boolean => {
    if (field.prior) return false;
    const isKeyParameter = field.in !== undefined && holdsKey(resource.keys, path[0]);
    return !isKeyParameter;
  };
  return new Set(steps.flatMap(inputFields).filter(isWritten).map(({ path }) => path[0]));
}

function progressAfter(resource: Resource, acceptedSteps: number): Progress {
  return {
    sent: writtenBy(resource, resource.update.slice(0, acceptedSteps)),
    pending: writtenBy(resource, resource.update.slice(acceptedSteps)),
  };
}

/** `state` with the keys that the object has now. Until a step has renamed it, it is where it was. */
function withCurrentKeys(resource: Resource, state: Value, prior: Value, { sent, pending }: Progress): Value {
  let current = state;
  for (const key of resource.keys) {
    const [name] = key.path;
    const awaitsRename = pending.has(name) && !sent.has(name);
    if (awaitsRename && hasKey(prior, key)) current = withMember(current, key.path, memberAt(prior, key.path));
  }
  return current;
}

/** The instance after an update that stopped halfway: what is still to be written keeps its prior value. */
function partlyUpdated(
  resource: Resource,
  working: WorkingState,
  before: InstanceInputs,
  { sent, pending }: Progress,
): Omit<PhaseResult, "diagnostics"> {
  let { state } = working;
  const notes: Record<string, Notes> = { ...working.privateState.notes?.in };
  for (const name of pending) {
    // A key that was renamed addresses the object from now on, whatever else failed.
    if (sent.has(name) && holdsKey(resource.keys, name)) continue;
    state = withMember(state, [name], member(before.prior, name));
    notes[name] = notesOn(before.privateState.notes, name) ?? {};
  }
  return { state, privateState: { ...working.privateState, notes: { in: notes } } };
}

/** Whether some attribute changes only in what servers normalise: order, case or whitespace. */
function changesOnlySpelling(resource: Resource, prior: Value, state: Value): boolean {
  return resource.type.attributes.some(({ name, type }) => {
    const [before, after] = [member(prior, name), member(state, name)];
    if (fingerprint(type, before) === fingerprint(type, after)) return false;
    return fingerprint(type, before, { loose: true }) === fingerprint(type, after, { loose: true });
  });
}

/** Runs the update steps, unless the plan only records values. */
export async function update(resource: Resource, inputs: InstanceInputs): Promise<PhaseResult> {
  const { prior, privateState } = inputs;
  using timed = withTimeout(resource, "update", inputs);
  const { membership } = resource;
  if (membership && resource.update.length === 0 && !privateState.recordOnly) {
    return await updateElements(resource, membership, { ...timed, prior, privateState });
  }
  const writer = new UpdateWriter(resource, { ...timed, prior, privateState });
  const { runner } = writer;
  const { working } = runner;
  if (privateState.recordOnly) return { state: working.state, privateState: working.privateState, diagnostics: [] };

  let acceptedSteps = 0;
  try {
    using _turn = await takeTurn(runner);
    for (const step of resource.update) {
      const keys = withCurrentKeys(resource, working.state, prior, progressAfter(resource, acceptedSteps));
      const response = await writer.write(step, keys);
      // The write has happened even if its response turns out to be unusable.
      if (runner.accepts(response)) acceptedSteps++;
      runner.receive(step, response, writeResponse(resource, working));
    }
    // A server may echo such a change and normalise it on reading, so only a read shows whether it holds.
    if (changesOnlySpelling(resource, prior, working.state)) working.needsRead = true;
    await writer.settle();
    return { state: working.state, privateState: working.privateState, diagnostics: writer.warnings() };
  } catch (error) {
    const cure = writeCure(resource, error, { prior, planned: inputs.planned ?? null });
    const diagnostics = [failure("Could not update the resource", error, cure)];
    if (acceptedSteps === 0) {
      return { state: prior, privateState: { ...privateState, recordOnly: undefined }, diagnostics };
    }
    const progress = progressAfter(resource, acceptedSteps);
    // Once a removed value has left state, no plan would show that the server still has it.
    for (const name of writer.unsettledAttributes) progress.pending.add(name);
    return { ...partlyUpdated(resource, working, inputs, progress), diagnostics };
  }
}
