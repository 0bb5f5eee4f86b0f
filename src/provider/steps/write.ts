/** Sends a step that changes an object, with what its habits ask for, and waits for the work that it starts. */
import { type ApiResponse, succeeded } from "../../api/call.ts";
import type { Step } from "../../model/model.ts";
import type { Held } from "../habits/request.ts";
import { despiteConflicts } from "./conflicts.ts";
import type { PhaseWarnings } from "./diagnostics.ts";
import { HeldValues } from "./held.ts";
import { followJob, followProvisioning, JobError, type JobReport, jobUrlIn } from "./job.ts";
import { unwatchedWarning } from "./job_values.ts";
import type { Entity, PhaseInputs } from "./phase.ts";
import { callerFor, inputOf, type SendOptions, sendStep } from "./send.ts";
import type { WorkingState } from "./working_state.ts";

/** Conflict, Precondition Failed and Precondition Required. */
const ASKS_FOR_VERSION = [409, 412, 428];

/** Whether `step` changes the object of a resource. A read may be a POST. */
export function isWrite({ create, read = [] }: Entity, { operation }: Step): boolean {
  if (create === undefined || operation.method === "GET") return false;
  return !read.some((step) => step.operation === operation);
}

/** The writes of one phase. */
export class Writes {
  readonly held: HeldValues;
  /** By the response of the write that started the job. */
  readonly jobs = new WeakMap<ApiResponse, JobReport>();

  constructor(readonly working: WorkingState, readonly inputs: PhaseInputs, readonly warnings: PhaseWarnings) {
    this.held = new HeldValues(working);
  }

  /** The response to `step`, of any status, once its job has ended. Throws a `CallError` or a `JobError`. */
  call(step: Step, options: SendOptions): Promise<ApiResponse> {
    return despiteConflicts(() => this.#sendAndWait(step, options), this.working, this.inputs);
  }

  async #sendAndWait(step: Step, options: SendOptions): Promise<ApiResponse> {
    const response = await this.#sendGuarded(step, options);
    if (!succeeded(response)) return response;
    const report = await this.#follow(step, response, options);
    if (!report) return response;

    this.jobs.set(response, report);
    if (report.outcome === "failed" || report.outcome === "unfinished") throw new JobError(report, response);
    // A job may go with the object that it deletes, which is then waited for by itself.
    if (report.problem && !step.waitsUntilGone) this.warnings.add(unwatchedWarning(report.problem));
    return response;
  }

  /** Sends `step` with the tag and the version that guard it, in the way that the API takes them. */
  async #sendGuarded(step: Step, options: SendOptions): Promise<ApiResponse> {
    const { client, signal } = this.inputs;
    const peek = (read: Step): Promise<ApiResponse> => this.#peek(read, options);
    const sendWith = (held: Held): Promise<ApiResponse> =>
      sendStep(step, this.working, { ...options, held, client, signal });
    const held = await this.held.before(step, peek);

    const isVersionKeptBack = step.version?.onlyIfRefused && held.version !== undefined;
    let response = await sendWith(isVersionKeptBack ? { ...held, version: undefined } : held);
    if (isVersionKeptBack && ASKS_FOR_VERSION.includes(response.status)) response = await sendWith(held);
    if (await this.held.isRefusedAsWeak(step, held, response, peek)) return await sendWith({ ...held, tag: undefined });
    return response;
  }

  /** Calls `read` for the object of a write. The response does not reach state. */
  #peek(read: Step, { keys }: SendOptions): Promise<ApiResponse> {
    const { client, signal } = this.inputs;
    return sendStep(read, this.working, { keys, client, signal });
  }

  /** Waits for the work that `response`, a success of `step`, has started. Gives nothing when it tells of none. */
  async #follow(step: Step, response: ApiResponse, options: SendOptions): Promise<JobReport | undefined> {
    const { working, inputs } = this;
    const { entity } = working;
    const { job, provisioning, operation } = step;
    const label = `${operation.method} ${operation.path}`;
    if (job) {
      const { parameters } = inputOf(step, working, options);
      const call = callerFor(working, { ...options, client: inputs.client, signal: inputs.signal });
      const report = await followJob({ entity, job, label, parameters, response }, call, inputs);
      if (report) return report;
    }
    const read = entity.read?.at(0);
    if (provisioning && read) {
      const object = { state: provisioning, operation: read.operation, read: () => this.#peek(read, options) };
      return await followProvisioning({ entity, label, parameters: [], response }, object, inputs);
    }
    if (!job && !step.isWaitOwn && jobUrlIn(entity, response) !== undefined) {
      const problem =
        `${label} answered ${response.status} with the URL of a job, which the document does not declare.`;
      this.warnings.add(unwatchedWarning(problem));
    }
    return undefined;
  }
}
