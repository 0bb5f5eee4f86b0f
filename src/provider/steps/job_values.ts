/** What a job, or a 202 that has none, means for the object's state and for the user. */
import type { ApiResponse } from "../../api/call.ts";
import { own } from "../../base/json.ts";
import { CURES } from "../../model/cures.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Step } from "../../model/model.ts";
import { isValueObject, type Value } from "../../model/value.ts";
import { firstAt } from "../habits/job_state.ts";
import { withValueAt } from "../habits/request.ts";
import { holdsKey } from "../keys.ts";
import type { ObservedObject } from "../observed.ts";
import { type JobReport, jsonOrNothing } from "./job.ts";
import { observedAsRead } from "./receive.ts";
import type { WorkingState } from "./working_state.ts";

/** Tells what a write has done when its work goes on unwatched. `problem` says why it is not watched. */
export function unwatchedWarning(problem: string): Diagnostic {
  const detail = `${problem} The work may still be going on, or may fail unseen. Say how to follow it, on the ` +
    `operation that starts it:\n\n${CURES.job}:\n  operation: GET /jobs/{id}\n  id: /id\n  state: /status\n` +
    `  succeeded: [done]\n  failed: [error]\n\nIf there is nothing to wait for, write \`${CURES.job}: false\`.`;
  return { severity: "warning", summary: "The provider did not wait for a job", detail };
}

function picked(observed: Value, isWanted: (name: string) => boolean): ObservedObject {
  const entries = Object.entries(isValueObject(observed) ? observed : {});
  return Object.fromEntries(entries.filter(([name]) => isWanted(name))) as ObservedObject;
}

/** Takes in the values that only the job has. The object's keys are left to a create, and the rest to a read. */
export function receiveJob(step: Step, response: ApiResponse, { job, json }: JobReport, working: WorkingState): void {
  const { answer = [], attributes = [], results } = job;
  const { keys = [], read = [] } = working.entity;
  const binding = own(step.responses, String(response.status)) ?? step.responses.default;
  if (binding && json !== undefined && attributes.length > 0) {
    const latest = withValueAt(jsonOrNothing(response), answer, json);
    const observed = observedAsRead({ ...step, responses: { "2XX": binding } }, latest);
    working.observe(picked(observed, (name) => attributes.includes(name)));
  }
  // The result may have a secret that no read returns.
  const result = firstAt(json, results);
  if (result !== undefined && read.length > 0 && working.inputs.prior === undefined) {
    working.observeGaps(picked(observedAsRead(read[0], result), (name) => !holdsKey(keys, name)));
  }
  working.needsRead = true;
}
