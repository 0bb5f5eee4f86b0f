/** Whether a write only starts a job, by the document and by `x-specform-job`. It reads schemas, and changes no tree. */
import { pointerKeys } from "../../base/pointer.ts";
import type { Job, Pointer } from "../../model/habits.ts";
import type { Annotation } from "../annotation_schemas.ts";
import { type OperationObject, operationsOf } from "../annotations/entities.ts";
import { type Context, objectOr } from "../context.ts";
import type { SchemaNode } from "../graph.ts";
import { withoutFragment } from "../../spec/url.ts";
import { requestSchema, responseSchema, schemaFields } from "./fields.ts";
import {
  asJobRead,
  handleIn,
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

/** The job with which `write` answers `status`, as far as the document tells. */
function declaredJob(
  context: Context,
  write: OperationObject,
  subject: Subject,
  { status, stated }: { status: string; stated: Stated },
): JobDeclaration {
  const body = responseSchema(context, write, status);
  const named = stated.operation === undefined ? undefined : statedRead(context, write, stated.operation);
  const reads = named ? [named] : jobReadsFor(context, write, subject.paths);

  const placed = jobIn(context, body);
  const candidate = placed && !isObjectItself(context, subject, placed.node) ? placed : undefined;
  const readOfIt = candidate && reads.find(({ node }) => isSameSchema(context, node, candidate.node));
  const isJob = candidate && (readOfIt?.isNamedSo || isNamedJob(context, candidate.node) ||
    readOfIt && !echoesRequest(context, write, body));
  const answer: PlacedJob | undefined = isJob ? candidate : undefined;
  const read = answer && readOfIt || reads.find(({ isNamedSo }) => isNamedSo);

  const handle = stated.id === undefined ? handleIn(context, body) : pointerKeys(stated.id);
  const key = handle ?? (answer && read && ownKeyIn(context, answer, read.operation));
  const isOwnUrl = (name: string): boolean => answer?.pointer.length === 0 && OWN_URL_NAME.test(name);
  const url = schemaFields(context, body, 3).find(({ name, node }) =>
    node.type === "string" && (JOB_URL_NAME.test(name) || isOwnUrl(name))
  );
  // Beside `job_id`, an `id` is the object's. So is the `id` of an object that stands beside the job.
  const holdsObject = answer?.pointer.length !== 0 && stated.id !== "/id" &&
    (echoesRequest(context, write, body) || handle !== undefined && answer === undefined);
  const node = read?.node ?? answer?.node;
  return {
    statuses: holdsObject ? [] : [Number(status)],
    read: read?.operation,
    inputs: read && key && jobInputs(context, read.operation, { write, answer: body, key }),
    answer: answer?.pointer,
    envelope: read?.pointer,
    url: url?.pointer,
    ...node ? shapeOf(context, node, subject.nouns) : UNDECLARED_SHAPE,
  };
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
  if (successes.includes(ACCEPTED)) {
    return withStated(declaredJob(context, write, subject, { status: ACCEPTED, stated }), stated);
  }
  if (annotation === undefined && !declaresJobHeader(write)) return undefined;
  const job = declaredJob(context, write, subject, { status: successes[0] ?? ACCEPTED, stated });
  // The server may answer 202 whatever the document says.
  return withStated({ ...job, statuses: [...new Set([...job.statuses, Number(ACCEPTED)])] }, stated);
}
