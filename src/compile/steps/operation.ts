/** The HTTP side of one step. */
import type { Operation } from "../../model/http.ts";
import type { Context } from "../context.ts";
import { deliveryOf } from "../provider/delivery.ts";
import { securityOf } from "../provider/security.ts";
import type { ExpandedStep } from "./expand.ts";
import { serialisationOf } from "./serialisation.ts";

/** How to call the operation behind `exchange`. */
export function operationOf(context: Context, exchange: ExpandedStep): Operation {
  const { operation } = exchange.use;
  return {
    method: operation.method,
    path: operation.path.split("#")[0],
    ...deliveryOf(context, operation),
    ...serialisationOf(context, exchange),
    ...securityOf(context, operation),
  };
}
