/** The HTTP side of one step. */
import type { Operation } from "../../model/http.ts";
import { withoutFragment } from "../../spec/url.ts";
import type { Context } from "../context.ts";
import { deliveryOf } from "../provider/delivery.ts";
import { securityOf } from "../provider/security.ts";
import type { ExpandedStep } from "./expand.ts";
import { serialisationOf } from "./serialisation.ts";

/** How to call the operation behind `step`. */
export function operationOf(context: Context, step: ExpandedStep): Operation {
  const { operation } = step;
  return {
    method: operation.method,
    // Documents add a `#fragment` to describe one operation twice; it is not requested.
    path: withoutFragment(operation.path),
    ...deliveryOf(context, operation),
    ...serialisationOf(context, step),
    ...securityOf(context, operation),
  };
}
