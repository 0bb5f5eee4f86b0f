/** Completes an import whose id names only the list that the object is in. */
import { type Diagnostic, hasErrors } from "../../model/diagnostic.ts";
import type { Resource } from "../../model/model.ts";
import { memberAt, type Value, withMember } from "../../model/value.ts";
import { hasKey } from "../keys.ts";
import { failure } from "../steps/diagnostics.ts";
import { type PhaseInputs, type PhaseResult, withoutObject } from "../steps/phase.ts";
import { idAdvice } from "./import.ts";
import { refresh } from "./read.ts";

/** `imported` with the keys of the only item that fits it. Terraform wants the whole identity before it refreshes. */
export async function withItemKeys(
  resource: Resource,
  imported: PhaseResult,
  inputs: PhaseInputs,
): Promise<PhaseResult> {
  const missing = resource.keys.filter((key) => key.listed && !hasKey(imported.state, key));
  if (imported.state === null || missing.length === 0) return imported;

  const read = await refresh(resource, { ...inputs, prior: imported.state, privateState: imported.privateState });
  if (hasErrors(read.diagnostics)) return withoutObject(...read.diagnostics);
  if (read.state === null) {
    return withoutObject(failure("Could not import the resource", `No object fits the id. ${idAdvice(resource)}`));
  }
  let state: Value = imported.state;
  for (const { path } of missing) state = withMember(state, path, memberAt(read.state, path));
  const warning: Diagnostic = {
    severity: "warning",
    summary: "The import id does not name the object",
    detail: `The only item that fits it was imported. Check that it is the one you meant. ${idAdvice(resource)}`,
  };
  return { ...imported, state, diagnostics: [warning] };
}
