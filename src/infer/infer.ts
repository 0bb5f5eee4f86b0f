/**
 * Finds the resources and data sources of a document that does not name them. Each operation gets a role
 * (`operation.ts`), rules group operations into candidates (`discover.ts`), those get names (`naming.ts`) and
 * annotations (`annotate.ts`), and what the compiler then rejects (`verify.ts`) is cut down until all of it compiles.
 */
import { isJsonObject, type Json, type JsonObject } from "../base/json.ts";
import { PREFIX } from "../compile/annotation_schemas.ts";
import { entities } from "../compile/annotations/entities.ts";
import { Context, type EntityError } from "../compile/context.ts";
import type { Project } from "../spec/project.ts";
import { annotate } from "./annotate.ts";
import { type Candidate, operationsIn } from "./candidate.ts";
import { discover } from "./discover.ts";
import { type Edit, editableKeys, overlayOf, withEdits } from "./edits.ts";
import { withNames } from "./naming.ts";
import { operationsWithRoles, type OperationWithRole } from "./operation.ts";
import { type Skipped, SkipReasons } from "./skipped.ts";
import { faultsOf } from "./verify.ts";

export type { Skipped };

/** What inference found. */
export interface Inferred {
  /** An Overlay document that adds the annotations. */
  overlay: JsonObject;
  /** The project with that overlay applied. */
  project: Project;
  /** The names of the entities. */
  resources: string[];
  dataSources: string[];
  /** Each operation that is not a step of any of them, in document order. */
  skipped: Skipped[];
}

function holdsAnnotation(value: Json): boolean {
  if (Array.isArray(value)) return value.some(holdsAnnotation);
  if (!isJsonObject(value)) return false;
  return Object.keys(value).some((key) => key.startsWith(PREFIX) || holdsAnnotation(value[key]));
}

/** Whether any document of `project` has an annotation. */
export function isAnnotated(project: Project): boolean {
  return Object.values(project.documents).some(holdsAnnotation);
}

/** What is left of `candidate` after `fault`: a resource without its update, a data source, or nothing. */
function cutDown(candidate: Candidate, fault: EntityError, reasons: SkipReasons): Candidate | undefined {
  const { name, create, read, update } = candidate;
  const hasSeparateUpdate = update !== undefined && update !== create;
  if (hasSeparateUpdate && fault.unsuppliedPhase === "update") {
    reasons.add(update, `${fault.message}, so every change replaces ${name}`);
    return { ...candidate, update: undefined };
  }
  for (const operation of operationsIn(candidate)) reasons.add(operation, `${name} would not work: ${fault.message}`);
  if (create && read) return { name, read };
  return undefined;
}

/** Annotates `candidates`, and cuts down those that do not compile. Each round removes a step, so the rounds end. */
function annotateWhatWorks(
  project: Project,
  context: Context,
  candidates: Candidate[],
  reasons: SkipReasons,
): { working: Candidate[]; edits: Edit[]; annotated: Project } {
  const edits = annotate(project, context, candidates, "discovery");
  const annotated = withEdits(project, edits);
  const faults = faultsOf(annotated);
  if (!candidates.some(({ name }) => faults.has(name))) return { working: candidates, edits, annotated };

  const remaining: Candidate[] = [];
  for (const candidate of candidates) {
    const fault = faults.get(candidate.name);
    const left = fault ? cutDown(candidate, fault, reasons) : candidate;
    if (left) remaining.push(left);
  }
  return annotateWhatWorks(project, context, remaining, reasons);
}

function skippedOf(context: Context, operation: OperationWithRole, reasons: SkipReasons): Skipped {
  return {
    operation: operation.label,
    reason: reasons.of(operation),
    // Finding a line means scanning the file again, which most callers never need.
    get place() {
      return context.place(operation.declared.at);
    },
  };
}

/**
 * Infers the entities of `project`. Each of them compiles. Operations that are already steps stay as they are, and the
 * same project always gives the same overlay.
 */
export function inferOverlay(project: Project): Inferred {
  const context = new Context(project);
  const reasons = new SkipReasons();
  const operations = operationsWithRoles(context).filter(({ declared }) => !context.get(declared, "entity-operation"));
  const editable: OperationWithRole[] = [];
  for (const operation of operations) {
    if (editableKeys(project, operation.declared.at)) editable.push(operation);
    else reasons.add(operation, "it is in another file, which an overlay cannot change; name it in a --mapping file");
  }

  const discovered = discover(context, editable, reasons);
  const candidates = withNames(context, discovered, entities(context).map(({ name }) => name));
  const { working, edits, annotated } = annotateWhatWorks(project, context, candidates, reasons);

  const used = new Set(working.flatMap(operationsIn));
  const unused = operations.filter((operation) => !used.has(operation));
  return {
    overlay: overlayOf(project, edits),
    project: annotated,
    resources: working.filter(({ create }) => create).map(({ name }) => name),
    dataSources: working.filter(({ read }) => read).map(({ name }) => name),
    skipped: unused.map((operation) => skippedOf(context, operation, reasons)),
  };
}
