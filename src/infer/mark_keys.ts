/** Marks where the keys that the steps of a candidate send come from. */
import type { Annotator } from "./annotator.ts";
import type { Candidate } from "./candidate.ts";
import { bodyKeys, parameterTies } from "./keys.ts";
import { goesByName, markNames } from "./mark_names.ts";
import { nestedTies } from "./nested.ts";

/** Ties the parameters of `candidate`, and the keys in its bodies, to attributes. */
export function markKeys(annotator: Annotator, candidate: Candidate): void {
  const { context } = annotator;
  markNames(annotator, candidate);
  if (goesByName(annotator, candidate)) return;
  const renaming = annotator.chosenBy === "generator-config" ? "on-clash" : "always";
  const ties = candidate.nested ? nestedTies : parameterTies;
  for (const { operation, parameter, guess } of ties(context, candidate, renaming)) {
    annotator.annotateParameter(operation, parameter, guess);
  }
  for (const { operation, wire, guess } of bodyKeys(context, candidate)) {
    annotator.annotate(annotator.propertyKeys(operation.request!, wire), guess);
  }
}
