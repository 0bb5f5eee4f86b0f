/** A shared collection in the mock: one stored object for each set of keys, whose elements are added and removed. */
import type { Membership, Resource } from "../../model/model.ts";
import { member, type Value, type ValueObject } from "../../model/value.ts";
import { elementsOf, elementTypeOf, fulfils } from "../../provider/lifecycle/membership.ts";

function withElements(object: ValueObject, { written, listed }: Membership, elements: Value[]): ValueObject {
  return { ...object, [written]: elements, [listed]: elements };
}

/** The elements of `stored` that `sent` does not name. */
function otherElements({ type }: Resource, membership: Membership, stored: Value, sent: ValueObject): Value[] {
  const element = elementTypeOf(type, membership);
  const named = elementsOf(member(sent, membership.written));
  const present = elementsOf(member(stored, membership.written));
  return present.filter((one) => !named.some((wanted) => fulfils(element, wanted, one)));
}

/** `created`, with the elements that `stored` had before its own. */
export function withAdded(
  resource: Resource,
  membership: Membership,
  stored: Value,
  created: ValueObject,
): ValueObject {
  const others = otherElements(resource, membership, stored, created);
  return withElements(created, membership, [...others, ...elementsOf(member(created, membership.written))]);
}

/** `stored`, without the elements that `sent` names. */
export function withRemoved(
  resource: Resource,
  membership: Membership,
  stored: ValueObject,
  sent: ValueObject,
): ValueObject {
  return withElements(stored, membership, otherElements(resource, membership, stored, sent));
}
