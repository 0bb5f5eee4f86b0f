/** The HTTP side of one step. */
import type { Operation } from "../../model/http.ts";
import type { Context } from "../context.ts";
import { securityOf } from "../provider/security.ts";
import { deliveryOf } from "./delivery.ts";
import type { Exchange } from "./expand.ts";
import { serialisationOf } from "./serialisation.ts";

/** How to call the operation behind `exchange`. */
export function operationOf(context: Context, exchange: Exchange): Operation {
  const { endpoint } = exchange.use;
  return {
    method: endpoint.method,
    path: endpoint.path.split("#")[0],
    ...deliveryOf(context, endpoint),
    ...serialisationOf(context, exchange),
    ...securityOf(context, endpoint),
  };
}
