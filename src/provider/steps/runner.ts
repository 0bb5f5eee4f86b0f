/** Runs the steps of one phase: `send.ts` makes each call, and `receive.ts` takes its response into the working state. */
import { type ApiResponse, succeeded } from "../../api/call.ts";
import { poll, PollError } from "../../api/polling.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Step } from "../../model/model.ts";
import type { Polling } from "../../model/waiting.ts";
import type { DecodeOptions } from "../mapping/response.ts";
import { planNew } from "../plan/plan.ts";
import { incompleteListWarning, judgeAbsence } from "./absence.ts";
import { PhaseWarnings } from "./diagnostics.ts";
import type { JobReport } from "./job.ts";
import { receiveJob } from "./job_values.ts";
import type { ConfigInputs, Entity, PhaseInputs } from "./phase.ts";
import { receive } from "./receive.ts";
import { isMissing, type SendOptions, sendStep } from "./send.ts";
import { WorkingState } from "./working_state.ts";
import { isWrite, Writes } from "./write.ts";

/** How to call one step. */
export interface StepOptions extends SendOptions {
  /** What a missing object means to polling: it has yet to appear, or that is the answer. Otherwise it is an error. */
  missing?: "early" | "final";
  /** Nothing was written, so polling starts at once, and a rule that is not met is only a warning. */
  refreshing?: boolean;
}

/** A response that is not a success. */
export class StatusError extends Error {
  override name = "StatusError";

  constructor(readonly response: ApiResponse, readonly step: Step) {
    super(response.describe());
  }
}

/** The calls of one phase of one instance. */
export class StepRunner {
  readonly working: WorkingState;
  readonly #warnings = new PhaseWarnings();
  /** The responses that ended a wait. One may be an error status, as when a delete polls for a 404. */
  readonly #awaited = new WeakSet<ApiResponse>();
  /** The responses of a refresh, in which a list without the object takes it out of state. */
  readonly #refreshed = new WeakSet<ApiResponse>();
  readonly #writes: Writes;

  constructor(readonly entity: Entity, readonly inputs: PhaseInputs) {
    this.working = new WorkingState(entity, inputs);
    this.#writes = new Writes(this.working, inputs, this.#warnings);
  }

  /** A runner for an entity that Terraform does not plan. Its defaults are filled in as for a new resource. */
  static fromConfig(entity: Entity, { settings, ...inputs }: ConfigInputs): StepRunner {
    return new StepRunner(entity, { ...inputs, planned: planNew(entity.type, inputs.config, { settings }).state });
  }

  /**
   * Calls `step`, for all its pages, until its job has ended and its polling rule is met. Throws a `CallError`, a
   * `JobError` or a `PollError`.
   */
  call(step: Step, options: StepOptions = {}): Promise<ApiResponse> {
    const { client, signal } = this.inputs;
    const send = async (): Promise<ApiResponse> => {
      const response = isWrite(this.entity, step)
        ? await this.#writes.call(step, options)
        : await sendStep(step, this.working, { ...options, client, signal });
      if (succeeded(response)) this.#writes.held.note(step, response);
      // A wait for a new object only goes on, so it needs no certainty.
      if (options.missing === "final" && this.isMissing(response)) this.#judgeAbsence(step, response);
      if (options.refreshing) this.#refreshed.add(response);
      return response;
    };
    return step.polling ? this.#poll(send, step.polling, options) : send();
  }

  /** Calls `step` for a data source or a query. A list that may lack items gives a warning. */
  async query(step: Step): Promise<ApiResponse> {
    const response = await this.call(step, { prior: null });
    const warning = incompleteListWarning(this.entity, step, response);
    if (warning) this.#warnings.add(warning);
    return response;
  }

  /** What became of the job that `response` started, if it started one. */
  jobOf(response: ApiResponse): JobReport | undefined {
    return this.#writes.jobs.get(response);
  }

  /** Whether `response` says that the object is not there. */
  isMissing(response: ApiResponse): boolean {
    return isMissing(this.entity, response);
  }

  /** Whether `response` is a success, or an error status that polling waited for. */
  accepts(response: ApiResponse): boolean {
    return succeeded(response) || this.#awaited.has(response);
  }

  /** Takes `response` into the working state. Throws a `StatusError` or a `CallError` for one that cannot be used. */
  receive(step: Step, response: ApiResponse, options: DecodeOptions): void {
    if (!this.accepts(response)) throw new StatusError(response, step);
    // The body of an awaited error is a message, not the object.
    if (!succeeded(response)) return;
    const pick: DecodeOptions["pick"] = (items) => {
      const item = options.pick(items);
      if (item === undefined && this.#refreshed.has(response)) this.#judgeAbsence(step, response);
      return item;
    };
    const job = this.jobOf(response);
    // Before its job has run, an update shows the object as it was. A create may show its keys and secrets.
    const showsObject = !job || !job.isAboutJob && this.inputs.prior === undefined;
    if (showsObject) this.#warnings.addUnknownVariants(receive(step, response, this.working, { ...options, pick }));
    if (job) receiveJob(step, response, job, this.working);
  }

  /** The warnings of a resource's phase, with one for each of `findings`. */
  warnings(findings = this.working.findings): Diagnostic[] {
    return this.#warnings.list(findings);
  }

  /** The warnings about calls, without those about values. */
  get callWarnings(): Diagnostic[] {
    return this.#warnings.ofCalls;
  }

  /** The warnings of a phase whose inputs are a question, rather than values that the API was asked to keep. */
  queryWarnings(): Diagnostic[] {
    return this.#warnings.list(this.working.findings.filter(({ kind }) => kind !== "changed"));
  }

  #judgeAbsence(step: Step, response: ApiResponse): void {
    const warning = judgeAbsence(this.entity, step, response);
    if (warning) this.#warnings.add(warning);
  }

  async #poll(send: () => Promise<ApiResponse>, rule: Polling, options: StepOptions): Promise<ApiResponse> {
    const { signal, bounded } = this.inputs;
    const { missing, refreshing } = options;
    try {
      const response = await poll(send, refreshing ? { ...rule, delaySeconds: 0 } : rule, {
        signal,
        bounded,
        isFinal: (response) => missing === "final" && this.isMissing(response),
        isEarly: (response) => missing === "early" && this.isMissing(response),
      });
      this.#awaited.add(response);
      return response;
    } catch (error) {
      const isNotReady = error instanceof PollError && error.unmet;
      if (!refreshing || !isNotReady || !error.last) throw error;
      // Terraform refreshes before it destroys, so an object that is failed or stuck must stay readable.
      this.#warnings.add({ severity: "warning", summary: "The object is not ready", detail: error.message });
      return error.last;
    }
  }
}
