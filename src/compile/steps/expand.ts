/** Expands the parameters, the request body and the responses of one step. */
import type { Paging } from "../../model/waiting.ts";
import type { Entity, Use } from "../annotations/entities.ts";
import { chooseContent, type Content } from "../content.ts";
import { type Context, holderOf, objectOr } from "../context.ts";
import { withGlobal } from "../provider/globals.ts";
import { placeBody, type Placed } from "../schema/entity_root.ts";
import { attributeName, rootName } from "../schema/names.ts";
import { Expander, type Member } from "../schema/tree.ts";
import { schemaName } from "../schema/variants.ts";
import { pagingOf } from "./paging.ts";
import { type ParameterMember, parameterMember, parameterObjects } from "./parameters.ts";

/** The trees of one step. */
export interface Exchange {
  use: Use;
  parameters: ParameterMember[];
  request?: Placed & Content & { required: boolean };
  /** The successful responses by status. Null stands for one without a body. */
  responses: Record<string, (Placed & Content) | null>;
  paging?: Paging;
}

/** The trees of `use` as a step of `entity`. */
export function readExchange(context: Context, entity: Entity, use: Use): Exchange {
  const { endpoint } = use;
  const input = new Expander(context, "in");
  const parameters = parameterObjects(endpoint).map((source) => withGlobal(context, parameterMember(input, source)));
  const exchange: Exchange = { use, parameters, responses: {} };

  const requestBody = objectOr(endpoint.keywords.requestBody);
  const content = chooseContent(requestBody);
  if (content && !context.get(holderOf(requestBody), "ignore")) {
    const tree = input.expand(context.schema(content.source.schema, holderOf(requestBody).at));
    const required = requestBody.required === true;
    exchange.request = { ...content, ...placeBody(context, tree, entity, "in"), required };
    const { body } = exchange.request;
    // An optional body without fields is sent or not, which takes an attribute to say.
    if (!required && tree.kind === "object" && !tree.node.properties?.length) {
      Object.assign(body, {
        dissolved: false,
        name: rootName(attributeName(schemaName(context, tree.node) ?? "request_body")),
      });
    }
    if (!body.dissolved) body.required = required;
  }

  exchange.paging = pagingOf(context, endpoint, parameters, exchange.request?.body.tree.members ?? []);

  const responses = objectOr(endpoint.keywords.responses);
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
export function inputsOf({ parameters, request }: Exchange): Member[] {
  return request ? [...parameters, request.body] : parameters;
}

/** The bodies that come back. */
export function outputsOf({ responses }: Exchange): (Placed & Content)[] {
  return Object.values(responses).filter((response) => response !== null);
}
