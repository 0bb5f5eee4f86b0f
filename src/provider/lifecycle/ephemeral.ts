/** Opens and closes an ephemeral resource. */
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { EphemeralResource, Step } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";
import { memberAt, type Value } from "../../model/value.ts";
import { planNew } from "../plan/plan.ts";
import { failure } from "../steps/failure.ts";
import { Run, type Start, StatusError } from "../steps/runner.ts";

/** How long closing may take after an open that failed, perhaps because it was interrupted. */
const CLEAN_UP_MS = 30_000;

function hasInputs(step: Step, state: Value): boolean {
  return inputFields(step).every(({ field, path }) =>
    !field.required || field.default !== undefined || memberAt(state, path) !== null
  );
}

/** Runs `steps`, which are close steps, each whatever became of the one before. What is already gone counts as closed. */
export async function close(
  resource: EphemeralResource,
  start: Start & { prior: Value },
  steps = resource.close,
): Promise<Diagnostic[]> {
  const run = new Run({ ...resource, missingCodes: [404, 410] }, start);
  const diagnostics: Diagnostic[] = [];
  for (const step of steps) {
    try {
      const reply = await run.call(step, { prior: null, missing: "final" });
      if (!run.isMissing(reply) && !run.accepts(reply)) throw new StatusError(reply);
    } catch (error) {
      diagnostics.push(failure("Could not close the ephemeral resource", error));
    }
  }
  return diagnostics;
}

/** Runs the open steps. Terraform never closes what failed to open, so after a failure this does. */
export async function open(
  resource: EphemeralResource,
  start: Start & { config: Value },
  settings: Value,
): Promise<{ state: Value; diagnostics: Diagnostic[] }> {
  const run = new Run(resource, { ...start, planned: planNew(resource.type, start.config, { settings }).state });
  let isOpen = false;
  try {
    for (const [index, step] of resource.open.entries()) {
      const reply = await run.call(step, { prior: null });
      isOpen ||= run.accepts(reply);
      // What a later response leaves out must not undo what `close` needs.
      run.absorb(step, reply, { partial: index > 0, pick: (items) => items[0] });
    }
    return { state: run.state, diagnostics: run.warnings({ except: "changed" }) };
  } catch (error) {
    const steps = isOpen ? resource.close.filter((step) => hasInputs(step, run.state)) : [];
    const cleanUp: Start & { prior: Value } = {
      client: start.client,
      signal: AbortSignal.timeout(CLEAN_UP_MS),
      prior: run.state,
    };
    const diagnostics = [failure("Could not open the ephemeral resource", error)];
    return { state: null, diagnostics: [...diagnostics, ...await close(resource, cleanUp, steps)] };
  }
}
