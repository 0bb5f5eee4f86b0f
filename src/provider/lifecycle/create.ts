/** Creates a resource, and never loses an object that it could keep track of. */
import { unescape } from "node:querystring";
import { type ApiResponse, CallError, succeeded } from "../../api/call.ts";
import { PollError } from "../../api/polling.ts";
import { attributeAt } from "../../model/attribute.ts";
import type { Resource, Step } from "../../model/model.ts";
import { withMember } from "../../model/value.ts";
import { canAddress, missingKeys } from "../keys.ts";
import type { ObservedObject } from "../observed.ts";
import { failure } from "../steps/failure.ts";
import { Run, type Start, StatusError } from "../steps/runner.ts";
import { withTimeout } from "../steps/timeouts.ts";
import { pickOwn, readBack, type Result } from "./read.ts";

const MAY_EXIST =
  "The object may exist although it is not in state. Look for it before you apply again, and import or delete it.";

/** Whether enough is known to find the object, or its first part, again. */
function isTraceable({ keys, read, delete: remove }: Resource, { state }: Run): boolean {
  if (!missingKeys(keys, state).length) return true;
  return [read.slice(0, 1), remove].every((steps) => steps.some((step) => canAddress(step, keys, state)));
}

/** A response without the one identifier that is missing may still name it, as the end of its `Location`. */
function followLocation(resource: Resource, run: Run, reply: ApiResponse): void {
  const missing = missingKeys(resource.keys, run.state);
  const location = reply.headers.get("location");
  if (missing.length !== 1 || !location || !attributeAt(resource.type, missing[0].path)?.computed) return;
  // The location of an accepted request is that of a job, not of the object.
  if (reply.status === 202) return;
  const last = URL.parse(location, "http://localhost")?.pathname.split("/").findLast(Boolean);
  if (!last) return;
  run.see(withMember(null, missing[0].path, unescape(last)) as ObservedObject);
  run.incomplete = true;
}

function advice(error: unknown, accepted: boolean): string | undefined {
  if (accepted || error instanceof CallError && error.sent) return MAY_EXIST;
  if (error instanceof PollError) return advice(error.cause, false);
  if (!(error instanceof StatusError)) return undefined;
  const { status } = error.reply;
  if (status === 409) return "The object seems to exist already. To manage it with Terraform, import it.";
  return status === 502 || status === 504 ? MAY_EXIST : undefined;
}

/** Runs the create steps. After a failure, state is returned as soon as the object can be addressed. */
export async function create(resource: Resource, start: Start): Promise<Result> {
  using timed = withTimeout(resource, "create", start);
  const run = new Run(resource, timed);
  let accepted = false;
  const take = (step: Step, reply: ApiResponse): void => {
    accepted ||= succeeded(reply);
    try {
      run.absorb(step, reply, { partial: true, pick: (items) => pickOwn(resource, run.state, items) ?? items[0] });
    } finally {
      if (succeeded(reply)) followLocation(resource, run, reply);
    }
  };
  try {
    for (const step of resource.create) {
      try {
        take(step, await run.call(step, accepted ? { missing: "early" } : { prior: null }));
      } catch (error) {
        if (error instanceof PollError && error.last) take(step, error.last);
        throw error;
      }
    }
    const missing = missingKeys(resource.keys, run.state).map(({ name }) => name);
    if (missing.length) throw new Error(`The API accepted the object but did not return its ${missing.join(" and ")}.`);
    await readBack(resource, run);
    return { state: run.state, privateState: run.privateState, diagnostics: run.warnings() };
  } catch (error) {
    const summary = "Could not create the resource";
    if (!accepted || !isTraceable(resource, run)) {
      return { state: null, privateState: {}, diagnostics: [failure(summary, error, advice(error, accepted))] };
    }
    const tainted = "The object exists and is saved in state as tainted, so the next apply replaces it.";
    return { state: run.state, privateState: run.privateState, diagnostics: [failure(summary, error, tainted)] };
  }
}
