/** Finds the objects of a resource for `terraform query`. */
import type { Listed, Outcome } from "../../model/contract.ts";
import { type Diagnostic, hasErrors } from "../../model/diagnostic.ts";
import { identityParts } from "../../model/identity.ts";
import type { List, Resource } from "../../model/model.ts";
import { member, memberAt, type Value, withMember } from "../../model/value.ts";
import { identityOf, importId, scalarText } from "../state/identity.ts";
import { failure } from "../steps/diagnostics.ts";
import type { ConfigInputs } from "../steps/phase.ts";
import { StepRunner } from "../steps/runner.ts";
import { isSoftDeleted } from "./soft_delete.ts";

/** What one query asks for. */
export interface ListInputs extends ConfigInputs {
  /** The most objects to give. */
  limit: number;
  /** Imports and reads an object, when Terraform wants its state. The items of a list often say less than a read. */
  readObject?(importId: string): Promise<Outcome & { state: Value }>;
}

/** The items of every page, each as a part of the resource's state that has all the keys which can be told. */
async function fetchItems(resource: Resource, list: List, runner: StepRunner, settings: Value): Promise<Value[]> {
  const parentKeys = new Map<string, Value>(
    list.parents.map(([key, attribute]) => [key, member(runner.working.state, attribute)]),
  );
  let items: Value[] = [];
  runner.receive(list.step, await runner.query(list.step), {
    partial: false,
    pick(all) {
      items = all as Value[];
      return undefined;
    },
  });

  const parts = identityParts(resource);
  return items.map((item) => {
    let state = item;
    for (const { key, global } of parts) {
      const inherited = global ? member(settings, global) : null;
      const value: Value = parentKeys.get(key.name) ?? memberAt(item, key.path) ?? inherited;
      state = withMember(state, key.path, value);
    }
    return state;
  });
}

/** Reports the items that lack a key. It is an error when that leaves none. */
function unidentifiedDiagnostics(resource: Resource, counts: { all: number; identified: number }): Diagnostic[] {
  const { all, identified } = counts;
  if (identified === all) return [];
  const keys = resource.keys.map(({ name }) => name).join(" or ");
  return [{
    severity: identified > 0 ? "warning" : "error",
    summary: "Some listed objects cannot be identified",
    detail: `${all - identified} of ${all} lack ${keys}, and are left out.`,
  }];
}

/** The item's label, else its keys. */
function displayNameOf(resource: Resource, list: List, item: Value, identity: Value): string {
  const label = list.label === undefined ? null : member(item, list.label);
  if (typeof label === "string" && label !== "") return label;
  return identityParts(resource).map(({ name }) => scalarText(member(identity, name))).join("/");
}

/** Each object once. */
export async function* listObjects(resource: Resource, list: List, inputs: ListInputs): AsyncGenerator<Listed> {
  const runner = StepRunner.fromConfig(list, inputs);
  let items: Value[];
  try {
    items = await fetchItems(resource, list, runner, inputs.settings);
  } catch (error) {
    yield { diagnostics: [failure("Could not list the resources", error)] };
    return;
  }
  const live = items.filter((item) => !isSoftDeleted(resource, item));
  const identified = live.flatMap((item): Record<"item" | "identity", Value>[] => {
    const identity = identityOf(resource, item);
    return identity === null ? [] : [{ item, identity }];
  });

  // Terraform takes an event without an identity for the end of the list, so these ride on the first object.
  const counts = { all: live.length, identified: identified.length };
  let pending = [...runner.callWarnings, ...unidentifiedDiagnostics(resource, counts)];
  const givenIds = new Set<string>();
  for (const { item, identity } of identified) {
    const id = importId(resource, identity);
    if (givenIds.has(id)) continue;
    const read = await inputs.readObject?.(id);
    const diagnostics = read?.diagnostics ?? [];
    if (hasErrors(diagnostics)) {
      yield { diagnostics };
      return;
    }
    // It was deleted after it was listed.
    if (read?.state === null) continue;

    const displayName = displayNameOf(resource, list, item, identity);
    yield { found: { identity, displayName, state: read?.state }, diagnostics: [...pending, ...diagnostics] };
    pending = [];
    givenIds.add(id);
    if (givenIds.size >= inputs.limit) return;
  }
  if (pending.length > 0) yield { diagnostics: pending };
}
