/** Which parts of an element its configuration sets, and so can be looked for in another element. */
import {
  type Attribute,
  isCollection,
  isConfigurable,
  isObservable,
  type ObjectType,
  type Type,
} from "../../model/attribute.ts";
import { hasUnknown, member, UNKNOWN, type Value } from "../../model/value.ts";
import type { Selection } from "./fingerprint.ts";
import type { Against } from "./similarity.ts";

/**
 * The parts of `value` that a user can set, that are known, and that the other side can have; `undefined` for none.
 *
 * @example
 * ```ts
 * configuredParts(rule, { id: UNKNOWN, port: 80, note: null }, "state"); // { port: true }
 * ```
 */
export function configuredParts(type: Type, value: Value, against: Against): Selection | undefined {
  if (value === null || value === UNKNOWN) return undefined;
  if (type.kind === "object") return configuredAttributes(type, value, against);
  if (isCollection(type) && type.element.kind === "object") {
    return sharedParts(type.element, Object.values(value), against);
  }
  return hasUnknown(value) ? undefined : true;
}

function configuredAttributes(type: ObjectType, value: Value, against: Against): Selection {
  const selection: Selection = {};
  for (const attribute of type.attributes) {
    if (!isComparable(attribute, against)) continue;
    const inner = configuredParts(attribute.type, member(value, attribute.name), against);
    if (inner) selection[attribute.name] = inner;
  }
  return selection;
}

function isComparable(attribute: Attribute, against: Against): boolean {
  if (!isConfigurable(attribute)) return false;
  if (against === "state") return true;
  return isObservable(attribute);
}

/** One selection serves every element of a collection, so it holds only what all of them set. */
function sharedParts(type: ObjectType, elements: Value[], against: Against): Selection | undefined {
  let shared: Selection | undefined;
  for (const element of elements) {
    const parts = configuredParts(type, element, against);
    if (parts === undefined) return undefined;
    shared = shared === undefined ? parts : intersect(shared, parts);
  }
  return shared;
}

function intersect(a: Selection, b: Selection): Selection {
  if (a === true) return b;
  if (b === true) return a;
  const names = Object.keys(a).filter((name) => Object.hasOwn(b, name));
  return Object.fromEntries(names.map((name) => [name, intersect(a[name], b[name])]));
}
