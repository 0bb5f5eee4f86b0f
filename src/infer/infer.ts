/**
 * Finds the resources and data sources of a document that does not name them. Each operation gets a role
 * (`operation.ts`), rules group operations into candidates (`discover.ts`), those get names (`naming.ts`) and
 * annotations (`annotate.ts`), and that is repeated without what the compiler rejects until all compiles (`rounds.ts`).
 * The first edition keeps the first rules, and then gains the resources that only later ones find (`additions.ts`).
 */
import { isJsonObject, type Json, type JsonObject } from "../base/json.ts";
import { PREFIX } from "../compile/annotation_schemas.ts";
import { Context } from "../compile/context.ts";
import type { Project } from "../spec/project.ts";
import { withAdditions } from "./additions.ts";
import { type Candidate, givesDataSource, operationsIn } from "./candidate.ts";
import { discover } from "./discover.ts";
import { Discovery } from "./discovery.ts";
import { editableKeys, overlayOf, withEdits } from "./edits.ts";
import { Failures } from "./failures.ts";
import { withNames } from "./naming.ts";
import { operationsWithRoles, type OperationWithRole } from "./operation.ts";
import { findWhatWorks, type Result, type Task } from "./rounds.ts";
import { type Skipped, SkipReasons } from "./skipped.ts";
import { withCorrections } from "./corrections.ts";
import { whyUnused } from "./unused.ts";
import { withoutXml, xmlTypeOf } from "./xml.ts";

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
  /** A clause for each step of the first edition that takes a list, where later ones have a write of the object. */
  hampered: string[];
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

function skippedOf(context: Context, operation: OperationWithRole, reason: string): Skipped {
  return {
    operation: operation.label,
    reason,
    // Finding a line means scanning the file again, which most callers never need.
    get place() {
      return context.place(operation.declared.at);
    },
  };
}

/** The operations of `project` that are not steps yet, and the task of making entities of them. */
function taskOf(project: Project, reasons: SkipReasons): { task: Task; operations: OperationWithRole[] } {
  const context = new Context(project);
  const free = operationsWithRoles(context).filter(({ declared }) => !context.get(declared, "entity-operation"));
  const operations = withCorrections(context, free);
  const editable: OperationWithRole[] = [];
  for (const operation of operations) {
    if (editableKeys(project, operation.declared.at)) editable.push(operation);
    else reasons.add(operation, "it is in another file, which an overlay cannot change; name it in a --mapping file");
  }
  return { task: { project, context, operations: editable, reasons }, operations };
}

/** What the first edition finds. XML comes last and only adds resources, so the types from before it stay as they are. */
function findInFirstEdition(task: Task): Result {
  if (!task.operations.some(xmlTypeOf)) return withAdditions(task, findWhatWorks(task));
  const earlier = taskOf(withoutXml(task.project), new SkipReasons()).task;
  const released = withAdditions(earlier, findWhatWorks(earlier));
  for (const operation of task.operations) {
    const reason = earlier.reasons.of(earlier.operations.find(({ label }) => label === operation.label) ?? operation);
    if (reason !== undefined) task.reasons.add(operation, reason);
  }
  const annotated = withEdits(task.project, released.edits);
  return { ...withAdditions(task, { ...released, annotated }), hampered: released.hampered };
}

/**
 * Infers the entities of `project`. Each of them compiles. Operations that are already steps stay as they are, and the
 * same project always gives the same overlay.
 */
export function inferOverlay(project: Project): Inferred {
  const reasons = new SkipReasons();
  const { task, operations } = taskOf(project, reasons);
  const { context } = task;
  const found = context.compatibility.revisesInferredEntities ? findWhatWorks(task) : findInFirstEdition(task);
  const { candidates, edits, annotated, discovery, hampered = [] } = found;

  const steps = candidates.flatMap((one) => [...operationsIn(one), one.borrowedRead?.original]);
  const used = new Set(steps.map((operation) => operation?.label));
  const unused = operations.filter(({ label }) => !used.has(label));
  const reasonOf = (operation: OperationWithRole): string =>
    reasons.of(operation) ?? whyUnused(discovery, candidates, operation);
  return {
    overlay: overlayOf(annotated, edits),
    project: annotated,
    resources: candidates.filter(({ create }) => create).map(({ name }) => name),
    dataSources: candidates.filter(givesDataSource).map(({ name }) => name),
    skipped: unused.map((operation) => skippedOf(context, operation, reasonOf(operation))),
    hampered,
  };
}

/** The entities that the rules find and name in a plain document, before any is compiled. Some may not work. */
export function proposedEntities(context: Context): Candidate[] {
  const reasons = new SkipReasons();
  const operations = withCorrections(context, operationsWithRoles(context));
  const { revisesInferredEntities } = context.compatibility;
  const discovery = new Discovery(context, operations, new Failures(reasons), revisesInferredEntities);
  return withNames(context, discover(discovery, reasons), []);
}
