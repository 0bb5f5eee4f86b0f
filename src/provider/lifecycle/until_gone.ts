/** Waits for an object to go, after the API has only accepted its deletion. */
import { messageOf } from "../../base/error.ts";
import { CURES } from "../../model/cures.ts";
import type { Resource, Step } from "../../model/model.ts";
import { Patience } from "../steps/patience.ts";
import { StatusError, StepRunner } from "../steps/runner.ts";
import { isGone } from "./read.ts";

const FORBIDDEN = 403;

const CURE = "If the API goes on showing a deleted object, put this on the property that marks it, with the values " +
  `that do:\n\n${CURES.gone}: [deleted]\n\nTo skip the wait, put \`${CURES.job}: false\` on the delete.`;

/** Reads the object that `step` has deleted until it is gone. A replacement would otherwise find its name taken. */
export async function waitUntilGone(resource: Resource, step: Step, deleting: StepRunner): Promise<void> {
  const { inputs } = deleting;
  // The question is whether the object is there, not whether it is ready.
  const read = resource.read.slice(0, 1).map((first) => ({ ...first, polling: undefined }));
  const unpolled = { ...resource, read, goneMarks: [...resource.goneMarks ?? [], ...step.endMarks ?? []] };
  const patience = new Patience(inputs);
  while (true) {
    try {
      if (await isGone(unpolled, new StepRunner(unpolled, inputs))) return;
    } catch (error) {
      // The same credentials have just been allowed to delete it.
      if (error instanceof StatusError && error.response.status === FORBIDDEN) return;
      throw new Error(`The API accepted the delete, but the object was not seen to go. ${messageOf(error)}`, {
        cause: error,
      });
    }
    const reason = await patience.pause();
    if (reason) {
      throw new Error(
        `The API accepted the delete, but the object was still there when the wait ended: ${reason}.\n\n${CURE}`,
      );
    }
  }
}
