/** Creates a resource. It overwrites no object unasked, and what it makes is in state or named in an error. */
import { type ApiResponse, CallError, succeeded } from "../../api/call.ts";
import { PollError } from "../../api/polling.ts";
import { type Diagnostic, hasErrors } from "../../model/diagnostic.ts";
import type { List, Resource, Step } from "../../model/model.ts";
import { canAddress } from "../keys.ts";
import { writeResponse } from "../lifecycle/find_item.ts";
import { readBack } from "../lifecycle/read.ts";
import { failure } from "../steps/diagnostics.ts";
import { type PhaseInputs, type PhaseResult, withoutObject } from "../steps/phase.ts";
import { StatusError, StepRunner } from "../steps/runner.ts";
import { withTimeout } from "../steps/timeouts.ts";
import { answerOf } from "./create_response.ts";
import { checkExisting, mayMeetObject, type Precheck } from "./existing.ts";
import { addressOf, type Owner } from "./handover.ts";
import { KeyFinder } from "./key_finder.ts";
import { importBlock, whatIsKnown } from "./wording.ts";

const CONFLICT = 409;

/** A gateway gave up on the server behind it, which may have gone on to make the object. */
const GATEWAY_FAILURES = [502, 504];

const SUMMARY = "Could not create the resource";
const MAY_EXIST =
  "The object may exist although it is not in state. Look for it before you apply again, and import or delete it.";
const EXISTS_ALREADY = "The object seems to exist already. To manage it with Terraform, import it.";
const TAINTED = "The object exists and is saved in state as tainted, so the next apply replaces it.";
const IF_UNREADABLE = "If a refresh cannot find it either, Terraform forgets it, and it is left outside state.";
const OUTSIDE_STATE = "The object was created, but it is outside state, so it may exist twice after another apply.";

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
  readonly #finder: KeyFinder;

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
      throw error;
    }
  }

  #receive(step: Step, response: ApiResponse): void {
    const { resource, runner } = this;
    const answer = succeeded(response) ? answerOf(step, response) : undefined;
    try {
      runner.receive(step, response, writeResponse(resource, runner.working));
    } catch (error) {
      // The document promised the object, and the body may be just its key. A read makes up for the rest.
      const mayBeKey = error instanceof CallError && answer?.bare !== undefined && resource.read.length > 0;
      if (!mayBeKey) throw error;
      runner.working.needsRead = true;
    } finally {
      // The headers count even when the body cannot be used.
      if (answer) this.#finder.take(answer);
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
    if (!this.#hasObject) return withoutObject(failure(SUMMARY, error, adviceAfter(error)));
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
      return await creation.run();
    }
    const precheck = await checkExisting(typeName, resource, runner);
    const result = await createAfter(precheck, creation);
    if (precheck.isTakenOver && result.state !== null) address.last = "taken over";
    return result;
  });
}
