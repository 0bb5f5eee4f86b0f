/** Finds the objects of a resource for `terraform query`. */
import type { Configured, Listed } from "../model/contract.ts";
import { type Diagnostic, hasErrors } from "../model/diagnostic.ts";
import { identityParts } from "../model/identity.ts";
import type { List } from "../model/model.ts";
import { member, memberAt, type Value, withMember } from "../model/value.ts";
import { entityRequests } from "./handlers.ts";
import { planNew } from "./plan/plan.ts";
import type { Runtime } from "./runtime.ts";
import { identityOf, importId, scalarText } from "./state/identity.ts";
import { failure } from "./steps/failure.ts";
import { Run } from "./steps/runner.ts";

/** The items of every page, each as a part of the resource's state that has all the keys which can be told. */
async function fetchItems(runtime: Runtime, list: List, { typeName, config, signal }: Configured): Promise<Value[]> {
  const { client, settings, model } = runtime;
  const run = new Run(list, { client, signal, config, planned: planNew(list.type, config, { settings }).state });
  const parents = new Map<string, Value>(list.parents.map(([key, attribute]) => [key, member(run.state, attribute)]));
  let items: Value[] = [];
  run.absorb(list.step, await run.call(list.step, { prior: null }), {
    partial: false,
    pick: (all) => void (items = all as Value[]),
  });
  const parts = identityParts(model.resources[typeName]);
  return items.map((item) =>
    parts.reduce<Value>((state, { key, global }) => {
      const supplied = global ? member(settings, global) : null;
      const sources: Value[] = [parents.get(key.name) ?? null, memberAt(item, key.path), supplied];
      return withMember(state, key.path, sources.find((value) => value !== null) ?? null);
    }, item)
  );
}

/** Each object once. Its state is what an import would give, since the items of a list often say less. */
export async function* listObjects(
  runtime: Runtime,
  list: List,
  request: Configured & { limit: number; withState: boolean },
): AsyncGenerator<Listed> {
  const { typeName, signal, limit, withState } = request;
  const resource = runtime.model.resources[typeName];
  const requests = entityRequests(runtime);
  let items: Value[];
  try {
    items = await fetchItems(runtime, list, request);
  } catch (error) {
    return yield { diagnostics: [failure("Could not list the resources", error)] };
  }
  if (resource.softDelete) items = items.filter((item) => member(item, resource.softDelete ?? "") === null);
  const named = items.map((item): Record<"item" | "identity", Value> => ({
    item,
    identity: identityOf(resource, item),
  }))
    .filter(({ identity }) => identity !== null);
  // Terraform takes an event without an identity for the end of the list, so this rides on the first object.
  let pending: Diagnostic[] = named.length === items.length ? [] : [{
    severity: named.length ? "warning" : "error",
    summary: "Some listed objects cannot be identified",
    detail: `${items.length - named.length} of ${items.length} lack ${
      resource.keys.map(({ name }) => name).join(" or ")
    }, and are left out.`,
  }];
  const ids = new Set<string>();
  for (const { item, identity } of named) {
    const id = importId(resource, identity);
    if (ids.has(id)) continue;
    let read: { state?: Value; diagnostics: Diagnostic[] } = { diagnostics: [] };
    if (withState) {
      const prior = await requests.import({ typeName, id });
      read = hasErrors(prior.diagnostics) ? prior : await requests.read({ typeName, prior, signal });
      if (hasErrors(read.diagnostics)) return yield { diagnostics: read.diagnostics };
      if (read.state === null) continue;
    }
    const label = list.label === undefined ? null : member(item, list.label);
    const keys = identityParts(resource).map(({ name }) => scalarText(member(identity, name)));
    const displayName = typeof label === "string" && label ? label : keys.join("/");
    yield { found: { identity, displayName, state: read.state }, diagnostics: [...pending, ...read.diagnostics] };
    pending = [];
    if (ids.add(id).size >= limit) return;
  }
  if (pending.length) yield { diagnostics: pending };
}
