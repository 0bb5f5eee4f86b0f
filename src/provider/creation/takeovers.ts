/**
 * The objects that creates have taken over during this run of Terraform. With `create_before_destroy`, or after a
 * resource is renamed, the instance that held one before is destroyed next, which would delete the new one's object.
 */
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Resource } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";
import { memberAt, type Value, type ValueObject } from "../../model/value.ts";
import { settingsIn } from "../steps/call_values.ts";

/** One instance of a resource. */
export interface Holder {
  typeName: string;
  resource: Resource;
  state: Value;
}

/** By the provider's settings. Terraform configures the provider anew for each run, so they stand for one run. */
const takenOver = new WeakMap<ValueObject, Set<string>>();

/** What a destroy gives in place of deleting an object that was taken over. */
export const SPARED: Diagnostic = {
  severity: "warning",
  summary: "The remote object remains",
  detail: "Another instance took the object over earlier in this apply, as a replacement with create_before_destroy " +
    "does when it keeps its key. Terraform forgets the old instance, and deletes nothing.",
};

function addressOf({ typeName, resource, state }: Holder): string {
  // A list is read without the key of its item, which the create then has.
  const parameters = inputFields(resource.create[0]).filter(({ field }) => field.in && field.required);
  const keys = [...resource.keys, ...parameters].map(({ path }) => memberAt(state, path));
  return JSON.stringify([typeName, settingsIn(resource.type, state), keys]);
}

/** Records that `holder` has taken over an object that existed. */
export function recordTakeover(settings: ValueObject, holder: Holder): void {
  const addresses = takenOver.get(settings) ?? new Set();
  takenOver.set(settings, addresses.add(addressOf(holder)));
}

/** Whether the object of `holder`, which is to be destroyed, belongs to a newer instance by now. */
export function wasTakenOver(settings: ValueObject, holder: Holder): boolean {
  // Without a delete step there is nothing to spare it from.
  if (holder.resource.delete.length === 0) return false;
  return takenOver.get(settings)?.has(addressOf(holder)) ?? false;
}
