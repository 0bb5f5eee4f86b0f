/** Follows the job that a write has started, until it ends. */
import { type ApiResponse, CallError, type Input, succeeded } from "../../api/call.ts";
import { Masker } from "../../api/log/redact.ts";
import { withoutDowngrade } from "../../api/url.ts";
import { messageOf } from "../../base/error.ts";
import { canonicalJson, type Json } from "../../base/json.ts";
import { valueAt } from "../../base/pointer.ts";
import type { Job } from "../../model/habits.ts";
import type { Operation } from "../../model/http.ts";
import { firstAt, type Progress, progressOf } from "../habits/job_state.ts";
import { Patience } from "./patience.ts";
import type { Entity, PhaseInputs } from "./phase.ts";
import { matchUrl } from "./url_keys.ts";

export const ACCEPTED = 202;

/** The headers that hold the URL of a job under any status. `Location` does so only under 202. */
const JOB_HEADERS = ["azure-asyncoperation", "operation-location"];

/** These say that the job cannot be read, and nothing of how it went. */
const UNREADABLE = [401, 403, 404, 405, 410];

/** A job may take a moment to appear. */
const TRIES_WHILE_UNREADABLE = 4;

/** A write that the API has accepted. */
export interface AcceptedWrite {
  entity: Entity;
  job: Job;
  /** As in `POST /things`. */
  label: string;
  parameters: Input["parameters"];
  response: ApiResponse;
}

/** What became of the job of a write. */
export interface JobReport {
  /** `unfollowed` is a job that the response does not locate, or that the API does not show. */
  outcome: "succeeded" | "failed" | "unfinished" | "unfollowed";
  /** The write's response describes the job, so nothing in it is a value of the object. */
  isAboutJob: boolean;
  /** The job as it was last seen. */
  json: Json | undefined;
  /** The path at which it was read. Its query may hold a token. */
  path?: string;
  /** The object's URL, where the job's own led to it. */
  objectUrl?: string;
  /** Sentences on any outcome but success. */
  problem?: string;
}

/** A job that has failed, or whose end was not seen. */
export class JobError extends Error {
  override name = "JobError";

  /** `response` is that of the write. */
  constructor(readonly report: JobReport, readonly response: ApiResponse) {
    super(report.problem);
  }
}

/** The JSON of `response`. A job's URL may end at a body of any kind. */
export function jsonOrNothing(response: ApiResponse): Json | undefined {
  try {
    return response.body();
  } catch (error) {
    if (error instanceof CallError) return undefined;
    throw error;
  }
}

function isObjectUrl({ read = [] }: Entity, url: URL, write: ApiResponse): boolean {
  const written = URL.parse(write.url);
  if (url.pathname === written?.pathname && url.search === written.search) return true;
  return read.some((step) => matchUrl(step, url).some(({ exact }) => exact));
}

/** The first of `links` that is the URL of something other than the object. */
function otherUrl(entity: Entity, response: ApiResponse, links: unknown[]): string | undefined {
  const urls = links.flatMap((link) => typeof link === "string" && URL.parse(link, response.url) || []);
  const url = urls.find((one) => !isObjectUrl(entity, one, response));
  return url && withoutDowngrade(url.href, response.url);
}

/** The URL of a job in the headers of `response`, if there is one. */
export function jobUrlIn(entity: Entity, response: ApiResponse): string | undefined {
  const names = response.status === ACCEPTED ? [...JOB_HEADERS, "location"] : JOB_HEADERS;
  return otherUrl(entity, response, names.map((name) => response.headers.get(name)));
}

/** The parameters of the document's read of the job; `undefined` when the response does not supply them. */
function inputsOf({ job, parameters }: AcceptedWrite, body: Json | undefined): Input["parameters"] | undefined {
  const inputs = job.inputs?.map(({ name, in: place, pointer, sameAs, value }) => {
    const found = pointer ? valueAt(body, pointer) : parameters.find((one) => one.name === sameAs)?.value ?? value;
    return { name, in: place, value: found ?? null };
  });
  return inputs?.every(({ value }) => value !== null && value !== "") ? inputs : undefined;
}

/** The call that reads the job of `write`, if its response locates one. */
function callFor(write: AcceptedWrite, body: Json | undefined): [Operation, Input] | undefined {
  const { entity, job, response } = write;
  const url = jobUrlIn(entity, response) ?? otherUrl(entity, response, [job.url && valueAt(body, job.url)]);
  // A header such as a tenant's holds for the job too. A URL has its own query.
  const headers = write.parameters.filter((one) => one.in === "header" && !/^(if-|idempotency)/i.test(one.name));
  if (url) return [{ ...job.operation, path: "/" }, { parameters: headers, url }];
  const mayBeJob = response.status === ACCEPTED || job.statuses.includes(response.status);
  const parameters = mayBeJob ? inputsOf(write, body) : undefined;
  return parameters && [job.operation, { parameters }];
}

function shown(json: Json): string {
  return typeof json === "string" ? json : canonicalJson(new Masker([]).json(json));
}

/** The state of the job `json` and its reason, as sentences. */
function stateText({ state, errors }: Job, json: Json | undefined): string {
  const value = state && valueAt(json, state.pointer);
  const reason = firstAt(json, errors);
  return [
    typeof value === "string" ? ` Its ${state!.pointer.join(".")} is ${JSON.stringify(value)}.` : "",
    reason === undefined ? "" : ` It says: ${shown(reason)}`,
  ].join("");
}

/** The wait for one job. */
class JobWatch {
  #json: Json | undefined;
  #path?: string;
  #objectUrl?: string;
  readonly #isAboutJob: boolean;

  constructor(readonly write: AcceptedWrite, body: Json | undefined) {
    const { job, response } = write;
    this.#isAboutJob = job.statuses.includes(response.status);
    this.#json = job.answer && valueAt(body, job.answer);
  }

  /** What the write's own response says of the job. */
  get firstProgress(): Progress {
    return progressOf(this.write.job, this.#json);
  }

  report(outcome: JobReport["outcome"], problem?: string): JobReport {
    const subject = `The job of ${this.write.label}${this.#path ? `, at ${this.#path},` : ""}`;
    return {
      outcome,
      isAboutJob: this.#isAboutJob,
      json: this.#json,
      path: this.#path,
      objectUrl: this.#objectUrl,
      problem: problem && `${subject} ${problem}`,
    };
  }

  ended(progress: "succeeded" | "failed"): JobReport {
    return this.report(progress, progress === "failed" ? `failed.${stateText(this.write.job, this.#json)}` : undefined);
  }

  async follow(read: () => Promise<ApiResponse>, inputs: PhaseInputs, isAtUrl: boolean): Promise<JobReport> {
    const patience = new Patience(inputs);
    let response = this.write.response;
    for (let refusals = 0;;) {
      const reason = await patience.pause(response);
      if (reason) {
        return this.report("unfinished", `was not seen to end: ${reason}.${stateText(this.write.job, this.#json)}`);
      }
      try {
        response = await read();
      } catch (error) {
        if (!(error instanceof CallError)) throw error;
        return this.report("unfinished", `was not seen to end. ${messageOf(error)}`);
      }
      if (UNREADABLE.includes(response.status)) {
        if (++refusals < TRIES_WHILE_UNREADABLE) continue;
        return this.report("unfollowed", `could not be read. ${response.describe()}`);
      }
      const progress = this.#take(response, isAtUrl);
      if (progress === "succeeded" || progress === "failed") return this.ended(progress);
      // A job at a URL may tell its failure by a status alone, which a passing fault of the server looks like too.
      if (!succeeded(response)) return this.report("unfinished", `was answered with an error. ${response.describe()}`);
    }
  }

  #take(response: ApiResponse, isAtUrl: boolean): Progress {
    const { entity, job, response: accepted } = this.write;
    const url = URL.parse(response.url);
    // A redirect, such as a 303, has led on to the object. Its status is not the job's.
    if (succeeded(response) && url && isObjectUrl(entity, url, accepted) && isAtUrl) {
      this.#objectUrl = url.href;
      return "succeeded";
    }
    this.#path = url?.pathname;
    const body = jsonOrNothing(response);
    const json = valueAt(body, job.envelope ?? []) ?? body;
    const progress = progressOf(job, json);
    if (!succeeded(response) && progress !== "failed") return "unknown";
    this.#json = json ?? this.#json;
    if (progress === "failed") return progress;
    if (response.status === ACCEPTED) return "pending";
    if (progress !== "unknown") return progress;
    // What a URL gives in the end, in place of 202, is the result.
    return isAtUrl || !job.state ? "succeeded" : "pending";
  }
}

/** Waits for the job of `write`, which `call` reads. Gives nothing when the response is about no job. */
export async function followJob(
  write: AcceptedWrite,
  call: (operation: Operation, input: Input) => Promise<ApiResponse>,
  inputs: PhaseInputs,
): Promise<JobReport | undefined> {
  const { job, response } = write;
  const body = jsonOrNothing(response);
  const watch = new JobWatch(write, body);
  const isDeclared = job.answer !== undefined &&
    (response.status === ACCEPTED || job.statuses.includes(response.status));
  const progress = isDeclared ? watch.firstProgress : "unknown";
  if (progress === "succeeded" || progress === "failed") return watch.ended(progress);

  const read = callFor(write, body);
  if (read) return await watch.follow(() => call(...read), inputs, read[1].url !== undefined);
  return isDeclared ? watch.report("unfollowed", "could not be read: nothing says where it is.") : undefined;
}
