/** Why an operation that no rule turned down is still no step. */
import { snakeCase } from "../compile/wasm.ts";
import type { Candidate } from "./candidate.ts";
import { takesArray } from "./coverage.ts";
import type { Discovery } from "./discovery.ts";
import type { OperationWithRole } from "./operation.ts";
import { isItemRoute } from "./route.ts";

/** The phase that `operation` could have served. */
function phaseOf(operation: OperationWithRole): "create" | "read" | "update" | "delete" {
  if (operation.role === "delete") return "delete";
  if (operation.role === "read" || operation.role === "list") return "read";
  return operation.role === "create" && !isItemRoute(operation) ? "create" : "update";
}

/** Why `operation` is a step of none of `candidates`, as a clause. */
export function whyUnused(discovery: Discovery, candidates: Candidate[], operation: OperationWithRole): string {
  if (operation.role === "other") return "it neither creates, reads, updates nor deletes";
  const phase = phaseOf(operation);
  const beside = discovery.beside(operation);
  const isBeside = (step?: OperationWithRole): boolean => step !== undefined && beside.includes(step);

  const served = candidates.find((candidate) => isBeside(candidate[phase]));
  if (served) return `${served[phase]!.label} ${phase}s ${snakeCase(served.name)} instead`;
  if (phase === "update" && takesArray(operation) && isItemRoute(operation)) {
    return "it takes a list of changes, and not the object's fields";
  }
  const owner = candidates.find(({ create }) => isBeside(create));
  if (owner && phase === "delete" && owner.adopts) return `${snakeCase(owner.name)} did not create what it deletes`;
  if (owner && !isItemRoute(operation) && phase !== "read") {
    return `it is about the whole collection, and ${snakeCase(owner.name)} is one object`;
  }
  if (owner) return `${owner.create!.label} writes ${snakeCase(owner.name)} instead`;
  if (phase === "create") return "no resource could be made of its path";
  return `it ${phase}s at a path where no resource has its object`;
}
