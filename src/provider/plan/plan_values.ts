/** Walks a configuration beside its prior state, and plans each value by its type. */
import {
  type Attribute,
  type CollectionType,
  isScalar,
  nestedObject,
  type ObjectType,
  type ScalarType,
  type Type,
} from "../../model/attribute.ts";
import { hasUnknown, isValueObject, UNKNOWN, type Value, type ValueObject } from "../../model/value.ts";
import { isEmpty } from "../compare/empty.ts";
import { areEquivalent } from "../compare/equivalence.ts";
import { isPermuted, pairElements } from "../compare/pairing.ts";
import { elementKey, notesOn } from "../state/private_state.ts";
import { forcesReplacement, isNewVariant, isUnverifiableAfterImport, withProviderValue } from "./plan_change.ts";
import { fillMirrors, keepFollowers } from "./plan_computed.ts";
import { applyCustomCode } from "./plan_custom.ts";
import { DUPLICATE_ELEMENT, hasMergedElements } from "./plan_duplicates.ts";
import { attributePosition, entryPosition, type Planned, type Position } from "./plan_position.ts";
import { placeOf } from "./plan_references.ts";
import { planUnset } from "./plan_unset.ts";
import type { Walk } from "./plan_walk.ts";
import { planWriteOnly } from "./plan_write_only.ts";

/** Plans each attribute of the object at `at`, and adds what follows from the changes to `walk.effects`. */
export function planObject(type: ObjectType, at: Position, walk: Walk): Planned<ValueObject> {
  const value: ValueObject = {};
  const changes = new Set<string>();
  for (const attribute of type.attributes) {
    if (attribute.hidden) continue;
    const planned = planAttribute(attribute, at, walk);
    value[attribute.name] = planned.value;
    if (planned.changed) changes.add(attribute.name);
  }
  keepFollowers(type, at, changes, value);
  fillMirrors(type, at.config, value);
  return { value, changed: at.prior === undefined || changes.size > 0 };
}

/** The order of the rules for one attribute of the object at `holder`. */
function planAttribute(attribute: Attribute, holder: Position, walk: Walk): Planned {
  const { effects } = walk;
  const asWritten = attributePosition(holder, attribute.name);

  const writeOnly = planWriteOnly(attribute, asWritten, holder);
  if (writeOnly) {
    if (writeOnly.changed) effects.writes = true;
    return writeOnly;
  }

  const at = withProviderValue(attribute, asWritten, walk.settings);
  const proposed = propose(attribute, at, walk);
  const planned = applyCustomCode(attribute, at, proposed, walk.custom);

  if (isUnverifiableAfterImport(attribute, at, walk.privateState)) {
    effects.cancelReplaceInside(at.path);
    return { value: planned.value, changed: false };
  }

  const changed = planned.changed || isNewVariant(attribute, at);
  if (!changed) return planned;
  if (attribute.updatable) effects.writes = true;
  if (planned.replace ?? forcesReplacement(attribute, at)) effects.requireReplace(at.path);
  return { value: planned.value, changed };
}

/** The plan for an attribute before custom code has its say. */
function propose(attribute: Attribute, at: Position, walk: Walk): Planned {
  const planAs = (config: Value): Planned => planValue(attribute.type, { ...at, config }, walk);
  if (at.config === null) return planUnset(attribute, at, walk, planAs);
  return planValue(attribute.type, at, walk);
}

function planValue(type: Type, at: Position, walk: Walk): Planned {
  const { config, prior = null } = at;
  if (config === UNKNOWN) return { value: UNKNOWN, changed: true };
  if (config === null) return { value: null, changed: !isEmpty(type, prior) };
  if (isScalar(type)) return planScalar(type, at);

  if (type.kind === "object") {
    const planned = planObject(type, at, walk);
    // An API does not tell an empty object from none, so `{}` in place of null is no change.
    if (at.prior === null) return { value: planned.value, changed: !isEmpty(type, config) };
    if (!planned.changed || !walk.references?.has(placeOf(at.path))) return planned;
    // A reference that changes may mean another object, of which state knows nothing.
    return { value: planObject(type, { ...at, unsure: true }, walk).value, changed: true };
  }

  const planned = Array.isArray(config) ? planArray(type, config, at, walk) : planMap(type, at, walk);
  // Terraform judges a collection of anything but objects as one value, so no element may be planned on its own.
  if (!nestedObject(type)) return { value: config, changed: planned.changed };
  return planned;
}

function planScalar(type: ScalarType, { config, prior = null, aligned }: Position): Planned {
  // Planning the spelling that state has keeps Terraform from showing a difference that means nothing.
  const value = areEquivalent(type, config, aligned) ? aligned : config;
  if (areEquivalent(type, config, prior)) return { value, changed: false };
  // An API does not tell "" from null.
  if (isEmpty(type, config) && isEmpty(type, prior)) return { value, changed: false };
  return { value, changed: true };
}

function planMap(type: CollectionType, at: Position, walk: Walk): Planned {
  const keys = Object.keys(at.config as ValueObject);
  const priorEntries = isValueObject(at.prior) ? at.prior : {};
  const entries: [string, Value][] = [];
  let changed = keys.length !== Object.keys(priorEntries).length;
  for (const key of keys) {
    const planned = planValue(type.element, entryPosition(at, key), walk);
    entries.push([key, planned.value]);
    const isNew = !Object.hasOwn(priorEntries, key);
    if (isNew || planned.changed) changed = true;
  }
  return { value: Object.fromEntries(entries), changed };
}

function planArray(type: CollectionType, config: Value[], at: Position, walk: Walk): Planned {
  // Once an unknown is known, the elements may pair otherwise, and what was planned from a partner could not be kept.
  const unsure = at.unsure || hasUnknown(config);
  const planned = planElements(type, config, { ...at, unsure }, walk);
  if (!hasMergedElements(type, planned.value)) return planned;

  // Terraform refuses a plan in which elements of a set have merged. Computed values from state may be the cause, so
  // try again with those unknown.
  if (!unsure) {
    const retried = planArray(type, config, { ...at, unsure: true }, walk);
    return { value: retried.value, changed: true };
  }
  walk.effects.report(at.path, DUPLICATE_ELEMENT);
  return { value: config, changed: planned.changed };
}

/** Plans each element of a list or set against its partner in prior state, wherever that one stands. */
function planElements(type: CollectionType, config: Value[], at: Position, walk: Walk): Planned<Value[]> {
  const priorElements = Array.isArray(at.prior) ? at.prior : [];
  const alignedElements = type.kind === "list" && Array.isArray(at.aligned) ? at.aligned : [];
  const partners = pairElements(type.element, config, priorElements, { against: "state" });

  const elements = config.map((element, index) => {
    const partner = partners[index];
    const prior = partner && priorElements[partner.index];
    return planValue(type.element, {
      config: element,
      prior,
      aligned: alignedElements[index] ?? null,
      notes: partner && notesOn(at.notes, elementKey(type, prior ?? null, partner.index)),
      unsure: at.unsure || !partner?.sure,
      path: [...at.path, index],
    }, walk);
  });
  const value = elements.map((element) => element.value);

  if (config.length !== priorElements.length) return { value, changed: true };
  const hasNewElement = config.some((_, index) => !partners[index]);
  if (hasNewElement) return { value, changed: true };
  // Sending another order is useless to a server that has been found to keep its own.
  const orderMatters = type.kind === "list" && !at.notes?.unordered;
  if (orderMatters && isPermuted(partners)) return { value, changed: true };
  return { value, changed: elements.some((element) => element.changed) };
}
