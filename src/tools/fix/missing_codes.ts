/** The status by which a server says that an object is gone. A wrong one would drop live objects from state. */
import type { Resource } from "../../model/model.ts";
import type { Exchange, Symptom } from "../test/symptom.ts";
import { annotation, type Remedies } from "./cure.ts";
import { isCallOf, isSuccess, textOf } from "./values.ts";

/** These are about the caller or the moment, and not about the object. */
export const PASSING_STATUSES = [401, 407, 408, 425, 429, 502, 503, 504];

/** Whether the two calls agree in every parameter that both have. */
function isOfSameObject(one: Exchange, other: Exchange): boolean {
  const shared = Object.keys(one.parameters).filter((name) => Object.hasOwn(other.parameters, name));
  return shared.every((name) => textOf(one.parameters[name]) === textOf(other.parameters[name]));
}

/** Whether a read of an object that was not deleted got the status of `gone`. */
function isGivenToLiveObject(gone: Exchange, calls: Exchange[], resource: Resource): boolean {
  const isDelete = (call: Exchange): boolean => isSuccess(call) && resource.delete.some((one) => isCallOf(one, call));
  return calls.some((call, index) => {
    if (call.status !== gone.status || call.method !== gone.method || call.path !== gone.path) return false;
    return !calls.slice(0, index).some((earlier) => isDelete(earlier) && isOfSameObject(earlier, call));
  });
}

/** The remedy for a `missing code` symptom. */
export function missingCodes({ exchanges }: Symptom, resource: Resource): Remedies {
  const gone = exchanges.at(-1);
  if (!gone) return "No exchange shows the status.";
  const { status } = gone;
  if (status >= 500) return `A server that is down answers ${status} too, and every object would then leave state.`;
  if (status < 400 || PASSING_STATUSES.includes(status)) return `The status ${status} says nothing of the object.`;
  if (!resource.read.some((step) => isCallOf(step, gone))) return "The call that failed is no read of the object.";
  if (isGivenToLiveObject(gone, exchanges, resource)) return `A live object got the status ${status} too.`;
  if (resource.listedMissingCodes?.includes(status)) return `The status ${status} is a missing code already.`;
  return [{
    name: "missing code",
    effect: `the status ${status} means that the object is gone`,
    changes: [{ on: "operation", phase: "read", keywords: annotation("entity-missing-codes", [status]) }],
  }];
}
