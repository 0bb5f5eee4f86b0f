/** Annotations that speak of a whole entity, such as its description. */
import type { Annotation, AnnotationName } from "../annotation_schemas.ts";
import type { Context } from "../context.ts";
import type { SchemaNode } from "../graph.ts";
import { asDocumented, type ExpandedStep, responseBodies } from "../steps/expand.ts";

/** The schemas that stand for the entity in the request and the responses of `step`. */
function entitySchemas(step: ExpandedStep): SchemaNode[] {
  const responses = responseBodies(asDocumented(step));
  const bodies = step.request ? [step.request, ...responses] : responses;
  return bodies.map(({ entityTree }) => entityTree.node);
}

/** The first value of an annotation that stands beside the entity's mark, or else on one of its operations. */
export function entityAnnotation<Name extends AnnotationName>(
  context: Context,
  steps: ExpandedStep[],
  name: Name,
): Annotation<Name> | undefined {
  const holders = [...steps.flatMap(entitySchemas), ...steps.map(({ operation }) => operation)];
  for (const holder of holders) {
    const value = context.get(holder, name);
    if (value !== undefined) return value;
  }
  return undefined;
}
