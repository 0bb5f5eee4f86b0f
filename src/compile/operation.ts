/** The HTTP side of one step. */
import type { Operation } from "../model/http.ts";
import type { Context } from "./context.ts";
import { type Exchange, outputsOf } from "./exchange.ts";
import { requirementsOf } from "./security.ts";

/** How to call the operation behind `exchange`. */
export function operationOf(context: Context, exchange: Exchange): Operation {
  const { endpoint } = exchange.use;
  return {
    method: endpoint.method,
    path: endpoint.path.split("#")[0],
    parameters: exchange.parameters.map((parameter) => ({
      name: parameter.wire,
      in: parameter.in,
      setting: parameter.dropped ? parameter.global : undefined,
    })),
    mediaType: exchange.request?.mediaType,
    accept: outputsOf(exchange)[0]?.mediaType,
    security: requirementsOf(endpoint.keywords.security ?? context.graph.document.security),
  };
}
