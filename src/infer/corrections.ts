/** The operations of a document as the later rules of inference see them. */
import type { Context } from "../compile/context.ts";
import { withoutJobs } from "./jobs.ts";
import type { OperationWithRole } from "./operation.ts";
import { withTrueCollections } from "./true_collections.ts";

/** `operations` with their true roles and responses. The first edition takes them as they are written. */
export function withCorrections(context: Context, operations: OperationWithRole[]): OperationWithRole[] {
  if (!context.compatibility.revisesInferredEntities) return operations;
  return withoutJobs(context, withTrueCollections(context, operations));
}
