/** Faults in the steps of an entity that no later pass would notice. */
import { type DeclaredStep, type Entity, inPhase } from "../annotations/entities.ts";
import { type Context, EntityError } from "../context.ts";
import { type ExpandedStep, responseBodies } from "../steps/expand.ts";

/** Stops `entity` when `step` has the phase and number of the step before it, which leaves their order open. */
export function checkStepIsDistinct(context: Context, entity: Entity, step: DeclaredStep): void {
  const previous: DeclaredStep | undefined = entity.steps[entity.steps.indexOf(step) - 1];
  if (previous?.phase !== step.phase || previous.order !== step.order) return;
  const message = `${previous.operation.method} ${previous.operation.path} is the same ${step.phase} step`;
  const fix = `Number the steps, as in ${entity.name}#${step.phase}#2.`;
  context.fail(new EntityError(message, context.origin(step.operation, "entity-operation"), fix));
}

/** Stops an entity whose read steps all return nothing. */
export function checkReadsReturnBody(context: Context, steps: ExpandedStep[]): void {
  const reads = inPhase(steps, "read");
  if (reads.length === 0) return;
  if (reads.some((step) => responseBodies(step).length > 0)) return;
  const message = "its read step has no successful response with a body";
  context.fail(new EntityError(message, reads[0].operation.at, "Describe the body of its 2XX response."));
}
