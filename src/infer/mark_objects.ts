/** Marks the object of a candidate in each body that has an envelope around it. */
import pluralize from "pluralize";
import type { Context } from "../compile/context.ts";
import type { SchemaNode } from "../compile/graph.ts";
import { snakeCase } from "../compile/wasm.ts";
import { isWrapperName } from "../model/envelope.ts";
import type { Annotator, Guess } from "./annotator.ts";
import { type Candidate, operationsIn } from "./candidate.ts";
import { requestObject, responseList, responseObject, unwrap } from "./envelope.ts";
import type { OperationWithRole } from "./operation.ts";
import { itemsOf, propertiesOf } from "./properties.ts";
import { nounOf } from "./route.ts";

/** A body, and the schema of the entity's object in it. The two are the same when there is no envelope. */
interface Body {
  operation: OperationWithRole;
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
      bodies.push({ operation, body, object: listed ?? unwrap(context, operation, body) });
    }
  }
  return bodies;
}

/** Why `object` is taken for the entity, and what speaks against that. */
function explain(context: Context, name: string, { operation, body, object }: Body): Omit<Guess, "name" | "value"> {
  const subject = `This is the ${name} itself`;
  if (body === object) return { description: `${subject}, which other bodies have in an envelope.` };
  const side = body === operation.request ? "request" : "response";
  const fields = propertiesOf(context, body);
  const holder = fields.find(({ node }) => node === object || itemsOf(context, node) === object);
  if (!holder) return { description: `${subject}: the ${side} of ${operation.label} only wraps it.` };

  const description = `${subject}: the ${side} of ${operation.label} wraps it in ${holder.wire}.`;
  const isNamedForIt = isWrapperName(holder.name) || [nounOf(operation), snakeCase(name)]
    .some((noun) => noun.includes(pluralize.singular(holder.name)) || holder.name.includes(noun));
  if (isNamedForIt) return { description };
  return { description, doubt: `${holder.wire} is not named as envelopes are. Check that it is not just one field.` };
}

/** Marks the object in every body when any has an envelope, so that no nested use of its schema is taken for it. */
export function markObjects(annotator: Annotator, candidate: Candidate): void {
  // The data source of a list is the whole response.
  if (candidate.plural) return;
  const bodies = bodiesOf(annotator.context, candidate);
  if (bodies.every(({ body, object }) => body === object)) return;
  for (const [object, uses] of Map.groupBy(bodies, ({ object }) => object)) {
    const telling = uses.find(({ body }) => body !== object) ?? uses[0];
    const explanation = explain(annotator.context, candidate.name, telling);
    annotator.annotateAt(object.at, { name: "entity", value: [candidate.name], ...explanation });
  }
}
