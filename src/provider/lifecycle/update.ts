/** Updates a resource, and records no more than what the API accepted. */
import type { Resource, Step } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";
import { member, memberAt, type Value, withMember } from "../../model/value.ts";
import { fingerprint } from "../compare/fingerprint.ts";
import { type Notes, notesOn, type PrivateState } from "../state/private_state.ts";
import { blanksFor } from "../steps/clearing.ts";
import { failure } from "../steps/failure.ts";
import { Run, type Start } from "../steps/runner.ts";
import { withTimeout } from "../steps/timeouts.ts";
import { pickOwn, readBack, type Result } from "./read.ts";

/** The root attributes whose values `steps` write, rather than use as an address. */
function written(resource: Resource, steps: Step[]): Set<string> {
  const isKey = (name: string): boolean => resource.keys.some(({ path }) => path[0] === name);
  const fields = steps.flatMap(inputFields).filter(({ field, path }) => !field.prior && !(field.in && isKey(path[0])));
  return new Set(fields.map(({ path }) => path[0]));
}

/** The instance after only the first `done` steps: what is still to be written keeps its prior value. */
function partway(
  resource: Resource,
  run: Run,
  prior: Value,
  privateState: PrivateState,
  done: number,
): Omit<Result, "diagnostics"> {
  if (!done) return { state: prior, privateState: { ...privateState, recordOnly: undefined } };
  const sent = written(resource, resource.update.slice(0, done));
  let { state } = run;
  const notes: Record<string, Notes> = { ...run.privateState.notes?.in };
  for (const name of written(resource, resource.update.slice(done))) {
    // A key that was renamed is the object's address from now on, whatever else failed.
    if (sent.has(name) && resource.keys.some(({ path }) => path[0] === name)) continue;
    state = withMember(state, [name], member(prior, name));
    notes[name] = notesOn(privateState.notes, name) ?? {};
  }
  return { state, privateState: { ...run.privateState, notes: { in: notes } } };
}

/** Whether some attribute changes only in order or tidiness. Only a read shows whether the server keeps such a change. */
function respells({ type }: Resource, prior: Value, state: Value): boolean {
  return type.attributes.some(({ name, type }) => {
    const agree = (loose: boolean): boolean =>
      fingerprint(type, member(prior, name), { loose }) === fingerprint(type, member(state, name), { loose });
    return !agree(false) && agree(true);
  });
}

/** Some APIs keep what a PUT leaves out, or ignore a null. Those are told once more, with an empty value. */
async function clearKept(resource: Resource, run: Run): Promise<void> {
  const blanks = blanksFor(resource.type, run.kept);
  const steps = resource.update.filter((step) => blanks.some(({ names }) => written(resource, [step]).has(names[0])));
  for (const step of steps) {
    const reply = await run.call(step, { blanks });
    // An API that refuses the empty value cannot clear it, and the warning stands.
    if (!run.accepts(reply)) return;
    run.absorb(step, reply, { partial: true, pick: (items) => pickOwn(resource, run.state, items) ?? items[0] });
  }
  if (steps.length) await readBack(resource, run);
}

/** Runs the update steps, unless the plan only records values. */
export async function update(
  resource: Resource,
  start: Start & { prior: Value; privateState: PrivateState },
): Promise<Result> {
  const { prior, privateState } = start;
  using timed = withTimeout(resource, "update", start);
  const run = new Run(resource, timed);
  if (privateState.recordOnly) return { state: run.state, privateState: run.privateState, diagnostics: [] };
  let done = 0;
  try {
    for (const step of resource.update) {
      // Until a step has renamed it, the object is where it was.
      const [sent, pending] = [resource.update.slice(0, done), resource.update.slice(done)]
        .map((steps) => written(resource, steps));
      const addressed = resource.keys
        .filter(({ path }) => pending.has(path[0]) && !sent.has(path[0]) && memberAt(prior, path) !== null)
        .reduce((keys, { path }) => withMember(keys, path, memberAt(prior, path)), run.state);
      const reply = await run.call(step, { prior, addressed });
      if (run.accepts(reply)) done++;
      run.absorb(step, reply, { partial: true, pick: (items) => pickOwn(resource, run.state, items) ?? items[0] });
    }
    run.incomplete ||= respells(resource, prior, run.state);
    await readBack(resource, run);
    await clearKept(resource, run);
    return { state: run.state, privateState: run.privateState, diagnostics: run.warnings() };
  } catch (error) {
    return {
      ...partway(resource, run, prior, privateState, done),
      diagnostics: [failure("Could not update the resource", error)],
    };
  }
}
