/** Keeps the job that a write answers with from being taken for the object that it writes. */
import type { Context } from "../compile/context.ts";
import { jobDeclarationOf } from "../compile/habits/job_declaration.ts";
import { isLongRunningOperation } from "../compile/habits/job_shape.ts";
import { pathPattern } from "../compile/path_template.ts";
import { requestObject } from "./envelope.ts";
import type { OperationWithRole } from "./operation.ts";

/** Whether the response of `write` is a job. `reads` are those at its path and at the items beneath that. */
function answersWithJob(context: Context, write: OperationWithRole, reads: OperationWithRole[]): boolean {
  // One GET serves every resource name, and it may be described for the jobs.
  const own = reads.filter(({ resourceName }) => resourceName === undefined);
  const subject = {
    nouns: [],
    paths: own.map(({ declared }) => declared.path),
    bodies: own.flatMap(({ response }) => response ?? []),
  };
  const job = jobDeclarationOf(context, write.declared, subject);
  return job?.answer !== undefined && job.statuses.length > 0 && !job.besideObject;
}

/** `operations`, where a write that answers with a job no longer returns that. The compiler finds the job by itself. */
export function withoutJobs(context: Context, operations: OperationWithRole[]): OperationWithRole[] {
  const reads = Map.groupBy(
    operations.filter(({ declared }) => declared.method === "GET"),
    ({ declared }) => pathPattern(declared.path),
  );
  return operations.map((operation) => {
    if (operation.declared.method === "GET" || !operation.response) return operation;
    const path = pathPattern(operation.declared.path);
    const own = [path, `${path}/{}`].flatMap((pattern) => reads.get(pattern) ?? []);
    if (!answersWithJob(context, operation, own)) return operation;
    // The result of a long-running operation is the object that was sent, which the document cannot say.
    const isResultKnown = isLongRunningOperation(context, operation.response) && operation.role !== "delete";
    return { ...operation, response: isResultKnown ? requestObject(context, operation) : undefined };
  });
}
