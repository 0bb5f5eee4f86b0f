/**
 * An address that passes from one instance to another during a run of Terraform: in a replacement, or after a resource
 * is renamed. The old instance may be destroyed before, during or after the create, and must not take the new object.
 */
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Resource } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";
import { memberAt, type Value, type ValueObject } from "../../model/value.ts";
import { deleteResource } from "../lifecycle/delete.ts";
import { settingsIn } from "../steps/call_values.ts";
import { type InstanceInputs, type PhaseResult, withoutObject } from "../steps/phase.ts";

/** Which resource of which provider an instance belongs to. */
export interface Owner {
  /** The resource's type in Terraform. */
  typeName: string;
  /** The provider's configuration. */
  settings: ValueObject;
}

/** What this run has done at one address. */
export class Address {
  last: "taken over" | "deleted" | undefined;
  #turn: Promise<unknown> = Promise.resolve();

  /** Runs `work` once the creates and deletes that came before it have ended. */
  inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#turn.then(work, work);
    this.#turn = result;
    return result;
  }
}

/** By the provider's settings. Terraform configures the provider anew for each run, so they stand for one run. */
const runs = new WeakMap<ValueObject, Map<string, Address>>();

const SPARED: Diagnostic = {
  severity: "warning",
  summary: "The remote object remains",
  detail: "Another instance took the object over earlier in this apply, as a replacement with create_before_destroy " +
    "does when it keeps its key. Terraform forgets the old instance, and deletes nothing.",
};

/** The address of the object in `state`. */
export function addressOf(resource: Resource, { typeName, settings }: Owner, state: Value): Address {
  // A list is read without the key of its item, which the create then has.
  const parameters = inputFields(resource.create[0]).filter(({ field }) => field.in && field.required);
  const keys = [...resource.keys, ...parameters].map(({ path }) => memberAt(state, path));
  const name = JSON.stringify([typeName, settingsIn(resource.type, state), keys]);
  const addresses = runs.get(settings) ?? new Map<string, Address>();
  const address = addresses.get(name) ?? new Address();
  runs.set(settings, addresses.set(name, address));
  return address;
}

/** Deletes the object of an instance, unless it belongs to a newer one by now. */
export function destroy(resource: Resource, inputs: InstanceInputs & Owner): Promise<PhaseResult> {
  // Only a create that can overwrite shares its address, and only a delete step can harm it.
  if (!resource.ifExists || resource.delete.length === 0) return deleteResource(resource, inputs);
  const address = addressOf(resource, inputs, inputs.prior);
  return address.inTurn(async () => {
    if (address.last === "taken over") return withoutObject(SPARED);
    const result = await deleteResource(resource, inputs);
    if (result.state === null) address.last = "deleted";
    return result;
  });
}
