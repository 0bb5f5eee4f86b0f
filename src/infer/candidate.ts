/** An entity that inference proposes. */
import type { OperationWithRole } from "./operation.ts";

/** An entity to be: a resource when it has a create step, else a data source. */
export interface Candidate {
  name: string;
  create?: OperationWithRole;
  read?: OperationWithRole;
  update?: OperationWithRole;
  delete?: OperationWithRole;
  /** It is a data source for a whole list. */
  plural?: boolean;
  /** It is created under an object of its own kind, and then lives at the same route as that one. */
  nested?: boolean;
}

/** A candidate as it is discovered. Names come later, since each must differ from all the others. */
export type UnnamedCandidate = Omit<Candidate, "name">;

/** The phases that a candidate may have, in order. */
export const PHASES = ["create", "read", "update", "delete"] as const;

/** The operations of `candidate` in the order of their phases. One that both creates and updates comes once. */
export function operationsIn(candidate: UnnamedCandidate): OperationWithRole[] {
  return [...new Set(PHASES.flatMap((phase) => candidate[phase] ?? []))];
}

/** The operation that runs first, and so takes its parameters from the user: the create, or a data source's read. */
export function firstOperation({ create, read }: UnnamedCandidate): OperationWithRole {
  return (create ?? read)!;
}
