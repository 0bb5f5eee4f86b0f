/** Creates a resource. It overwrites no object unasked, and what it makes is in state or named in an error. */
import { type ApiResponse, CallError, GATEWAY_FAILURES, succeeded } from "../../api/call.ts";
import { PollError } from "../../api/polling.ts";
import { type Diagnostic, hasErrors } from "../../model/diagnostic.ts";
import type { List, Resource, Step } from "../../model/model.ts";
import { canAddress } from "../keys.ts";
import { conflictCure, writeCure } from "../lifecycle/cures.ts";
import { writeResponse } from "../lifecycle/find_item.ts";
import { readBack } from "../lifecycle/read.ts";
import { failure } from "../steps/diagnostics.ts";
import { JobError } from "../steps/job.ts";
import { type PhaseInputs, type PhaseResult, withoutObject } from "../steps/phase.ts";
import { StatusError, StepRunner } from "../steps/runner.ts";
import { withTimeout } from "../steps/timeouts.ts";
import { takeTurn } from "../steps/turns.ts";
import { checkExisting, mayMeetObject, type Precheck } from "./existing.ts";
import { addressOf, type Owner } from "./handover.ts";
import { answersOf } from "./job_answer.ts";
import { KeyFinder } from "./key_finder.ts";
import { Probe } from "./probe.ts";
import { importBlock, whatIsKnown } from "./wording.ts";

const [CONFLICT, PRECONDITION_FAILED] = [409, 412];

/** What a job says when it has met an object that was there before. The object that it names is then that one. */
const SAYS_TAKEN = /already[ _](exists?|in[ _]use|taken)|duplicate/i;

const SUMMARY = "Could not create the resource";
const MAY_EXIST =
  "The object may exist although it is not in state. Look for it before you apply again, and import or delete it.";
const EXISTS_ALREADY = "The object seems to exist already. To manage it with Terraform, import it.";
const TAINTED = "The object exists and is saved in state as tainted, so the next apply replaces it.";
const IF_UNREADABLE = "If a refresh cannot find it either, Terraform forgets it, and it is left outside state.";
const OUTSIDE_STATE = "The object was created, but it is outside state, so it may exist twice after another apply.";

/** What to tell the user when no create step is known to have succeeded. */
function adviceAfter(resource: Resource, error: unknown): string | undefined {
  if (error instanceof PollError) return adviceAfter(resource, error.cause);
  if (error instanceof CallError) return error.sent ? MAY_EXIST : undefined;
  if (!(error instanceof StatusError)) return undefined;
  const { status } = error.response;
  if (status === CONFLICT) return `${EXISTS_ALREADY}\n\n${conflictCure(error.step)}`;
  // A create has no earlier read that its object could differ from.
  if (status === PRECONDITION_FAILED) return undefined;
  return GATEWAY_FAILURES.includes(status) ? MAY_EXIST : writeCure(resource, error);
}

/** The create steps of one instance. */
class Creation {
  /** A read has shown that nothing was at the object's address before. */
  wasFree = false;
  readonly #finder: KeyFinder;
  /** After a job failed: a read has found no object, or one at its address may be somebody else's. */
  #isAbsent = false;
  #isInDoubt = false;

  constructor(readonly typeName: string, readonly resource: Resource, readonly runner: StepRunner, list?: List) {
    this.#finder = new KeyFinder(resource, runner, list);
  }

  /** Some step has succeeded, so there is an object that must not be lost. */
  get #hasObject(): boolean {
    return this.#finder.answers.length > 0;
  }

  async run(): Promise<PhaseResult> {
    const { resource, runner } = this;
    try {
      using _turn = await takeTurn(runner);
      for (const [index, step] of resource.create.entries()) {
        await this.#runStep(step);
        const next = resource.create.at(index + 1);
        if (next) await this.#findKeysFor(next);
      }
      for (const read of resource.read) await this.#finder.find(read);
      this.#checkKeys();
      await readBack(resource, runner);
      return this.#saved([...this.#finder.warnings, ...runner.warnings()]);
    } catch (error) {
      return this.#failed(error);
    }
  }

  async #runStep(step: Step): Promise<void> {
    try {
      // The first step has no object to differ from. A later one may come before the object has appeared.
      this.#receive(step, await this.runner.call(step, this.#hasObject ? { missing: "early" } : { prior: null }));
    } catch (error) {
      // A wait that failed may have seen the object, and its keys.
      if (error instanceof PollError && error.last) this.#receive(step, error.last);
      if (error instanceof JobError) await this.#afterJob(step, error);
      throw error;
    }
  }

  /** Learns what a job that did not succeed has left. One that failed may have left nothing, or met somebody else's. */
  async #afterJob(step: Step, { report, response }: JobError): Promise<void> {
    const { resource, runner } = this;
    const hadObject = this.#hasObject;
    const wasAddressed = this.#finder.missing.length === 0;
    this.#receive(step, response);
    if (report.outcome !== "failed" || hadObject) return;
    // A name that the user chose may be the very reason for the failure, unless it was seen to be free.
    this.#isInDoubt = wasAddressed && !this.wasFree || SAYS_TAKEN.test(report.problem ?? "");
    if (this.#isInDoubt || resource.read.length === 0) return;
    // If no read finds it, the error of the job is still the one to report.
    await this.#finder.look(resource.read[0]).catch(() => false);
    if (!this.#canBeFound()) return;
    const probe = new Probe(resource, runner.inputs, runner.working.state);
    this.#isAbsent = await probe.read(resource.read[0]).then((shown) => shown === undefined, () => false);
  }

  #receive(step: Step, response: ApiResponse): void {
    const { resource, runner } = this;
    const answers = succeeded(response) ? answersOf(step, response, runner.jobOf(response)) : [];
    try {
      runner.receive(step, response, writeResponse(resource, runner.working));
    } catch (error) {
      // The document promised the object, and the body may be just its key. A read makes up for the rest.
      const mayBeKey = error instanceof CallError && answers.at(0)?.bare !== undefined && resource.read.length > 0;
      if (!mayBeKey) throw error;
      runner.working.needsRead = true;
    } finally {
      // The headers count even when the body cannot be used.
      for (const answer of answers) this.#finder.take(answer);
    }
  }

  /** Makes sure that the step `next` goes to our object. That may not be readable until its last step. */
  async #findKeysFor(next: Step): Promise<void> {
    const { resource, runner } = this;
    const finder = this.#finder;
    const isAddressed = (): boolean => !finder.isMisaddressed && canAddress(next, resource.keys, runner.working.state);
    if (resource.read.length > 0) await finder.look(resource.read[0]);
    for (const read of resource.read) {
      if (!isAddressed()) await finder.find(read);
    }
    if (!isAddressed()) this.#checkKeys();
  }

  #checkKeys(): void {
    const missing = this.#finder.missing.map(({ name }) => name).join(" and ");
    if (!missing) return;
    const declaresBody = this.resource.create.some(({ responses }) => Object.values(responses).some(Boolean));
    const cause = declaresBody ? "" : " The document declares no response body for the create.";
    const listed = this.#finder.list ? " No item of the list is known to be the object." : "";
    throw new Error(
      `The API accepted the object but did not return its ${missing} in the body, a header or a link.${cause}${listed}`,
    );
  }

  /** Whether the state is enough to find the object again, or at least to read and delete its first part. */
  #canBeFound(): boolean {
    const { resource, runner } = this;
    if (this.#finder.isMisaddressed) return false;
    if (this.#finder.missing.length === 0) return true;
    const isAddressed = (step: Step): boolean => canAddress(step, resource.keys, runner.working.state);
    return resource.read.slice(0, 1).some(isAddressed) && resource.delete.some(isAddressed);
  }

  #saved(diagnostics: Diagnostic[]): PhaseResult {
    const { state, privateState } = this.runner.working;
    return { state, privateState, diagnostics };
  }

  #failed(error: unknown): PhaseResult {
    const { typeName, resource, runner: { working } } = this;
    if (!this.#hasObject) return withoutObject(failure(SUMMARY, error, adviceAfter(resource, error)));
    if (this.#isAbsent) return withoutObject(failure(SUMMARY, error));
    const isLeftByJob = error instanceof JobError && (this.#isInDoubt || !this.#canBeFound());
    if (isLeftByJob) return withoutObject(failure(SUMMARY, error, MAY_EXIST));
    const known = whatIsKnown(resource, working, this.#finder.answers);
    if (this.#canBeFound()) {
      return this.#saved([failure(SUMMARY, error, `${TAINTED} ${IF_UNREADABLE} ${known}`.trim())]);
    }

    const block = importBlock(typeName, resource, this.#finder.isMisaddressed ? null : working.state);
    const cure = resource.read.length > 0
      ? `Delete it, or import it:\n\n${block}`
      : "Delete it before you apply again.";
    return withoutObject(failure(SUMMARY, error, [OUTSIDE_STATE, known, cure].filter(Boolean).join(" ")));
  }
}

async function createAfter(precheck: Precheck, creation: Creation): Promise<PhaseResult> {
  const { diagnostics } = precheck;
  if (hasErrors(diagnostics)) return withoutObject(...diagnostics);
  creation.wasFree = !precheck.isTakenOver && diagnostics.length === 0;
  const result = await creation.run();
  // The warnings speak of a write that has happened.
  if (result.state === null) return result;
  const losses = await precheck.checkLosses?.() ?? [];
  return { ...result, diagnostics: [...diagnostics, ...losses, ...result.diagnostics] };
}

/** What a create starts from. */
export interface CreateInputs extends PhaseInputs, Owner {
  /** The list of the resource, in which an object is looked for when its create tells no key. */
  list?: List;
}

/** Runs the create steps. After a failure, state is returned as soon as the object can be addressed. */
export async function create(resource: Resource, inputs: CreateInputs): Promise<PhaseResult> {
  const { typeName } = inputs;
  using timed = withTimeout(resource, "create", inputs);
  const runner = new StepRunner(resource, timed);
  const creation = new Creation(typeName, resource, runner, inputs.list);
  if (!mayMeetObject(resource, runner.working.state)) return await creation.run();

  const address = addressOf(resource, inputs, runner.working.state);
  return await address.inTurn(async () => {
    // A read may go on showing what this run has deleted. Without keys it is settings, which a delete only resets.
    if (address.last === "deleted" && resource.keys.length > 0) {
      address.last = undefined;
      creation.wasFree = true;
      return await creation.run();
    }
    const precheck = await checkExisting(typeName, resource, runner);
    const result = await createAfter(precheck, creation);
    if (precheck.isTakenOver && result.state !== null) address.last = "taken over";
    return result;
  });
}
