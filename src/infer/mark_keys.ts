/** Marks where the keys that the steps of a candidate send come from. */
import type { Json } from "../base/json.ts";
import type { Annotator, Guess } from "./annotator.ts";
import type { Candidate } from "./candidate.ts";
import { bodyKeys, type ParameterTie, parameterTies } from "./keys.ts";
import { nestedTies } from "./nested.ts";

function parameterFinding(tie: ParameterTie): Guess {
  const subject = `The parameter ${tie.parameter.name}`;
  if ("rename" in tie) {
    return { name: "name-override", value: tie.rename, description: `${subject} is the attribute ${tie.rename}.` };
  }
  const source = typeof tie.match === "object" ? tie.match.path : tie.match;
  return { name: "match", value: tie.match as Json, description: `${subject} is filled from ${source}.` };
}

/** Ties the parameters of `candidate`, and the keys in its bodies, to attributes. */
export function markKeys(annotator: Annotator, candidate: Candidate): void {
  const { context } = annotator;
  const renaming = annotator.chosenBy === "generator-config" ? "on-clash" : "always";
  const ties = candidate.nested ? nestedTies : parameterTies;
  for (const tie of ties(context, candidate, renaming)) {
    annotator.annotateParameter(tie.operation, tie.parameter, parameterFinding(tie));
  }
  for (const { operation, wire, match } of bodyKeys(context, candidate)) {
    const description = `${wire} is filled from ${match}.`;
    annotator.annotate(annotator.propertyKeys(operation.request!, wire), { name: "match", value: match, description });
  }
}
