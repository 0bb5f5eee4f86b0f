/** Writes out the annotations that make candidates entities. */
import type { Context } from "../compile/context.ts";
import type { SchemaNode } from "../compile/graph.ts";
import type { Project } from "../spec/project.ts";
import { Annotator, type ChosenBy } from "./annotator.ts";
import type { Candidate } from "./candidate.ts";
import type { Edit } from "./edits.ts";
import { markKeys } from "./mark_keys.ts";
import { markObjects } from "./mark_objects.ts";
import { markSteps } from "./mark_steps.ts";
import { markSecrets } from "./secrets.ts";

/** The edits that annotate `candidates` in the main document of `project`, whose context is `context`. */
export function annotate(project: Project, context: Context, candidates: Candidate[], chosenBy: ChosenBy): Edit[] {
  const annotator = new Annotator(project, context, chosenBy);
  const searchedForSecrets = new Set<SchemaNode>();
  for (const candidate of candidates) {
    markSteps(annotator, candidate);
    markKeys(annotator, candidate);
    markObjects(annotator, candidate);
    markSecrets(annotator, candidate, searchedForSecrets);
  }
  return annotator.list.edits;
}
