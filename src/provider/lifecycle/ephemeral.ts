/** Opens and closes an ephemeral resource. */
import type { Outcome } from "../../model/contract.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { type EphemeralResource, GONE_STATUSES, type Step } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";
import { memberAt, type Value } from "../../model/value.ts";
import { failure } from "../steps/diagnostics.ts";
import type { ConfigInputs, PhaseInputs } from "../steps/phase.ts";
import { StatusError, StepRunner } from "../steps/runner.ts";
import { pickStateless } from "./pick_stateless.ts";

/** How long closing may take after an open that failed, perhaps because it was interrupted. */
const CLEAN_UP_MS = 30_000;

/** Whether `state` has a value for each required input of `step` that has no default. */
function hasRequiredInputs(step: Step, state: Value): boolean {
  const needed = inputFields(step).filter(({ field }) => field.required && field.default === undefined);
  return needed.every(({ path }) => memberAt(state, path) !== null);
}

/** Runs each close step, whatever became of the one before. What is already gone counts as closed. */
export async function close(
  resource: EphemeralResource,
  inputs: PhaseInputs & { prior: Value },
): Promise<Diagnostic[]> {
  const runner = new StepRunner({ ...resource, missingCodes: GONE_STATUSES }, inputs);
  const diagnostics: Diagnostic[] = [];
  for (const step of resource.close) {
    try {
      const response = await runner.call(step, { prior: null, missing: "final" });
      if (!runner.isMissing(response) && !runner.accepts(response)) throw new StatusError(response, step);
    } catch (error) {
      diagnostics.push(failure("Could not close the ephemeral resource", error));
    }
  }
  return diagnostics;
}

/** Terraform never closes what failed to open, so this runs the close steps that have their inputs. */
function closeHalfOpen(resource: EphemeralResource, { working, inputs }: StepRunner): Promise<Diagnostic[]> {
  const steps = resource.close.filter((step) => hasRequiredInputs(step, working.state));
  const signal = AbortSignal.timeout(CLEAN_UP_MS);
  return close({ ...resource, close: steps }, { client: inputs.client, signal, prior: working.state });
}

/** Runs the open steps. After a failure it closes what they opened. */
export async function open(resource: EphemeralResource, inputs: ConfigInputs): Promise<Outcome & { state: Value }> {
  const runner = StepRunner.fromConfig(resource, inputs);
  let isOpen = false;
  try {
    for (const [index, step] of resource.open.entries()) {
      const response = await runner.call(step, { prior: null });
      if (runner.accepts(response)) isOpen = true;
      // What a later response leaves out must not undo what `close` needs.
      runner.receive(step, response, {
        partial: index > 0,
        pick: (items) => pickStateless(step, runner.working, items),
      });
    }
    return { state: runner.working.state, diagnostics: runner.queryWarnings() };
  } catch (error) {
    const closing = isOpen ? await closeHalfOpen(resource, runner) : [];
    return { state: null, diagnostics: [failure("Could not open the ephemeral resource", error), ...closing] };
  }
}
