/** Follows the job that a write has started, until it ends. */
import { type ApiResponse, CallError, type Input, succeeded } from "../../api/call.ts";
import { Masker } from "../../api/log/redact.ts";
import { PLACEHOLDER, withoutDowngrade } from "../../api/url.ts";
import { messageOf } from "../../base/error.ts";
import { canonicalJson, type Json } from "../../base/json.ts";
import { valueAt } from "../../base/pointer.ts";
import type { Job, JobState } from "../../model/habits.ts";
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

/** With one of these, the URL of a job gives the refusal that the write would have got, had it waited. */
const REFUSED = [400, 409, 412, 422];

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
  /** How the job was read. */
  job: Job;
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

/** Whether the body of `response` is a job, or has one beside the object. */
function mayHaveJob({ statuses, besideObject = [] }: Job, { status }: ApiResponse): boolean {
  return [ACCEPTED, ...statuses, ...besideObject].includes(status);
}

/** Whether `url` has the path of `operation`, under any base path. */
function isAt({ path }: Operation, url: string): boolean {
  // Splitting on a group gives literal text and parameter names in turn.
  const literals = path.split("?")[0].split(PLACEHOLDER).filter((_, index) => index % 2 === 0);
  return new RegExp(`${literals.map((text) => RegExp.escape(text)).join("[^/]+")}/?$`, "i").test(new URL(url).pathname);
}

/** How the job of `write` is to be understood at `url`. */
function jobAt({ job, response }: AcceptedWrite, url: string): Job {
  const { statuses, operation, otherwise } = job;
  const shaped: Job = otherwise && !isAt(operation, url) ? { statuses, operation, ...otherwise } : job;
  // What these headers name is always a job, and never the object. So a state that is not known is no success there.
  const isMonitor = JOB_HEADERS.some((name) => response.headers.has(name));
  return isMonitor && shaped.state ? { ...shaped, state: { ...shaped.state, pending: undefined } } : shaped;
}

/** Where a job is read. */
interface JobSource {
  job: Job;
  read(): Promise<ApiResponse>;
  /** `url` may lead on to the object or the result, `document` is its GET of a job, and `object` is the object itself. */
  kind: "url" | "document" | "object";
}

/** Makes a call about the object that is written. */
type Call = (operation: Operation, input: Input) => Promise<ApiResponse>;

/** Where the job of `write` is read, if its response locates one. */
function sourceOf(write: AcceptedWrite, body: Json | undefined, call: Call): JobSource | undefined {
  const { entity, job, response } = write;
  const parameters = mayHaveJob(job, response) ? inputsOf(write, body) : undefined;
  const link = otherUrl(entity, response, [job.url && valueAt(body, job.url)]);
  // Behind a gateway, a link has the server's own address. It would be read there without credentials.
  const isLinkWorse = parameters !== undefined && URL.parse(link ?? "")?.origin !== URL.parse(response.url)?.origin;
  const url = jobUrlIn(entity, response) ?? (isLinkWorse ? undefined : link);
  if (url) {
    // A header such as a tenant's holds for the job too. A URL has its own query.
    const headers = write.parameters.filter((one) => one.in === "header" && !/^(if-|idempotency)/i.test(one.name));
    const input = { parameters: headers, url };
    return { job: jobAt(write, url), read: () => call({ ...job.operation, path: "/" }, input), kind: "url" };
  }
  return parameters && { job, read: () => call(job.operation, { parameters }), kind: "document" };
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
  /** A read of the job was answered with 202. */
  #wasAccepted = false;
  #job: Job;
  readonly #isAboutJob: boolean;

  constructor(readonly write: AcceptedWrite, body: Json | undefined) {
    const { job, response } = write;
    this.#job = job;
    this.#isAboutJob = job.statuses.includes(response.status);
    this.#json = job.answer && valueAt(body, job.answer);
  }

  /** What the write's own response says of the job. */
  get firstProgress(): Progress {
    return progressOf(this.#job, this.#json);
  }

  report(outcome: JobReport["outcome"], problem?: string): JobReport {
    const subject = `The job of ${this.write.label}${this.#path ? `, at ${this.#path},` : ""}`;
    return {
      outcome,
      isAboutJob: this.#isAboutJob,
      job: this.#job,
      json: this.#json,
      path: this.#path,
      objectUrl: this.#objectUrl,
      problem: problem && `${subject} ${problem}`,
    };
  }

  ended(progress: "succeeded" | "failed"): JobReport {
    return this.report(progress, progress === "failed" ? `failed.${stateText(this.#job, this.#json)}` : undefined);
  }

  async follow({ job, read, kind }: JobSource, inputs: PhaseInputs): Promise<JobReport> {
    this.#job = job;
    const patience = new Patience(inputs);
    let response = this.write.response;
    for (let refusals = 0;;) {
      const reason = await patience.pause(response);
      if (reason) {
        return this.report("unfinished", `was not seen to end: ${reason}.${stateText(this.#job, this.#json)}`);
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
      const progress = this.#take(response, kind);
      if (progress === "succeeded" || progress === "failed") return this.ended(progress);
      if (kind === "url" && REFUSED.includes(response.status)) {
        return this.report("failed", `failed. ${response.describe()}`);
      }
      // Any other status may tell a failure too, but a passing fault of the server looks the same.
      if (!succeeded(response)) return this.report("unfinished", `was answered with an error. ${response.describe()}`);
    }
  }

  #take(response: ApiResponse, kind: JobSource["kind"]): Progress {
    const { entity, response: accepted } = this.write;
    const job = this.#job;
    const url = URL.parse(response.url);
    // A redirect, such as a 303, has led on to the object. Its status is not the job's.
    if (kind === "url" && succeeded(response) && url && isObjectUrl(entity, url, accepted)) {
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
    if (response.status === ACCEPTED) {
      this.#wasAccepted = true;
      return "pending";
    }
    // What an undescribed URL gives after its 202s is the result. If that is `running`, it is a machine that runs.
    if (kind === "url" && this.#wasAccepted && job.state?.pending) return "succeeded";
    if (progress !== "unknown") return progress;
    return kind === "document" && job.state ? "pending" : "succeeded";
  }
}

/** Waits for the job of `write`, which `call` reads. Gives nothing when the response is about no job. */
export async function followJob(write: AcceptedWrite, call: Call, inputs: PhaseInputs): Promise<JobReport | undefined> {
  const { job, response } = write;
  const body = jsonOrNothing(response);
  const watch = new JobWatch(write, body);
  const isDeclared = job.answer !== undefined && mayHaveJob(job, response);
  const progress = isDeclared ? watch.firstProgress : "unknown";
  if (progress === "succeeded" || progress === "failed") return watch.ended(progress);

  const source = sourceOf(write, body, call);
  if (source) return await watch.follow(source, inputs);
  return isDeclared ? watch.report("unfollowed", "could not be read: nothing says where it is.") : undefined;
}

/** Waits until the object of `write`, which `read` returns, has left its pending `state`. Gives nothing if it has. */
export async function followProvisioning(
  write: Omit<AcceptedWrite, "job">,
  { state, operation, read }: { state: JobState; operation: Operation; read: JobSource["read"] },
  inputs: PhaseInputs,
): Promise<JobReport | undefined> {
  const job: Job = { statuses: [], operation, answer: [], state };
  const watch = new JobWatch({ ...write, job }, jsonOrNothing(write.response));
  const progress = watch.firstProgress;
  if (progress === "failed") return watch.ended(progress);
  const isUnderWay = progress === "pending" || write.response.status === ACCEPTED;
  return isUnderWay ? await watch.follow({ job, read, kind: "object" }, inputs) : undefined;
}
