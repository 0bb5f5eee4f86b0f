/** The jobs of a resource's writes, and the wait for a deleted object to go. */
import type { Job } from "../../model/habits.ts";
import type { Operation } from "../../model/http.ts";
import { type Entity, inPhase } from "../annotations/entities.ts";
import type { Context } from "../context.ts";
import { pathPattern } from "../path_template.ts";
import { wellFormedParameters } from "../schema/parameters.ts";
import { attributeMembers } from "../schema/tree.ts";
import { type ExpandedStep, expandRequest, requestMembers, responseBodies, returnedMembers } from "../steps/expand.ts";
import { operationOf } from "../steps/operation.ts";
import { snakeCase } from "../wasm.ts";
import { bodyFields, requestSchema } from "./fields.ts";
import { type JobDeclaration, jobDeclarationOf, type Subject } from "./job_declaration.ts";

function subjectOf(context: Context, entity: Entity, steps: ExpandedStep[]): Subject {
  const reads = inPhase(steps, "read");
  const words = snakeCase(entity.name).split("_");
  const { path } = steps[0].operation;
  return {
    // A job may call a `project_machine` just `machine`.
    nouns: words.map((_, index) => words.slice(index).join("_")),
    paths: [...reads.map(({ operation }) => operation.path), `${pathPattern(path)}/{id}`],
    bodies: reads.flatMap(responseBodies).map(({ source }) => context.schema(source.schema, steps[0].operation.at)),
    request: requestSchema(context, steps[0].operation),
  };
}

/** Whether the owner has given the phase of `step` a wait of its own. */
function waitsByOwnSteps(step: ExpandedStep, steps: ExpandedStep[]): boolean {
  const fromHere = inPhase(steps, step.phase).filter(({ order }) => order >= step.order);
  return fromHere.some(({ operation, options }) => options.polling !== undefined || operation.method === "GET");
}

/** Whether no job of `step` is waited for, by the owner's word or because their own steps wait. */
export function isWaitOwn(context: Context, step: ExpandedStep, steps: ExpandedStep[]): boolean {
  const annotation = context.get(step.operation, "job");
  return annotation === undefined ? waitsByOwnSteps(step, steps) : annotation === false;
}

/** The call that reads the job. One that the document does not describe is made as the write is. */
function readOperation(context: Context, write: ExpandedStep, { read, namePath }: JobDeclaration): Operation {
  const operation = read ??
    { ...write.operation, method: "GET", keywords: { ...write.operation.keywords, requestBody: null } };
  const compiled = operationOf(context, expandRequest(context, { operation, phase: "read", order: 0, options: {} }));
  const isDescribed = read !== undefined && namePath === undefined;
  if (isDescribed) return { ...compiled, accept: "application/json" };
  const parameters = compiled.parameters.filter((parameter) => parameter.in === "header" && parameter.setting);
  if (namePath) parameters.push({ name: "name", in: "path", allowReserved: true });
  return { ...compiled, path: namePath ?? "/", parameters, accept: "application/json" };
}

/**
 * The root attributes that only the job of `step` gives. An edition that does not keep them keeps only those that a
 * later request needs, such as the `machine_id` of `GET /machines/{machine_id}`.
 */
function jobAttributes(context: Context, step: ExpandedStep, steps: ExpandedStep[], job: JobDeclaration): string[] {
  if (job.answer === undefined) return [];
  const bodies = job.statuses.flatMap((status) => step.responses[status] ?? step.responses.default ?? []);
  const members = attributeMembers(bodies.map(({ member }) => member));
  const ofObject = [...returnedMembers(inPhase(steps, "read")), ...attributeMembers(requestMembers(steps[0]))];
  const parameters = steps.flatMap(({ parameters }) => parameters).filter(({ required }) => required);
  const isNeeded = (name: string): boolean => parameters.some((one) => (one.match?.[0] ?? one.name) === name);
  const ofJob = members.filter(({ name }) => !ofObject.some((member) => member.name === name));
  if (context.compatibility.keepsJobFields) return ofJob.map(({ name }) => name).filter((name) => !isNeeded(name));
  for (const member of members) member.dropped = !(ofJob.includes(member) && isNeeded(member.name));
  return [];
}

/** Drops a job that stands beside the object in a response of `step`. Its `status` is not that of the object. */
function dropJobBeside(step: ExpandedStep, { answer = [] }: JobDeclaration): void {
  for (const { member, pointer } of responseBodies(step).flatMap(bodyFields)) {
    if (pointer.length === 1 && pointer[0] === answer[0]) member.dropped = true;
  }
}

/** The job of each write among `steps` that may start one. This may drop members of their responses. */
export function findJobs(context: Context, entity: Entity, steps: ExpandedStep[]): Map<ExpandedStep, Job> {
  const subject = subjectOf(context, entity, steps);
  const jobs = new Map<ExpandedStep, Job>();
  for (const step of steps.filter(({ phase, operation }) => phase !== "read" && operation.method !== "GET")) {
    if (isWaitOwn(context, step, steps)) continue;
    const declaration = jobDeclarationOf(context, step.operation, subject);
    if (!declaration) continue;
    const { read: _read, namePath: _namePath, ...job } = declaration;
    const attributes = jobAttributes(context, step, steps, declaration);
    const isBesideObject = declaration.besideObject !== undefined || declaration.statuses.length === 0;
    if (isBesideObject && !context.compatibility.keepsJobFields) dropJobBeside(step, declaration);
    const operation = readOperation(context, step, declaration);
    jobs.set(step, { ...job, operation, attributes: attributes.length > 0 ? attributes : undefined });
  }
  return jobs;
}

/** The last step of the delete, if a read can tell that it has had its effect. */
export function deleteToWaitFor(context: Context, steps: ExpandedStep[]): ExpandedStep | undefined {
  const deletes = inPhase(steps, "delete");
  const [last, read] = [deletes.at(-1), inPhase(steps, "read").at(0)];
  if (!last || !read || waitsByOwnSteps(deletes[0], steps) || context.get(last.operation, "job") === false) {
    return undefined;
  }
  // A delete of the only object of its kind, such as `/settings` or `/users/{id}/avatar`, may just reset it.
  const namesObject = /\{\}(:\w+)?$/.test(pathPattern(last.operation.path)) ||
    wellFormedParameters(last.operation).some((parameter) => parameter.in === "query" && parameter.required === true);
  const isBelowRead = pathPattern(last.operation.path).startsWith(pathPattern(read.operation.path));
  return namesObject && isBelowRead ? last : undefined;
}
