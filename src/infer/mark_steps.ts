/** Marks the operations of a candidate as its steps. */
import type { Json } from "../base/json.ts";
import { snakeCase } from "../compile/wasm.ts";
import type { Annotator, ChosenBy, Guess } from "./annotator.ts";
import { type Candidate, operationsIn, PHASES } from "./candidate.ts";
import type { OperationWithRole } from "./operation.ts";
import { paginationOf } from "./paging.ts";

/** Says that `operation` is a step of `candidate`, as in `Thing#create,update`. */
function stepFinding(candidate: Candidate, operation: OperationWithRole, chosenBy: ChosenBy): Guess {
  const { name, create, plural } = candidate;
  const phases = PHASES.filter((phase) => candidate[phase] === operation);
  const steps = [`${name}#${phases.join(",")}`];
  const kind = create ? "terraform-resource" : "terraform-datasource";
  const value = chosenBy === "generator-config" ? { [kind]: steps } : steps;

  const verbs = plural ? "lists" : phases.map((phase) => `${phase}s`).join(" and ");
  const subject = `the ${create ? "resource" : "data source"} ${snakeCase(name)}`;
  return { name: "entity-operation", value, description: `${verbs[0].toUpperCase()}${verbs.slice(1)} ${subject}.` };
}

/** Says which step of `candidate` each of its operations is, and how its read is paged. */
export function markSteps(annotator: Annotator, candidate: Candidate): void {
  for (const operation of operationsIn(candidate)) {
    annotator.annotateAt(operation.declared.at, stepFinding(candidate, operation, annotator.chosenBy));
  }
  const { read } = candidate;
  if (!read) return;
  const value = paginationOf(annotator.context, read) as Json | undefined;
  if (value) annotator.annotateAt(read.declared.at, { name: "pagination", value, description: "Every page is read." });
}
