/** Deletes a resource. */
import type { Resource, Step } from "../../model/model.ts";
import { canAddress } from "../keys.ts";
import { failure } from "../steps/diagnostics.ts";
import { type InstanceInputs, type PhaseResult, withoutObject } from "../steps/phase.ts";
import { StatusError, StepRunner } from "../steps/runner.ts";
import { withTimeout } from "../steps/timeouts.ts";

async function runDeleteSteps(resource: Resource, runner: StepRunner): Promise<void> {
  const isAddressed = (step: Step): boolean => canAddress(step, resource.keys, runner.working.state);
  for (const step of resource.delete) {
    // A part that a failed create never made has no key, and nothing to delete.
    if (!isAddressed(step) && resource.delete.some(isAddressed)) continue;
    const response = await runner.call(step, { prior: null, missing: "final" });
    if (runner.isMissing(response)) continue;
    if (!runner.accepts(response)) throw new StatusError(response);
    // A later step may need what this one returns. Nothing needs the last body, so a fault in it does not matter.
    const isLast = step === resource.delete.at(-1);
    if (!isLast) runner.receive(step, response, { partial: true, pick: (items) => items[0] });
  }
}

/** Runs the delete steps. An object that is already gone counts as deleted; after an error it stays in state. */
export async function deleteResource(resource: Resource, inputs: InstanceInputs): Promise<PhaseResult> {
  if (resource.delete.length === 0) {
    const detail = "The API has no operation to delete it, so Terraform only forgets it.";
    return withoutObject({ severity: "warning", summary: "The remote object remains", detail });
  }
  using timed = withTimeout(resource, "delete", inputs);
  const runner = new StepRunner(resource, { ...timed, config: undefined });
  try {
    await runDeleteSteps(resource, runner);
    return withoutObject();
  } catch (error) {
    const { prior, privateState } = inputs;
    return { state: prior, privateState, diagnostics: [failure("Could not delete the resource", error)] };
  }
}
