/** The status by which a server says that an object is gone. A wrong one would drop live objects from state. */
import { canonicalJson } from "../../base/json.ts";
import type { Resource } from "../../model/model.ts";
import type { Exchange, Symptom } from "../test/symptom.ts";
import { annotation, type Remedies } from "./cure.ts";
import { isCallOf, isSuccess } from "./values.ts";

/** These are about the caller or the moment, and not about the object. */
export const PASSING_STATUSES = [401, 407, 408, 425, 429, 502, 503, 504];

/** Whether a read of an object that was not deleted got the status of `gone` too. */
function isGivenToLiveObject(gone: Exchange, calls: Exchange[], resource: Resource): boolean {
  const addressOf = ({ parameters }: Exchange): string => canonicalJson(parameters);
  const isDelete = (call: Exchange): boolean => isSuccess(call) && resource.delete.some((one) => isCallOf(one, call));
  const deletion = calls.findIndex(isDelete);
  return calls.some((call, index) => {
    if (call.status !== gone.status || call.method !== gone.method || call.path !== gone.path) return false;
    if (index < deletion) return true;
    const deleted = [gone, ...calls.slice(0, index).filter(isDelete)].map(addressOf);
    return !deleted.includes(addressOf(call));
  });
}

/** The remedy for a `missing code` symptom. */
export function missingCodes({ exchanges }: Symptom, resource: Resource): Remedies {
  const gone = exchanges.at(-1);
  if (!gone) return "No exchange shows the status.";
  const { status } = gone;
  if (status >= 500) return `A server that is down answers ${status} too, and every object would then leave state.`;
  if (status < 400 || PASSING_STATUSES.includes(status)) return `The status ${status} says nothing of the object.`;
  if (isGivenToLiveObject(gone, exchanges, resource)) return `A live object got the status ${status} too.`;
  if (resource.listedMissingCodes?.includes(status)) return `The status ${status} is a missing code already.`;
  return [{
    name: "missing code",
    effect: `the status ${status} means that the object is gone`,
    changes: [{ on: "operation", phase: "read", keywords: annotation("entity-missing-codes", [status]) }],
  }];
}
