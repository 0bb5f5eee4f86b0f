/** Writes that take `If-Match` (RFC 9110, section 13.1.1). */
import type { Precondition } from "../../model/habits.ts";
import { inPhase } from "../annotations/entities.ts";
import type { Context } from "../context.ts";
import { type ExpandedStep, returnedMembers } from "../steps/expand.ts";
import { freeParameters, takeOver } from "./own_inputs.ts";

/** `etag`, `e_tag`, and OData's `@odata.etag`. */
const TAG_NAME = /^(odata_)?e_?tag$/;

/** The precondition of `step`, if it declares the header. This changes that parameter. */
export function preconditionOf(context: Context, step: ExpandedStep, steps: ExpandedStep[]): Precondition | undefined {
  const parameter = freeParameters(context, step).find((one) => one.in === "header" && /^if-match$/i.test(one.wire));
  if (!parameter) return undefined;
  const { wire: header, required } = parameter;
  takeOver(context, parameter);
  // The object has no tag before it is made.
  if (step === steps[0]) return undefined;
  const tag = returnedMembers(inPhase(steps, "read")).find(({ name, tree }) =>
    TAG_NAME.test(name) && tree.kind === "string"
  );
  return { header, required, attribute: tag && [tag.name] };
}
