/** Writes out the annotations that make candidates entities. */
import type { Context } from "../compile/context.ts";
import type { SchemaNode } from "../compile/graph.ts";
import type { Project } from "../spec/project.ts";
import { Annotator, type ChosenBy } from "./annotator.ts";
import { borrowsList, type Candidate } from "./candidate.ts";
import { forOneItem } from "./coverage.ts";
import type { Edit } from "./edits.ts";
import { markKeys } from "./mark_keys.ts";
import { markObjects } from "./mark_objects.ts";
import { markSteps } from "./mark_steps.ts";
import { markSecrets } from "./secrets.ts";
import { cancelInheritedGuesses } from "./shared_parameters.ts";

/** `candidate` as it would be if its create took one object, and no array of them. */
function withCreateOfOne(context: Context, candidate: Candidate): Candidate {
  const { create, createsInArray } = candidate;
  return create && createsInArray ? { ...candidate, create: forOneItem(context, create) } : candidate;
}

/** Marks the object of `candidate` in the envelopes and arrays that hold it. */
function markBodies(annotator: Annotator, candidate: Candidate): void {
  const { name, create, createsInArray } = candidate;
  // The copy of a list has its items marked already.
  markObjects(annotator, borrowsList(candidate) ? { ...candidate, read: undefined } : candidate);
  if (!createsInArray) return;
  const description = `This is one ${name}, in the array of its create.`;
  for (const item of [create?.request, create?.response]) {
    if (item) annotator.annotateAt(item.at, { name: "entity", value: [name], description });
  }
}

/** The edits that annotate `candidates` in the main document of `project`, whose context is `context`. */
export function annotate(project: Project, context: Context, candidates: Candidate[], chosenBy: ChosenBy): Edit[] {
  const annotator = new Annotator(project, context, chosenBy);
  const searchedForSecrets = new Set<SchemaNode>();
  for (const candidate of candidates) {
    markSteps(annotator, candidate);
    const ofOneObject = withCreateOfOne(context, candidate);
    markKeys(annotator, ofOneObject);
    markBodies(annotator, ofOneObject);
    markSecrets(annotator, candidate, searchedForSecrets);
  }
  cancelInheritedGuesses(annotator);
  return annotator.list.edits;
}
