/** An entity that inference proposes. */
import type { Annotation } from "../compile/annotation_schemas.ts";
import type { SchemaNode } from "../compile/graph.ts";
import type { OperationWithRole } from "./operation.ts";

/** The rules of discovery. */
export type RuleName = "resource name" | "collection" | "in place" | "nested" | "adopted" | "data source";

/** Why an operation was chosen for its step. Each is a sentence, or several. */
export interface Why {
  reason: string;
  /** What speaks against the choice, and what to check. */
  doubt?: string;
}

/** A GET that is not at the object's own path, and can still read it. The resource gets a copy of its own. */
export interface BorrowedRead {
  original: OperationWithRole;
  pagination?: Annotation<"pagination">;
  /** Where it is no list: the query parameter that picks the object. */
  queryKey?: string;
  /** Of a link to an item that has a life of its own: the way to the item's key, and the attribute that holds it. */
  link?: { wires: string[]; attribute: string; type: string; isLoose?: boolean };
}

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
  /** Its create takes an array of objects, and is sent one. */
  createsInArray?: boolean;
  /** Its create is the PATCH of an object that exists. */
  adopts?: boolean;
  /** What its create takes, where the document declares only bytes or any JSON. */
  createBody?: SchemaNode;
  /** It has no `read` until the overlay has copied this one, and the copy from then on. */
  borrowedRead?: BorrowedRead;
  /** Its read gives no data source, since the first edition has named those already. */
  isOnlyResource?: boolean;
  /** Another entity has its read, and must not get its annotations. The overlay gives it a copy. */
  copiesRead?: boolean;
  /** The rule that found it. */
  rule?: RuleName;
  why?: Partial<Record<(typeof PHASES)[number], Why>>;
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

/** Whether `candidate` is read from the copy of a list. */
export function borrowsList({ borrowedRead }: UnnamedCandidate): boolean {
  return borrowedRead !== undefined && borrowedRead.queryKey === undefined;
}

/** Whether `candidate` is a data source, perhaps beside being a resource. */
export function givesDataSource({ read, borrowedRead, isOnlyResource }: UnnamedCandidate): boolean {
  if (isOnlyResource) return false;
  return read !== undefined || borrowedRead?.queryKey !== undefined;
}
