/** Deletes a resource. */
import type { Resource, Step } from "../../model/model.ts";
import type { Value } from "../../model/value.ts";
import { canAddress } from "../keys.ts";
import type { PrivateState } from "../state/private_state.ts";
import { failure } from "../steps/failure.ts";
import { Run, type Start, StatusError } from "../steps/runner.ts";
import { withTimeout } from "../steps/timeouts.ts";
import type { Result } from "./read.ts";

/** Runs the delete steps. An object that is already gone counts as deleted; after an error it stays in state. */
export async function destroy(
  resource: Resource,
  start: Start & { prior: Value; privateState: PrivateState },
): Promise<Result> {
  if (!resource.delete.length) {
    const detail = "The API has no operation to delete it, so Terraform only forgets it.";
    return {
      state: null,
      privateState: {},
      diagnostics: [{ severity: "warning", summary: "The remote object remains", detail }],
    };
  }
  using timed = withTimeout(resource, "delete", start);
  const run = new Run(resource, { ...timed, config: undefined });
  const isAddressed = (step: Step): boolean => canAddress(step, resource.keys, run.state);
  try {
    for (const step of resource.delete) {
      // A part that a failed create never made has no key, and nothing to delete.
      if (!isAddressed(step) && resource.delete.some(isAddressed)) continue;
      const reply = await run.call(step, { prior: null, missing: "final" });
      if (run.isMissing(reply)) continue;
      if (!run.accepts(reply)) throw new StatusError(reply);
      if (step !== resource.delete.at(-1)) run.absorb(step, reply, { partial: true, pick: (items) => items[0] });
    }
    return { state: null, privateState: {}, diagnostics: [] };
  } catch (error) {
    return {
      state: start.prior,
      privateState: start.privateState,
      diagnostics: [failure("Could not delete the resource", error)],
    };
  }
}
