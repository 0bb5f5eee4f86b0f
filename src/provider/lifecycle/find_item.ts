/** Finds the object in state among the items of a list. Pure. */
import { own } from "../../base/json.ts";
import type { Attribute } from "../../model/attribute.ts";
import { isAnyIdentifier } from "../../model/identifier.ts";
import type { Resource } from "../../model/model.ts";
import { member, type Value } from "../../model/value.ts";
import { fingerprint } from "../compare/fingerprint.ts";
import type { DecodeOptions } from "../mapping/response.ts";
import type { ObservedObject } from "../observed.ts";
import type { WorkingState } from "../steps/working_state.ts";

/** The root strings and numbers that both `state` and some item have. A secret may come back masked, so it is none. */
function comparableAttributes(resource: Resource, state: Value, items: ObservedObject[]): Attribute[] {
  return resource.type.attributes.filter(({ name, type, secret }) => {
    if (secret || type.kind !== "string" && type.kind !== "number") return false;
    return member(state, name) !== null && items.some((item) => (own(item, name) ?? null) !== null);
  });
}

/** The item that is the object in `state`: the one with its identifier, else with the values that cannot change. */
export function findItem(resource: Resource, state: Value, items: ObservedObject[]): ObservedObject | undefined {
  const agrees = (item: ObservedObject, { name, type }: Attribute): boolean =>
    fingerprint(type, own(item, name), { loose: true }) === fingerprint(type, member(state, name), { loose: true });
  const findBy = (attributes: Attribute[]): ObservedObject | undefined =>
    items.find((item) => attributes.every((attribute) => agrees(item, attribute)));

  const comparable = comparableAttributes(resource, state, items);
  const identifiers = comparable.filter(({ name, stable }) => stable && isAnyIdentifier(name));
  if (identifiers.length > 0) return findBy(identifiers);

  const required = comparable.filter(({ required }) => required);
  const immutable = required.filter(({ forceNew }) => forceNew);
  if (immutable.length > 0) return findBy(immutable);

  // A value that can change may have drifted, so it decides only among several items.
  if (required.length > 0 && items.length > 1) return findBy(required);
  return items[0];
}

/** How to read the response to a write, which may give only a part of the object, or a list that holds it. */
export function writeResponse(resource: Resource, working: WorkingState): DecodeOptions {
  return { partial: true, pick: (items) => findItem(resource, working.state, items) ?? items[0] };
}
