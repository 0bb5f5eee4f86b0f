/** The operations of a document, with what inference asks of each. */
import type { JsonObject } from "../base/json.ts";
import { type OperationObject, operationsOf } from "../compile/annotations/entities.ts";
import { chooseContent } from "../compile/content.ts";
import { type Context, EntityError, objectOr, textOr } from "../compile/context.ts";
import type { SchemaNode } from "../compile/graph.ts";
import { parameterObjects } from "../compile/schema/parameters.ts";
import type { Place } from "../model/diagnostic.ts";
import { type Route, routeOf } from "./route.ts";

/** An operation. */
export interface Call extends Route {
  operation: OperationObject;
  /** As in `GET /things`. */
  label: string;
  parameters: JsonObject[];
  request?: SchemaNode;
  /** The JSON body of its first successful response that has one. */
  response?: SchemaNode;
}

/** An entity to be: a resource when it has a create step, else a data source. */
export interface Candidate {
  name: string;
  create?: Call;
  read?: Call;
  update?: Call;
  delete?: Call;
  /** It is a data source for a whole list. */
  plural?: boolean;
}

/** An operation that inference leaves out. */
export interface Skipped {
  /** As in `POST /things`. */
  operation: string;
  /** A clause without a full stop. */
  reason: string;
  place: Place;
}

/** Records why a call is left out. The first reason counts. */
export type Skip = (call: Call, reason: string) => void;

/** The steps of an entity, in order. */
export const PHASES = ["create", "read", "update", "delete"] as const;

/** The calls of `candidate`. */
export function callsOf(candidate: Candidate): Call[] {
  return [...new Set(PHASES.flatMap((phase) => candidate[phase] ?? []))];
}

/** `operation` as a call. One whose parameters are malformed has none; the compiler reports it later. */
export function callOf(context: Context, operation: OperationObject): Call {
  const { method, path, keywords } = operation;
  const schemaOf = (owner: JsonObject, wanted: RegExp): SchemaNode | undefined => {
    const content = chooseContent(owner);
    const schema = content && wanted.test(content.mediaType) ? content.source.schema : undefined;
    return typeof schema === "number" ? context.graph.nodes[schema] : undefined;
  };
  const responses = objectOr(keywords.responses);
  const successes = Object.keys(responses).filter((status) => status.startsWith("2"));
  let parameters: JsonObject[] = [];
  try {
    parameters = parameterObjects(operation);
  } catch (error) {
    if (!(error instanceof EntityError)) throw error;
  }
  return {
    ...routeOf(method, path, textOr(keywords.operationId) ?? ""),
    operation,
    label: `${method} ${path}`,
    parameters,
    request: schemaOf(objectOr(keywords.requestBody), /./),
    response: (successes.length ? successes : ["default"])
      .map((status) => schemaOf(objectOr(responses[status]), /json|\*/i)).find(Boolean),
  };
}

/** Every operation that is not ignored. */
export function survey(context: Context): Call[] {
  return operationsOf(context).map((operation) => callOf(context, operation));
}
