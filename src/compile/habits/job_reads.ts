/** Finds the GET by which the job of a write is read, and where the values of its parameters come from. */
import type { JobInput, Pointer } from "../../model/habits.ts";
import { isOwnIdentifier } from "../../model/identifier.ts";
import { type OperationObject, operationsOf } from "../annotations/entities.ts";
import type { Context } from "../context.ts";
import { lineageOf, type SchemaNode } from "../graph.ts";
import { pathPattern } from "../path_template.ts";
import { parameterSchema, wellFormedParameters } from "../schema/parameters.ts";
import { snakeCase } from "../wasm.ts";
import { responseSchema, schemaFields } from "./fields.ts";
import { isNamedJob, JOB_NOUN, stateOf } from "./job_shape.ts";

/** A schema that tells whether some work has ended, and its place in a body. */
export interface PlacedJob {
  node: SchemaNode;
  pointer: Pointer;
}

/** A GET that returns such a schema. */
export interface JobRead extends PlacedJob {
  operation: OperationObject;
  /** Its path or its schema calls it a job. An order has a status too. */
  isNamedSo: boolean;
  isEditable?: boolean;
}

/** The noun by which the path of a read calls what it returns: `task` for `/tasks/{id}` and `/tasks/{id}/status`. */
function jobNounOf({ path }: OperationObject): string | undefined {
  const nouns = pathPattern(path).split("/").filter((segment) => segment !== "{}").slice(-2);
  return nouns.map((noun) => JOB_NOUN.exec(snakeCase(noun))?.[2]).findLast((noun) => noun !== undefined);
}

/** Whether users can change what `read` returns. Then it is an object, as a task on somebody's list is, and no job. */
function isEditable(context: Context, read: OperationObject): boolean {
  return operationsOf(context).some(({ method, path }) => path === read.path && ["PUT", "PATCH"].includes(method));
}

/** A field that names a job from outside, as `job_id` does. */
const HANDLE = /(^|\.)(job|operation|task|action|work_request)[._](id|uuid|name)$/;

const readsByContext = new WeakMap<Context, JobRead[]>();

/** The job that `body` is, or that it holds under a name such as `job` or `data`. */
export function jobIn(context: Context, body: SchemaNode | undefined): PlacedJob | undefined {
  if (!body) return undefined;
  const inner = schemaFields(context, body)
    .find(({ name, node }) => (JOB_NOUN.test(name) || name === "data") && stateOf(context, node));
  if (inner) return { node: inner.node, pointer: inner.pointer };
  return stateOf(context, body) && { node: body, pointer: [] };
}

/** `operation` as the read of a job, if it returns one. */
export function asJobRead(context: Context, operation: OperationObject): JobRead | undefined {
  const job = jobIn(context, responseSchema(context, operation, "200"));
  if (!job) return undefined;
  const isNamedSo = isNamedJob(context, job.node) || jobNounOf(operation) !== undefined;
  return { ...job, operation, isNamedSo, isEditable: isEditable(context, operation) };
}

function sharedStart(a: string, b: string): number {
  const [first, second] = [a, b].map((path) => pathPattern(path).split("/"));
  const index = first.findIndex((segment, at) => segment !== second[at]);
  return index < 0 ? first.length : index;
}

/** The GETs that may read a job of `write`, the nearest to its path first. Those at `ownPaths` read the object. */
export function jobReadsFor(context: Context, write: OperationObject, ownPaths: string[]): JobRead[] {
  let reads = readsByContext.get(context);
  if (!reads) {
    const gets = operationsOf(context).filter(({ method, path }) => method === "GET" && path.includes("{"));
    reads = gets.flatMap((operation) => asJobRead(context, operation) ?? []);
    readsByContext.set(context, reads);
  }
  const own = ownPaths.map(pathPattern);
  const nearness = ({ operation }: JobRead): number => sharedStart(operation.path, write.path);
  return reads.filter(({ operation }) => !own.includes(pathPattern(operation.path)))
    .sort((a, b) => nearness(b) - nearness(a) || depthOf(a) - depthOf(b));
}

function depthOf({ operation }: JobRead): number {
  return operation.path.split("/").length;
}

/** Whether `read` is of the kind of job that the field at `handle` names, as `/jobs/{id}` is for `job_id`. */
export function isReadOfHandle({ operation }: JobRead, handle: Pointer): boolean {
  const noun = HANDLE.exec(handle.map(snakeCase).join("."))?.[2];
  return noun !== undefined && noun === jobNounOf(operation);
}

/** Whether two schemas are one, be it by reference or written out twice. */
export function isSameSchema(context: Context, a: SchemaNode, b: SchemaNode): boolean {
  if (lineageOf(context.graph, a).includes(b) || lineageOf(context.graph, b).includes(a)) return true;
  const names = (node: SchemaNode): string => schemaFields(context, node).map(({ name }) => name).sort().join();
  return names(a) !== "" && names(a) === names(b);
}

/** Where `answer`, the body of a write's response, names its job: by a field such as `job_id`. */
export function handleIn(context: Context, answer: SchemaNode | undefined, written: string[]): Pointer | undefined {
  // The `job_id` that a user gives a schedule is a value of that schedule.
  const isWritten = (name: string): boolean => written.some((one) => `.${name}`.endsWith(`.${one}`));
  return schemaFields(context, answer, 2).find(({ name }) => HANDLE.test(name) && !isWritten(name))?.pointer;
}

/** Where a response that is the job has that job's own key, which `read` takes. */
export function ownKeyIn(context: Context, job: PlacedJob, read: OperationObject): Pointer | undefined {
  const last = wellFormedParameters(read).findLast((parameter) => parameter.in === "path");
  const fields = schemaFields(context, job.node);
  const field = fields.find(({ name }) => name === snakeCase(String(last?.name))) ??
    fields.find(({ name }) => HANDLE.test(name)) ??
    fields.find(({ name }) => isOwnIdentifier(name)) ??
    fields.find(({ name }) => name === "name");
  return field && [...job.pointer, ...field.pointer];
}

/**
 * The inputs of `read`. Its last path parameter is at `key` in the response to `write`, and the others are those of the
 * write or fields of its response, whose body is `answer`. `undefined` when a required one has no source.
 */
export function jobInputs(
  context: Context,
  read: OperationObject,
  { write, answer, key }: { write: OperationObject; answer: SchemaNode | undefined; key: Pointer },
): JobInput[] | undefined {
  const parameters = wellFormedParameters(read);
  const inPath = parameters.filter((parameter) => parameter.in === "path");
  const ofWrite = wellFormedParameters(write);
  const inputs: JobInput[] = [];
  for (const parameter of parameters.filter((one) => one.required === true || one.in === "path")) {
    const input = { name: String(parameter.name), in: parameter.in as JobInput["in"] };
    const words = snakeCase(input.name);
    const sameAs = ofWrite.find(({ name }) => snakeCase(String(name)) === words)?.name;
    const field = schemaFields(context, answer).find(({ name }) => name === words);
    const value = parameterSchema(context, parameter).keywords?.default;
    if (parameter === inPath.at(-1)) inputs.push({ ...input, pointer: key });
    else if (sameAs !== undefined) inputs.push({ ...input, sameAs: String(sameAs) });
    else if (field) inputs.push({ ...input, pointer: field.pointer });
    else if (value !== undefined) inputs.push({ ...input, value });
    // The provider's settings may supply a header.
    else if (parameter.in !== "header") return undefined;
  }
  return inputs;
}
