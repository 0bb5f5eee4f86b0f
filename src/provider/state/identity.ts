/** The identity of a resource: always a function of its state. Pure. */
import { own } from "../../base/json.ts";
import { isNumeric, numberText } from "../../base/number.ts";
import type { Identities } from "../../model/contract.ts";
import { identityParts } from "../../model/identity.ts";
import type { Model, Resource } from "../../model/model.ts";
import { member, memberAt, UNKNOWN, type Value } from "../../model/value.ts";
import { asScalar } from "../compare/equivalence.ts";

/** The identity of `state`; null when the resource has none, or while a key is unknown or missing. */
export function identityOf(resource: Resource, state: Value): Value {
  const parts = state === null ? [] : identityParts(resource);
  const entries: [string, Value][] = [];
  for (const { name, type, key } of parts) {
    const held = memberAt(state, key.path) ?? key.default ?? null;
    const value = held === null || held === UNKNOWN ? undefined : asScalar(type, held);
    if (value === undefined) return null;
    entries.push([name, value]);
  }
  return entries.length ? Object.fromEntries(entries) : null;
}

/** A scalar as people write it. */
export function scalarText(value: Value): string {
  return isNumeric(value) ? numberText(value) : String(value);
}

/** The import id that means `identity`: the bare key where that is enough, else JSON. */
export function importId(resource: Resource, identity: Value): string {
  const given = identityParts(resource).map(({ name, key }) => [key.name, member(identity, name)] as const)
    .filter(([, value]) => value !== null);
  const bare = resource.keys.length === 1 && !resource.importJson && given.length ? scalarText(given[0][1]) : undefined;
  if (bare !== undefined && !bare.trimStart().startsWith("{")) return bare;
  return JSON.stringify(Object.fromEntries(given));
}

/** The identities of the resources of `model`. Each shares the version of its resource's state. */
export function identities(model: Model): Identities {
  return {
    schema(typeName) {
      const resource = own(model.resources, typeName);
      const attributes = resource ? identityParts(resource) : [];
      return attributes.length ? { type: { kind: "object", attributes }, version: resource?.version ?? 0 } : undefined;
    },
    of: (typeName, state) => identityOf(model.resources[typeName], state),
    upgrade: (typeName, saved) =>
      Object.fromEntries(
        identityParts(model.resources[typeName]).map(({ name, type }) => [
          name,
          asScalar(type, member(saved, name)) ?? null,
        ]),
      ),
    importId: (typeName, identity) => importId(model.resources[typeName], identity),
  };
}
