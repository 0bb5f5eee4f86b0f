/** The first refresh under a new edition, which may look for the object elsewhere than the one before did. Pure. */
import { type Diagnostic, hasErrors } from "../../model/diagnostic.ts";
import type { InstanceInputs, PhaseResult } from "../steps/phase.ts";

const NOT_FOUND: Diagnostic = {
  severity: "error",
  summary: "The object was not found under the new edition",
  detail: "A parameter that was an attribute may now be a setting of the provider, and need the value that this " +
    "resource had. The name of the type may also have gone to other objects. `specform diff` lists both. " +
    "If the object is really gone, remove the resource from state.",
};

/** `result`, unless it forgets an object that this edition has never found: a second one would be created beside it. */
export function confirmed({ prior, privateState }: InstanceInputs, result: PhaseResult): PhaseResult {
  if (!privateState.unconfirmed || hasErrors(result.diagnostics)) return result;
  if (result.state === null) return { state: prior, privateState, diagnostics: [NOT_FOUND] };
  return { ...result, privateState: { ...result.privateState, unconfirmed: undefined } };
}
