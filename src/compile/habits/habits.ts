/** Finds the habits of each step of a resource. `docs/habits.md` gives the rules as users see them. */
import type { StepHabits } from "../../model/habits.ts";
import type { Step } from "../../model/model.ts";
import type { Entity } from "../annotations/entities.ts";
import type { Context } from "../context.ts";
import type { ExpandedStep } from "../steps/expand.ts";
import { endMarksOf, nullWhenGone } from "./gone.ts";
import { deleteToWaitFor, findJobs, isWaitOwn } from "./jobs.ts";
import { jsonPatchOf } from "./json_patch.ts";
import { maskOf } from "./masks.ts";
import { preconditionOf } from "./preconditions.ts";
import { provisioningOf } from "./provisioning.ts";
import { readMergeWriteOf } from "./read_merge_write.ts";
import { findVersionChecks } from "./versions.ts";

/** Sets the `habits` of each of `steps`. What the provider fills by itself is dropped from their trees. */
export function findHabits(context: Context, entity: Entity, steps: ExpandedStep[]): void {
  const jobs = findJobs(context, entity, steps);
  const awaited = deleteToWaitFor(context, steps);
  const versions = findVersionChecks(context, steps);
  for (const step of steps) {
    const habits: StepHabits = step.phase === "read" ? { nullWhenGone: nullWhenGone(step) } : {
      job: jobs.get(step),
      isWaitOwn: isWaitOwn(context, step, steps),
      provisioning: provisioningOf(context, step, steps),
      precondition: preconditionOf(context, step, steps),
      version: versions.get(step),
      mask: maskOf(context, step, steps),
      jsonPatch: jsonPatchOf(context, step),
      readMergeWrite: readMergeWriteOf(context, step, steps),
      waitsUntilGone: step === awaited || undefined,
      endMarks: step === awaited ? endMarksOf(context, steps) : undefined,
    };
    step.habits = habits;
  }
}

/** `step` with `habits`. A parameter that a habit fills is not sent with its default. */
export function withHabits(step: Step, habits: StepHabits = {}): Step {
  const places = [habits.mask?.place, habits.version?.place];
  const filled = [
    habits.precondition?.header,
    ...places.map((place) => place?.in === "body" ? undefined : place?.name),
  ];
  const parameters = step.parameters.filter(({ wire, mapping }) => mapping.kind !== "const" || !filled.includes(wire));
  return { ...step, ...habits, parameters };
}
