/** Reads a resource: on refresh, and after a write that did not tell everything. */
import { abortReason, wait } from "../../api/wait.ts";
import type { Resource, Step } from "../../model/model.ts";
import { isValueObject, type Value } from "../../model/value.ts";
import { canAddress, pathTemplateOf } from "../keys.ts";
import { failure } from "../steps/diagnostics.ts";
import { type InstanceInputs, type PhaseResult, withoutObject } from "../steps/phase.ts";
import { receiveNothing } from "../steps/receive.ts";
import { type StepOptions, StepRunner } from "../steps/runner.ts";
import { withTimeout } from "../steps/timeouts.ts";
import { readCure } from "./cures.ts";
import { type Gone, receiveRead } from "./read_response.ts";
import { isSoftDeleted } from "./soft_delete.ts";

/** The waits, in milliseconds, for an object that was just written to become readable. They add up to 30 seconds. */
const APPEARANCE_WAITS = [100, 200, 400, 800, 1500, 3000, 6000, 8000, 10000];

/** Why the object is read. */
type Occasion = "refresh" | "after write";

const STEP_OPTIONS: Record<Occasion, StepOptions> = {
  "refresh": { missing: "final", refreshing: true },
  "after write": { missing: "early" },
};

/** Whether a delete step would remove what the step `read` finds. */
function isDeletable(resource: Resource, read: Step): boolean {
  return resource.delete.some((step) => pathTemplateOf(step) === pathTemplateOf(read));
}

/** Runs the read steps into the working state. */
async function runReadSteps(resource: Resource, runner: StepRunner, occasion: Occasion): Promise<Gone | undefined> {
  const { working } = runner;
  // Once a refresh has found something that a delete would remove, forgetting the object would orphan that. From then
  // on a missing part is only drift. After a write, a missing part has yet to appear.
  let mustKeep = false;
  for (const step of resource.read) {
    if (mustKeep && !canAddress(step, resource.keys, working.state)) {
      receiveNothing(step, working);
      continue;
    }
    const response = await runner.call(step, STEP_OPTIONS[occasion]);
    if (runner.isMissing(response)) {
      if (!mustKeep) return { evidence: response.describe() };
      receiveNothing(step, working);
      continue;
    }
    const gone = receiveRead(resource, runner, step, response);
    if (gone) {
      if (!mustKeep || isSoftDeleted(resource, working.state)) return gone;
      receiveNothing(step, working);
    }
    if (occasion === "refresh" && isDeletable(resource, step)) mustKeep = true;
  }
  return undefined;
}

/** Whether the API says that the object of `runner` is not there. */
export async function isGone(resource: Resource, runner: StepRunner): Promise<boolean> {
  return await runReadSteps(resource, runner, "refresh") !== undefined;
}

/** Reads the object after a write, if the write's responses left something out or a read polls. */
export async function readBack(resource: Resource, runner: StepRunner): Promise<void> {
  const polls = resource.read.some(({ polling }) => polling);
  if (!runner.working.needsRead && !polls) return;
  const { signal, bounded } = runner.inputs;
  for (let attempt = 0;; attempt++) {
    const gone = await runReadSteps(resource, runner, "after write");
    if (!gone) return;
    // Under a time limit of the user's, the last wait repeats until that is up.
    const pause = APPEARANCE_WAITS[bounded ? Math.min(attempt, APPEARANCE_WAITS.length - 1) : attempt];
    if (pause === undefined) throw new Error(`The object could not be read after it was written. ${gone.evidence}`);
    await wait(pause, signal).catch((cause) => {
      throw new Error(`The wait for the object to appear ended: ${abortReason(signal)}. ${gone.evidence}`, { cause });
    });
  }
}

/** The history that a refresh starts from. Right after an import, a null is not a value that the object ever had. */
function historyOf({ prior, privateState }: InstanceInputs): Value {
  if (privateState.imported !== "new" || !isValueObject(prior)) return prior;
  return Object.fromEntries(Object.entries(prior).filter(([, value]) => value !== null));
}

/** Refreshes one instance. On an error its state stays as it was. */
export async function refresh(resource: Resource, inputs: InstanceInputs): Promise<PhaseResult> {
  const { prior, privateState } = inputs;
  using timed = withTimeout(resource, "read", inputs);
  const runner = new StepRunner(resource, { ...timed, prior: historyOf(inputs) });
  const { working } = runner;
  try {
    if (await runReadSteps(resource, runner, "refresh")) return withoutObject(...runner.warnings([]));
    return {
      state: working.state,
      privateState: { ...working.privateState, imported: privateState.imported && "read" },
      diagnostics: runner.warnings(),
    };
  } catch (error) {
    return {
      state: prior,
      privateState,
      diagnostics: [failure("Could not read the resource", error, readCure(error))],
    };
  }
}
