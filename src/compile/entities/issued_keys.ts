/** The keys that the API issues although no response declares them. The runtime looks for each after a create. */
import type { Occurrence } from "../attributes/occurrences.ts";
import type { Context } from "../context.ts";
import type { ExpandedStep } from "../steps/expand.ts";

/** For each parameter that is marked as `issued`, an occurrence as if the create, the first of `steps`, returned it. */
export function issuedKeys(context: Context, steps: ExpandedStep[]): Occurrence[] {
  const later = steps.filter(({ phase }) => phase !== "create");
  const marked = later.flatMap(({ parameters }) => parameters).filter(({ holder }) => context.get(holder, "issued"));
  const withAttribute = marked.filter(({ match, dropped }) => !match && !dropped);
  return withAttribute.map((parameter) => ({ step: steps[0], direction: "out", member: { ...parameter } }));
}
