/** Creates a resource, and never loses an object that it could keep track of. */
import { unescape } from "node:querystring";
import { type ApiResponse, CallError, succeeded } from "../../api/call.ts";
import { PollError } from "../../api/polling.ts";
import { attributeAt } from "../../model/attribute.ts";
import type { Resource, Step } from "../../model/model.ts";
import { type Value, withMember } from "../../model/value.ts";
import { canAddress, missingKeys } from "../keys.ts";
import type { ObservedObject } from "../observed.ts";
import { failure } from "../steps/diagnostics.ts";
import { type PhaseInputs, type PhaseResult, withoutObject } from "../steps/phase.ts";
import { StatusError, StepRunner } from "../steps/runner.ts";
import { withTimeout } from "../steps/timeouts.ts";
import type { WorkingState } from "../steps/working_state.ts";
import { writeResponse } from "./find_item.ts";
import { readBack } from "./read.ts";

const ACCEPTED = 202;
const CONFLICT = 409;

/** A gateway gave up on the server behind it, which may have gone on to make the object. */
const GATEWAY_FAILURES = [502, 504];

const SUMMARY = "Could not create the resource";
const MAY_EXIST =
  "The object may exist although it is not in state. Look for it before you apply again, and import or delete it.";
const EXISTS_ALREADY = "The object seems to exist already. To manage it with Terraform, import it.";
const TAINTED = "The object exists and is saved in state as tainted, so the next apply replaces it.";

/** Whether `state` is enough to find the object again, or at least to read and delete its first part. */
function canBeFound(resource: Resource, state: Value): boolean {
  if (missingKeys(resource.keys, state).length === 0) return true;
  const isAddressed = (step: Step): boolean => canAddress(step, resource.keys, state);
  return resource.read.slice(0, 1).some(isAddressed) && resource.delete.some(isAddressed);
}

/** A response without the one identifier that is missing may still name it, as the end of its `Location`. */
function takeKeyFromLocation(resource: Resource, working: WorkingState, response: ApiResponse): void {
  const location = response.headers.get("location");
  // The location of an accepted request is that of a job, not of the object.
  if (!location || response.status === ACCEPTED) return;
  const missing = missingKeys(resource.keys, working.state);
  if (missing.length !== 1) return;
  const [{ path }] = missing;
  if (!attributeAt(resource.type, path)?.computed) return;
  // The base only lets a relative location parse.
  const lastSegment = URL.parse(location, "http://localhost")?.pathname.split("/").findLast(Boolean);
  if (!lastSegment) return;
  working.observe(withMember(null, path, unescape(lastSegment)) as ObservedObject);
  working.needsRead = true;
}

/** What to tell the user when no create step is known to have succeeded. */
function adviceAfter(error: unknown): string | undefined {
  if (error instanceof PollError) return adviceAfter(error.cause);
  if (error instanceof CallError) return error.sent ? MAY_EXIST : undefined;
  if (!(error instanceof StatusError)) return undefined;
  const { status } = error.response;
  if (status === CONFLICT) return EXISTS_ALREADY;
  return GATEWAY_FAILURES.includes(status) ? MAY_EXIST : undefined;
}

/** The create steps of one instance. */
class Creation {
  /** Some step has succeeded, so there is an object that must not be lost. */
  hasObject = false;

  constructor(readonly resource: Resource, readonly runner: StepRunner) {}

  async run(): Promise<void> {
    const { resource, runner } = this;
    for (const step of resource.create) await this.#runStep(step);
    const missing = missingKeys(resource.keys, runner.working.state).map(({ name }) => name);
    if (missing.length > 0) {
      throw new Error(`The API accepted the object but did not return its ${missing.join(" and ")}.`);
    }
    await readBack(resource, runner);
  }

  async #runStep(step: Step): Promise<void> {
    try {
      // The first step has no object to differ from. A later one may come before the object has appeared.
      this.#receive(step, await this.runner.call(step, this.hasObject ? { missing: "early" } : { prior: null }));
    } catch (error) {
      // A wait that failed may have seen the object, and its keys.
      if (error instanceof PollError && error.last) this.#receive(step, error.last);
      throw error;
    }
  }

  #receive(step: Step, response: ApiResponse): void {
    const { resource, runner } = this;
    if (succeeded(response)) this.hasObject = true;
    try {
      runner.receive(step, response, writeResponse(resource, runner.working));
    } finally {
      // The headers count even when the body cannot be used.
      if (succeeded(response)) takeKeyFromLocation(resource, runner.working, response);
    }
  }
}

/** Runs the create steps. After a failure, state is returned as soon as the object can be addressed. */
export async function create(resource: Resource, inputs: PhaseInputs): Promise<PhaseResult> {
  using timed = withTimeout(resource, "create", inputs);
  const runner = new StepRunner(resource, timed);
  const { working } = runner;
  const creation = new Creation(resource, runner);
  try {
    await creation.run();
    return { state: working.state, privateState: working.privateState, diagnostics: runner.warnings() };
  } catch (error) {
    if (!creation.hasObject) return withoutObject(failure(SUMMARY, error, adviceAfter(error)));
    if (!canBeFound(resource, working.state)) return withoutObject(failure(SUMMARY, error, MAY_EXIST));
    const { state, privateState } = working;
    return { state, privateState, diagnostics: [failure(SUMMARY, error, TAINTED)] };
  }
}
