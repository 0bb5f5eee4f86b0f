/** Deferral: a client that allows it is told to put a request off until a later plan. */
import { type ClientCapabilities, Deferred_Reason } from "../../../proto/gen/tfplugin6_pb.ts";
import type { Deferrable, Deferral } from "../../model/contract.ts";

/** What the client allows for one request. */
export function deferrable(request: { clientCapabilities?: ClientCapabilities }): Deferrable {
  return { deferralAllowed: request.clientCapabilities?.deferralAllowed ?? false };
}

/** The `deferred` field of the response for `result`. */
export function wireDeferred({ deferred }: Deferral): { reason: Deferred_Reason } | undefined {
  return deferred ? { reason: Deferred_Reason.PROVIDER_CONFIG_UNKNOWN } : undefined;
}
