/** Whether a write only starts a job, by the document and by `x-specform-job`. It reads schemas, and changes no tree. */
import { pointerKeys } from "../../base/pointer.ts";
import type { Job, Pointer } from "../../model/habits.ts";
import type { Annotation } from "../annotation_schemas.ts";
import { type OperationObject, operationsOf } from "../annotations/entities.ts";
import { type Context, objectOr } from "../context.ts";
import type { SchemaNode } from "../graph.ts";
import { pathPattern } from "../path_template.ts";
import { wellFormedParameters } from "../schema/parameters.ts";
import { snakeCase } from "../wasm.ts";
import { withoutFragment } from "../../spec/url.ts";
import { requestSchema, responseSchema, schemaFields } from "./fields.ts";
import {
  asJobRead,
  handleIn,
  isReadOfHandle,
  isSameSchema,
  jobIn,
  jobInputs,
  type JobRead,
  jobReadsFor,
  ownKeyIn,
  type PlacedJob,
} from "./job_reads.ts";
import { isLongRunningOperation, isNamedJob, shapeOf, UNDECLARED_SHAPE } from "./job_shape.ts";

const ACCEPTED = "202";
const JOB_HEADER = /^(operation-location|azure-asyncoperation)$/i;
const JOB_URL_NAME = /^_?(links\.)?(job|operation|task|status|monitor|poll|polling)[._](url|uri|link|href|location)$/;
const OWN_URL_NAME = /^(self|self_link|href|url|_?links\.self)$/;

/** A job before the call that reads it is compiled. */
export interface JobDeclaration extends Omit<Job, "operation" | "attributes"> {
  /** The GET of the document that reads it. */
  read?: OperationObject;
  /** The path at which a long-running operation is read by its name, whatever the document says of that path. */
  namePath?: string;
}

/** What is known of the object that a write is about. */
export interface Subject {
  /** What it is called, in snake case. */
  nouns: string[];
  /** The paths that read it, and the bodies that they return. */
  paths: string[];
  bodies: SchemaNode[];
  /** The body of its create. */
  request?: SchemaNode;
}

type Stated = Exclude<Annotation<"job">, boolean>;

function successesOf({ keywords }: OperationObject): string[] {
  return Object.keys(objectOr(keywords.responses)).filter((status) => /^2\d\d$/.test(status));
}

function declaresJobHeader({ keywords }: OperationObject): boolean {
  if (keywords["x-ms-long-running-operation"] === true) return true;
  const responses = Object.values(objectOr(keywords.responses));
  return responses.some((response) =>
    Object.keys(objectOr(objectOr(response).headers)).some((name) => JOB_HEADER.test(name))
  );
}

function isObjectItself(context: Context, { bodies }: Subject, node: SchemaNode): boolean {
  const objects = bodies.flatMap((body) => [body, ...schemaFields(context, body).map((field) => field.node)]);
  return objects.some((object) => isSameSchema(context, object, node));
}

/** AIP-151: the write answers 200 with an operation, which is read at its `name`, beneath the version of the API. */
function longRunningOperation(context: Context, write: OperationObject, subject: Subject): JobDeclaration | undefined {
  const status = successesOf(write)[0] ?? "default";
  const body = responseSchema(context, write, status);
  if (!body || !isLongRunningOperation(context, body) || isObjectItself(context, subject, body)) return undefined;
  const declaration = { statuses: [Number(status) || 200], answer: [], ...shapeOf(context, body, subject.nouns) };
  const prefix = /^.*?\/v\d\w*(?=\/)/.exec(write.path)?.[0] ?? "";
  const read = jobReadsFor(context, write, []).find(({ node }) => isSameSchema(context, node, body))?.operation;
  // Some documents spell the name out, as `/v1/operations/{id}`. The name is the rest of that path all the same.
  return {
    ...declaration,
    read,
    namePath: `${prefix}/{name}`,
    inputs: [{ name: "name", in: "path", pointer: ["name"] }],
  };
}

/** The GET that `stated` names by its id, or as `GET /jobs/{id}`. A wrong name is reported. */
function statedRead(context: Context, write: OperationObject, name: string): JobRead | undefined {
  const operation = operationsOf(context).find(({ method, path, keywords }) =>
    method === "GET" && [keywords.operationId, `GET ${withoutFragment(path)}`].includes(name)
  );
  if (!operation) {
    const fix = "Give the id of a GET, or its method and path, as in GET /jobs/{id}.";
    context.warn(context.origin(write, "job", "/operation"), `"${name}" is no GET of the document.`, fix);
    return undefined;
  }
  const node = responseSchema(context, operation, "200") ?? { at: operation.at };
  return asJobRead(context, operation) ?? { operation, node, pointer: [], isNamedSo: true };
}

/** Whether `body` has a value that `write` sends, as the object would. */
function echoesRequest(context: Context, write: OperationObject, body: SchemaNode | undefined): boolean {
  const returned = schemaFields(context, body, 2).map(({ name }) => name.split(".").at(-1));
  return schemaFields(context, requestSchema(context, write)).some(({ name }) => returned.includes(name));
}

/** A response of a write, and what the owner says of its job. */
interface Answer {
  write: OperationObject;
  subject: Subject;
  status: string;
  body: SchemaNode | undefined;
  stated: Stated;
}

/** The job that the body of `answer` is or holds, if it has one, and the `reads` that return the same schema. */
function jobInBody(
  context: Context,
  { write, subject, body }: Answer,
  reads: JobRead[],
): { placed: PlacedJob; reads: JobRead[] } | undefined {
  const placed = jobIn(context, body);
  if (!placed || isObjectItself(context, subject, placed.node)) return undefined;
  const itsReads = reads.filter(({ node }) => isSameSchema(context, node, placed.node));
  const isNamedSo = isNamedJob(context, placed.node) || itsReads.some((read) => read.isNamedSo);
  const isReadApart = itsReads.length > 0 && !echoesRequest(context, write, body);
  return isNamedSo || isReadApart ? { placed, reads: itsReads } : undefined;
}

/** Where the body of `answer` has the id of a job that it does not show. */
function handleOf(context: Context, { write, subject, body, stated }: Answer): Pointer | undefined {
  if (stated.id !== undefined) return pointerKeys(stated.id);
  const requests = [subject.request, requestSchema(context, write)];
  const fields = requests.flatMap((request) => schemaFields(context, request, 2));
  const inBody = fields.filter(({ node }) => !node.keywords?.readOnly).map(({ name }) => name);
  const inUrl = wellFormedParameters(write).map(({ name }) => snakeCase(String(name)));
  return handleIn(context, body, [...inBody, ...inUrl]);
}

/** The `reads` that may be of a job which the body does not show. Those of the kind that `handle` names come first. */
function unshownJobReads(reads: JobRead[], handle: Pointer | undefined): JobRead[] {
  const named = reads.filter(({ isNamedSo }) => isNamedSo);
  const ofHandle = named.filter((read) => handle && isReadOfHandle(read, handle));
  return ofHandle.length > 0 ? ofHandle : named.filter(({ isEditable }) => !isEditable);
}

/** Where the body of `answer` has the URL of its job, which is at `placed` if the body shows it. */
function urlIn(context: Context, { body }: Answer, placed: PlacedJob | undefined): Pointer | undefined {
  const isOwnUrl = (name: string): boolean => placed?.pointer.length === 0 && OWN_URL_NAME.test(name);
  const texts = schemaFields(context, body, 3).filter(({ node }) => node.type === "string");
  return texts.find(({ name }) => JOB_URL_NAME.test(name) || isOwnUrl(name))?.pointer;
}

/** Whether the body of `answer` has the object, perhaps beside a job. */
function holdsObject(context: Context, answer: Answer, placed?: PlacedJob, handle?: Pointer): boolean {
  if (placed?.pointer.length === 0 || answer.stated.id === "/id") return false;
  // Beside `job_id`, an `id` is the object's.
  if (handle && !placed) return true;
  return echoesRequest(context, answer.write, answer.body);
}

/** The job of `answer`, as far as the document tells. */
function declaredJob(context: Context, answer: Answer): JobDeclaration {
  const { write, subject, body, stated } = answer;
  const named = stated.operation === undefined ? undefined : statedRead(context, write, stated.operation);
  const reads = named ? [named] : jobReadsFor(context, write, subject.paths);
  const { placed, reads: ofPlaced = [] } = jobInBody(context, answer, reads) ?? {};
  const handle = handleOf(context, answer);

  const inputsOf = ({ operation }: JobRead): Job["inputs"] => {
    const key = handle ?? (placed && ownKeyIn(context, placed, operation));
    return key && jobInputs(context, operation, { write, answer: body, key });
  };
  const likely = named ? [named] : ofPlaced.length > 0 ? ofPlaced : unshownJobReads(reads, handle);
  const read = likely.find(inputsOf) ?? likely.at(0);
  const node = read?.node ?? placed?.node;
  const isReadGuessed = read && !named && !placed && !handle;

  const status = Number(answer.status);
  const hasObject = holdsObject(context, answer, placed, handle);
  return {
    statuses: hasObject ? [] : [status],
    besideObject: hasObject && (placed || handle) && answer.status !== ACCEPTED ? [status] : undefined,
    read: read?.operation,
    inputs: read && inputsOf(read),
    answer: placed?.pointer,
    envelope: read?.pointer,
    url: urlIn(context, answer, placed),
    ...node ? shapeOf(context, node, subject.nouns) : UNDECLARED_SHAPE,
    otherwise: isReadGuessed ? UNDECLARED_SHAPE : undefined,
  };
}

/**
 * Whether `answer`, which is no 202, plainly has a job. More is asked of it than of a 202, since a write may return the
 * task that it was filed under, and nobody wants to wait until that is done.
 */
function showsJobPlainly(context: Context, answer: Answer): boolean {
  const { write, subject } = answer;
  // Without a read of the object, nothing tells it from a job.
  if (subject.bodies.length === 0) return false;
  const job = jobInBody(context, answer, jobReadsFor(context, write, subject.paths));
  if (!job || !shapeOf(context, job.placed.node, []).errors) return false;
  const isParent = ({ operation }: JobRead): boolean => pathPattern(write.path).startsWith(pathPattern(operation.path));
  return job.reads.some(({ isNamedSo }) => isNamedSo) && !job.reads.some((read) => read.isEditable || isParent(read));
}

/** `job` with what the annotation states in place of what was recognised. */
function withStated(job: JobDeclaration, stated: Stated): JobDeclaration {
  const pointers = (text: string | undefined, found?: Pointer[]): Pointer[] | undefined =>
    text === undefined ? found : [pointerKeys(text)];
  const { state: pointer, succeeded, failed } = stated;
  const known = job.state ?? UNDECLARED_SHAPE.state!;
  const isStated = [pointer, succeeded, failed].some((part) => part !== undefined);
  const state = {
    pointer: pointer === undefined ? known.pointer : pointerKeys(pointer),
    succeeded: succeeded ?? known.succeeded,
    failed: failed ?? known.failed,
    // Once success has a name, any other state means "wait".
    pending: succeeded ? undefined : known.pending,
  };
  return {
    ...job,
    state: isStated ? state : job.state,
    url: stated.url === undefined ? job.url : pointerKeys(stated.url),
    errors: pointers(stated.error, job.errors),
    keys: pointers(stated.key, job.keys),
    links: pointers(stated.link, job.links),
    results: pointers(stated.result, job.results),
    // What the owner says holds wherever the job is.
    otherwise: Object.keys(stated).length > 0 ? undefined : job.otherwise,
  };
}

/** The job that `write` may start for `subject`. Whether it does shows only in its response. */
export function jobDeclarationOf(
  context: Context,
  write: OperationObject,
  subject: Subject,
): JobDeclaration | undefined {
  const annotation = context.get(write, "job");
  if (annotation === false) return undefined;
  const stated = typeof annotation === "object" ? annotation : {};
  const operation = longRunningOperation(context, write, subject);
  if (operation) return withStated(operation, stated);

  const successes = successesOf(write);
  const status = successes.includes(ACCEPTED) ? ACCEPTED : successes[0] ?? ACCEPTED;
  const answer = { write, subject, status, body: responseSchema(context, write, status), stated };
  if (successes.includes(ACCEPTED)) return withStated(declaredJob(context, answer), stated);
  if (annotation === undefined && !declaresJobHeader(write) && !showsJobPlainly(context, answer)) return undefined;
  const job = declaredJob(context, answer);
  // The server may answer 202 whatever the document says.
  return withStated({ ...job, statuses: [...new Set([...job.statuses, Number(ACCEPTED)])] }, stated);
}
