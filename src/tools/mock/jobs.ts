/** Writes that only start a job. Its work is done when it is read for the second time, so a client has to wait. */
import { isJsonObject, type Json } from "../../base/json.ts";
import { valueAt } from "../../base/pointer.ts";
import type { Job, JobInput } from "../../model/habits.ts";
import type { Step } from "../../model/model.ts";
import { withValueAt } from "../../provider/habits/request.ts";
import type { Endpoint } from "./document.ts";
import { ACCEPTED, type MockRequest, type MockResponse, Refusal } from "./http.ts";
import { failedJob, namesObject, pendingJob, succeededJob } from "./job_body.ts";
import { locationOf } from "./keys.ts";
import type { Layout } from "./layout.ts";
import type { Stored } from "./object.ts";
import type { Match } from "./routes.ts";
import { declaredAt } from "./schema.ts";
import type { Views } from "./views.ts";

/** Far from the numbers of objects, so that a client which takes a job's id for its object's finds nothing. */
const FIRST_ID = 900_001;

/** Where a job is that the document has no path for. */
const UNDESCRIBED_PATH = "/_jobs/{id}";

/** A write that has been found valid, and is not carried out yet. */
export interface Write {
  match: Match;
  request: MockRequest;
  layout: Layout;
  /** The object as the response may show it. */
  object: Stored;
  /** Carries it out. Throws a `Refusal` if that is no longer possible. */
  work(): void;
}

/** The GET that reads one job. */
interface Address {
  /** Percent-encoded. */
  path: string;
  query: [name: string, value: string][];
}

interface StartedJob {
  job: Job;
  write: Write;
  address: Address;
  json: Json;
  progress: "unread" | "read as pending" | "ended";
}

/** Whether the document says nothing of where `job` is. It may then be no more than a declared 202. */
export function isUndescribed({ operation, inputs, url, answer }: Job): boolean {
  return operation.path === "/" && !inputs && !url && !answer;
}

/** The job that the mock starts for `step`. A 202 that returns the object, and tells of no job, needs none. */
export function jobOf({ job }: Step): Job | undefined {
  return job && isUndescribed(job) && job.statuses.length === 0 ? undefined : job;
}

/** The declared status that tells of the job. Without one, the usual response does, by its headers or a field. */
function statusOf({ responses }: Endpoint, { statuses }: Job): number | undefined {
  const declared = [...statuses, ACCEPTED].find((status) => responses.has(String(status)));
  if (declared !== undefined) return declared;
  const declaresStatus = responses.keys().some((code) => Number(code) > 0);
  return declaresStatus ? undefined : statuses.at(0);
}

/** The job's id as the response has it for `input`: a name with slashes, a number, or text. */
function idFor(input: JobInput, id: number, { responses }: Endpoint, { operation }: Job): Json {
  const isName = operation.parameters.some(({ name, allowReserved }) => name === input.name && allowReserved);
  if (isName) return `operations/${id}`;
  const declared = declaredAt([...responses.values()].filter((schema) => schema !== null), input.pointer ?? []);
  return declared.some(({ type }) => type === "integer") ? id : String(id);
}

function addressOf(job: Job, id: number, body: Json | undefined, { match, request }: Write): Address {
  const ofWrite = (name: string): string | undefined =>
    match.pathValues.get(name) ?? request.parameter(name, "query") ?? request.parameter(name, "header");
  const textOf = ({ pointer, sameAs, value }: JobInput): string =>
    String(pointer ? valueAt(body, pointer) : sameAs === undefined ? value : ofWrite(sameAs));

  const { inputs = [], operation } = job;
  const [described] = operation.path.split("?");
  const template = inputs.length > 0 || described.includes("{") ? described : UNDESCRIBED_PATH;
  const path = template.replace(/\{([^}]+)\}/g, (placeholder, name: string, at: number) => {
    const input = inputs.find((one) => one.in === "path" && one.name === name);
    const isLast = !template.includes("{", at + placeholder.length);
    const text = input ? textOf(input) : !isLast && ofWrite(name) || String(id);
    return text.toWellFormed().split("/").map(encodeURIComponent).join("/");
  });
  return { path, query: inputs.filter((one) => one.in === "query").map((one) => [one.name, textOf(one)]) };
}

function isAt({ path, query }: Address, { pathname, searchParams }: URL): boolean {
  if (decodeURIComponent(path) !== decodeURIComponent(pathname)) return false;
  return query.every(([name, value]) => searchParams.get(name) === value);
}

/** The response to `write`, with the id of its job but not yet its URL. */
function firstResponse(job: Job, id: number, { match: { route }, layout, object }: Write, views: Views): MockResponse {
  const chosen = statusOf(route.endpoint, job);
  const { status, body: withObject } = views.response(route, layout, [views.of(object)], { status: chosen });
  const isAboutJob = job.statuses.includes(status);
  // A job has fields with the names of the object's, such as `id`, and they mean something else.
  const names = (job.attributes ?? []).flatMap((name) => layout.pointerOf([name])?.at(0) ?? []);
  const blank = views.loose(`job ${id}`, {}, "always");
  const ofJob = { ...blank, place: { ...blank.place, keys: new Set(names) } };
  let body = isAboutJob ? views.response(route, layout, [ofJob], { status: chosen }).body : withObject;

  if (job.answer) body = withValueAt(body, job.answer, pendingJob(job, valueAt(body, job.answer)));
  const ownInput = job.inputs?.findLast((input) => input.in === "path");
  for (const input of job.inputs ?? []) {
    if (!input.pointer) continue;
    // Any other input that stands beside the object may be one of its values, such as its region.
    const isOfObject = !isAboutJob && input !== ownInput && valueAt(body, input.pointer) !== undefined;
    if (!isOfObject) body = withValueAt(body, input.pointer, idFor(input, id, route.endpoint, job));
  }
  return { status, body };
}

/** The jobs that the mock has started. */
export class Jobs {
  readonly #started: StartedJob[] = [];

  constructor(private readonly views: Views) {}

  /** Starts `job`, and gives the response to `write`. It says where the job is in the way that the model expects. */
  start(job: Job, write: Write): MockResponse {
    const { match: { route }, request, layout, object } = write;
    const id = FIRST_ID + this.#started.length;
    const response = firstResponse(job, id, write, this.views);
    const address = addressOf(job, id, response.body, write);
    const url = new URL(address.path, request.url);
    url.search = new URLSearchParams(address.query).toString();

    const headers: Record<string, string> = {};
    if (job.url) response.body = withValueAt(response.body, job.url, url.href);
    else if (!job.inputs) headers["operation-location"] = url.href;
    // Something has to tell the key, as it does after a create without a job.
    const needsLocation = route.phase === "create" && !namesObject(job) && layout.resource.read.length > 0;
    const ofJob = response.status === ACCEPTED ? headers["operation-location"] : undefined;
    const location = needsLocation ? locationOf(object) : ofJob;

    const answered = job.answer && valueAt(response.body, job.answer);
    const json = pendingJob(job, isJsonObject(answered) ? answered : {});
    this.#started.push({ job, write, address, json, progress: "unread" });
    return { ...response, headers, location };
  }

  /** The response to a GET of `url`, if a job is there. Throws a `URIError` for bad percent-encoding. */
  read(url: URL): MockResponse | undefined {
    const started = this.#started.findLast(({ address }) => isAt(address, url));
    if (!started) return undefined;
    if (started.progress === "read as pending") started.json = finish(started, this.views);
    started.progress = started.progress === "unread" ? "read as pending" : "ended";

    const { state, envelope = [] } = started.job;
    // A job that has no state can only tell by its status that it goes on.
    if (!state && started.progress !== "ended") return { status: ACCEPTED };
    return { status: 200, body: withValueAt(undefined, envelope, started.json) };
  }
}

/** Does the work of a job, and gives what it then says. */
function finish({ job, write, json }: StartedJob, views: Views): Json {
  try {
    write.work();
  } catch (error) {
    if (error instanceof Refusal) return failedJob(job, json, error.message);
    throw error;
  }
  return succeededJob(job, json, write.match.route, write.object, views);
}
