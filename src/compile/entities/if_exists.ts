/** Whether the create of a resource could overwrite an object that exists, and what it does about that. */
import type { IfExists } from "../../model/creation.ts";
import type { Step } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";
import { inPhase } from "../annotations/entities.ts";
import type { Context } from "../context.ts";
import { pathPattern } from "../path_template.ts";
import { type CompiledStep, emittedIn } from "../steps/emit.ts";
import { entityAnnotation } from "./entity_annotation.ts";

/** The steps that decide. */
interface Lifecycle {
  write: Step;
  read: Step;
  /** The write is an update step too. */
  isUpdate: boolean;
  /** Some call other than the write itself removes the object. */
  isDeletable: boolean;
}

function patternOf({ operation }: Step): string {
  return pathPattern(operation.path);
}

function isSameOperation(a: Step, b: Step): boolean {
  return a.operation.method === b.operation.method && patternOf(a) === patternOf(b);
}

/** Whether `read` shows just what `write` writes: they share a path, or one is at the collection of the other. */
function isAtSameObject(write: Step, read: Step): boolean {
  const [written, shown] = [patternOf(write), patternOf(read)];
  if (shown === written || shown === `${written}/{}`) return true;
  // `GET /teams/{team}/users` lists what `PUT /teams/{team}/users/{user}` makes. Otherwise it may read the parent.
  return written === `${shown}/{}` && !read.operation.path.endsWith("}");
}

/** Whether the last segment of the path of `step` names one object among others. */
function namesObject(step: Step): boolean {
  return /\{\}[^/]*$/.test(patternOf(step));
}

function mayOverwrite({ write, read, isUpdate, isDeletable }: Lifecycle): boolean {
  if (isUpdate || ["PUT", "PATCH"].includes(write.operation.method)) return true;
  // A POST to a collection adds an object. One to the object's own path, or to settings, may replace it.
  if (patternOf(write) !== patternOf(read)) return false;
  return namesObject(write) || !isDeletable;
}

function defaultOf(context: Context, lifecycle: Lifecycle): IfExists | undefined {
  const { write, read, isDeletable } = lifecycle;
  if (!mayOverwrite(lifecycle)) return undefined;
  if (!isAtSameObject(write, read)) {
    // `PUT /machines/{id}/start` is read at `/machines/{id}`, which exists either way.
    if (!write.body) return undefined;
    return isDeletable ? "warn" : "adopt";
  }
  // What nothing deletes may always have been there, as settings are. To refuse it would refuse every create.
  if (!isDeletable) return namesObject(write) ? "warn" : "adopt";
  // The same holds for the only object of its kind, whose DELETE may just reset it.
  const isOnlyOne = !namesObject(write) && !inputFields(read).some(({ field }) => field.required);
  if (isOnlyOne) return "warn";
  return context.compatibility.refusesExistingObjects ? "fail" : "warn";
}

/** The create step that makes the object: the first, unless that only prepares a later one, as taking a lock does. */
function mainWrite(creates: Step[], read: Step): Step {
  return creates.find((step) => isAtSameObject(step, read)) ?? creates[0];
}

/** What the create does about an existing object. `undefined` when it need not look for one. */
export function ifExistsOf(context: Context, steps: CompiledStep[]): IfExists | undefined {
  const annotated = entityAnnotation(context, steps, "if-exists");
  const [read] = emittedIn(steps, "read");
  if (!read) {
    if (annotated !== "fail") return undefined;
    context.warn(
      inPhase(steps, "create")[0].operation.at,
      "x-specform-if-exists is ignored, because no read step can tell whether the object exists.",
      "Add a read step, or remove the annotation.",
    );
    return undefined;
  }
  if (annotated) return annotated;

  const write = mainWrite(emittedIn(steps, "create"), read);
  return defaultOf(context, {
    write,
    read,
    isUpdate: emittedIn(steps, "update").some((step) => isSameOperation(step, write)),
    isDeletable: emittedIn(steps, "delete").some((step) => !isSameOperation(step, write)),
  });
}
