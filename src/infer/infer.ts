/** Finds the resources and data sources of a document that does not name them. */
import { isJsonObject, type Json, type JsonObject } from "../base/json.ts";
import { PREFIX } from "../compile/annotation_schemas.ts";
import { entities } from "../compile/annotations/entities.ts";
import { Context, type EntityError } from "../compile/context.ts";
import type { Project } from "../spec/project.ts";
import { annotate } from "./annotate.ts";
import { discover } from "./discover.ts";
import { type Edit, overlayOf, reachable, withEdits } from "./edits.ts";
import { nameAll } from "./naming.ts";
import { type Call, callsOf, type Candidate, type Skip, type Skipped, survey } from "./survey.ts";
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

/** Whether any document of `project` has an annotation. */
export function isAnnotated(project: Project): boolean {
  const has = (value: Json): boolean =>
    Array.isArray(value)
      ? value.some(has)
      : isJsonObject(value) && Object.keys(value).some((key) => key.startsWith(PREFIX) || has(value[key]));
  return Object.values(project.documents).some(has);
}

/** What is left of `candidate` after `fault`: a resource without its update, a data source, or nothing. */
function repair(candidate: Candidate, fault: EntityError, skip: Skip): Candidate[] {
  const { name, create, read, update } = candidate;
  if (update && update !== create && fault.unsuppliedPhase === "update") {
    skip(update, `${fault.message}, so every change replaces ${name}`);
    return [{ ...candidate, update: undefined }];
  }
  for (const call of callsOf(candidate)) skip(call, `${name} would not work: ${fault.message}`);
  return create && read ? [{ name, read }] : [];
}

function unusedReason({ role }: Call): string {
  if (role === "other") return "it neither creates, reads, updates nor deletes";
  return role === "delete" ? "nothing creates what it deletes" : "another operation does its job";
}

/**
 * Infers the entities of `project`. Each of them compiles. Operations that are already steps stay as they are, and the
 * same project always gives the same overlay.
 */
export function inferOverlay(project: Project): Inferred {
  const context = new Context(project);
  const reasons = new Map<Call, string>();
  const skip: Skip = (call, reason) => void (reasons.has(call) || reasons.set(call, reason));
  const calls = survey(context).filter(({ operation }) => !context.get(operation, "entity-operation"));
  const usable = calls.filter((call) =>
    reachable(project, call.operation.at) ??
      skip(call, "it is in another file, which an overlay cannot change; name it in a --mapping file")
  );
  let candidates = discover(context, usable, skip);
  nameAll(candidates, entities(context).map(({ name }) => name));

  let edits: Edit[], annotated: Project, faults: Map<string, EntityError>;
  do {
    edits = annotate(project, context, candidates, false);
    annotated = withEdits(project, edits);
    const found = faultsOf(annotated);
    faults = new Map(candidates.flatMap(({ name }) => found.has(name) ? [[name, found.get(name)!]] : []));
    candidates = candidates.flatMap((one) => faults.has(one.name) ? repair(one, faults.get(one.name)!, skip) : [one]);
  } while (faults.size);

  const used = new Set(candidates.flatMap(callsOf));
  return {
    overlay: overlayOf(project, edits),
    project: annotated,
    resources: candidates.filter(({ create }) => create).map(({ name }) => name),
    dataSources: candidates.filter(({ read }) => read).map(({ name }) => name),
    skipped: calls.filter((call) => !used.has(call)).map((call) => ({
      operation: call.label,
      reason: reasons.get(call) ?? unusedReason(call),
      get place() {
        return context.place(call.operation.at);
      },
    })),
  };
}
