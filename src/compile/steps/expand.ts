/** Expands the parameters, the request body and the responses of one step. */
import type { Paging } from "../../model/waiting.ts";
import type { DeclaredStep, Entity } from "../annotations/entities.ts";
import { chooseContent, type Content } from "../content.ts";
import { type Context, holderOf, objectOr } from "../context.ts";
import { withGlobal } from "../provider/globals.ts";
import { placeBody, type Placed } from "../schema/entity_root.ts";
import { attributeName, rootName } from "../schema/names.ts";
import { type ParameterMember, parameterMember, parameterObjects } from "../schema/parameters.ts";
import { Expander, type Member } from "../schema/tree.ts";
import { schemaName } from "../schema/variants.ts";
import { pagingOf } from "./paging.ts";

/** The trees of one step. */
export interface ExpandedStep {
  use: DeclaredStep;
  parameters: ParameterMember[];
  request?: Placed & Content & { required: boolean };
  /** The successful responses by status. Null stands for one without a body. */
  responses: Record<string, (Placed & Content) | null>;
  paging?: Paging;
}

/** The trees of `use` as a step of `entity`. */
export function readExchange(context: Context, entity: Entity, use: DeclaredStep): ExpandedStep {
  const { operation } = use;
  const input = new Expander(context, "in");
  const parameters = parameterObjects(operation).map((source) => withGlobal(context, parameterMember(input, source)));
  const exchange: ExpandedStep = { use, parameters, responses: {} };

  const requestBody = objectOr(operation.keywords.requestBody);
  const content = chooseContent(requestBody);
  if (content && !context.get(holderOf(requestBody), "ignore")) {
    const tree = input.expand(context.schema(content.source.schema, holderOf(requestBody).at));
    const required = requestBody.required === true;
    exchange.request = { ...content, ...placeBody(context, tree, entity, "in"), required };
    const { body } = exchange.request;
    // An optional body without fields is sent or not, which takes an attribute to say.
    if (!required && tree.kind === "object" && !tree.node.properties?.length) {
      Object.assign(body, {
        flattened: false,
        name: rootName(attributeName(schemaName(context, tree.node) ?? "request_body")),
      });
    }
    if (!body.flattened) body.required = required;
  }

  exchange.paging = pagingOf(context, operation, parameters, exchange.request?.body.tree.members ?? []);

  const responses = objectOr(operation.keywords.responses);
  const successes = Object.keys(responses).filter((status) => /^2(\d\d|xx)$/i.test(status));
  for (const status of successes.length ? successes : Object.keys(responses).filter((key) => key === "default")) {
    const response = objectOr(responses[status]);
    const content = chooseContent(response);
    const key = status === "default" ? status : status.toUpperCase();
    if (content?.source.schema === undefined) {
      exchange.responses[key] = null;
      continue;
    }
    const tree = new Expander(context, "out").expand(context.schema(content.source.schema, holderOf(response).at));
    exchange.responses[key] = { ...content, ...placeBody(context, tree, entity, "out") };
  }
  return exchange;
}

/** The members that carry values to the API. */
export function inputsOf({ parameters, request }: ExpandedStep): Member[] {
  return request ? [...parameters, request.body] : parameters;
}

/** The bodies that come back. */
export function outputsOf({ responses }: ExpandedStep): (Placed & Content)[] {
  return Object.values(responses).filter((response) => response !== null);
}
