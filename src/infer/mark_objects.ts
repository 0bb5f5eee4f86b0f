/** Marks the object of a candidate in each body that has an envelope around it. */
import type { Context } from "../compile/context.ts";
import type { SchemaNode } from "../compile/graph.ts";
import type { Annotator } from "./annotator.ts";
import { type Candidate, operationsIn } from "./candidate.ts";
import { requestObject, responseList, responseObject, unwrap } from "./envelope.ts";
import type { OperationWithRole } from "./operation.ts";

/** A body, and the schema of the entity's object in it. The two are the same when there is no envelope. */
interface Body {
  body: SchemaNode;
  object: SchemaNode;
}

/** The items of the list that `read` returns, when the resource is read as one of them. */
function listedObject(
  context: Context,
  { create, nested }: Candidate,
  read: OperationWithRole,
): SchemaNode | undefined {
  if (!create || read.segments.length !== create.segments.length) return undefined;
  const items = responseList(context, read)?.items;
  const made = responseObject(context, create) ?? (nested ? requestObject(context, create) : undefined);
  return items === made ? items : undefined;
}

function bodiesOf(context: Context, candidate: Candidate): Body[] {
  const bodies: Body[] = [];
  for (const operation of operationsIn(candidate)) {
    for (const body of [operation.request, operation.response]) {
      if (!body) continue;
      const isReadResponse = operation === candidate.read && body === operation.response;
      const listed = isReadResponse ? listedObject(context, candidate, operation) : undefined;
      bodies.push({ body, object: listed ?? unwrap(context, operation, body) });
    }
  }
  return bodies;
}

/** Marks the object in every body when any has an envelope, so that no nested use of its schema is taken for it. */
export function markObjects(annotator: Annotator, candidate: Candidate): void {
  // The data source of a list is the whole response.
  if (candidate.plural) return;
  const bodies = bodiesOf(annotator.context, candidate);
  if (bodies.every(({ body, object }) => body === object)) return;
  const description = `This is the ${candidate.name} itself, without an envelope.`;
  for (const { object } of bodies) {
    annotator.annotateAt(object.at, { name: "entity", value: [candidate.name], description });
  }
}
