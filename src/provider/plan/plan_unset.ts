/** Plans an attribute that is null in the configuration: keep the server's value, use a default, or clear it. */
import { type Attribute, isConfigurable, isObservable } from "../../model/attribute.ts";
import { sameValue, UNKNOWN, type Value } from "../../model/value.ts";
import { isEmptyAttribute } from "../compare/empty.ts";
import { afterUpdate } from "./plan_computed.ts";
import type { Planned, Position } from "./plan_position.ts";
import type { Complaint, Walk } from "./plan_walk.ts";

const MISSING_VALUE: Complaint = { severity: "error", summary: "Missing required value", predicate: "must be set" };

const CANNOT_CLEAR: Complaint = {
  severity: "warning",
  summary: "The API cannot clear this value",
  predicate: "is no longer configured, but no update accepts it, so the remote object keeps its value. " +
    "Replace the resource to be rid of it",
};

const CLEARED_LATER: Complaint = {
  severity: "warning",
  summary: "The API may still have a removed value",
  predicate: "is no longer configured, but responses never showed it, so its removal is no change to Terraform. " +
    "It goes out with the next update. If this plan has none, change another attribute",
};

/** Plans the attribute as if `config` were its configured value. */
type PlanAs = (config: Value) => Planned;

/** The plan for an unset attribute. `planAs` tells whether its default differs from the prior value. */
export function planUnset(attribute: Attribute, at: Position, walk: Walk, planAs: PlanAs): Planned {
  if (isMissing(attribute, at)) walk.effects.report(at.path, MISSING_VALUE);
  if (attribute.computed) return planComputed(attribute, at, walk, planAs);

  // Terraform allows only null here, whatever the server holds.
  const changed = !isEmptyAttribute(attribute, at.prior);
  // A variant goes when another is chosen, and the plan for that one says what happens.
  if (changed && isFixedAtCreate(attribute) && !attribute.variant) walk.effects.report(at.path, CANNOT_CLEAR);
  if (isUnshownRemoval(at) && attribute.updatable) walk.effects.report(at.path, CLEARED_LATER);
  return { value: null, changed };
}

function planComputed(attribute: Attribute, at: Position, walk: Walk, planAs: PlanAs): Planned {
  const { prior } = at;
  const fallback = defaultOf(attribute, at, walk);

  // There is no prior value to trust, so the server decides unless a default does.
  if (prior === undefined || at.unsure) {
    return { value: fallback === undefined ? UNKNOWN : fallback, changed: false };
  }

  const kept: Planned = { value: walk.updating ? afterUpdate(attribute, prior) : prior, changed: false };
  if (!isConfigurable(attribute)) return kept;

  if (isFixedAtCreate(attribute)) {
    const isDefault = sameValue(prior, fallback ?? null);
    if (wasRemoved(attribute, at) && !isDefault) walk.effects.report(at.path, CANNOT_CLEAR);
    return kept;
  }

  if (fallback !== undefined) {
    // As after an import: no read will ever show whether the default holds, and the next request carries it anyway.
    if (prior === null && !isObservable(attribute)) return kept;
    return planAs(fallback).changed ? { value: fallback, changed: true } : kept;
  }

  // Null would equal prior state, and Terraform would call no update.
  if (isUnshownRemoval(at) && attribute.updatable) return { value: UNKNOWN, changed: true };
  // The server chose this value, and may keep it.
  if (!wasRemoved(attribute, at)) return kept;
  // The user took the value out. A server that always has one will choose another.
  if (attribute.alwaysSet && attribute.updatable) return { value: UNKNOWN, changed: true };
  return { value: null, changed: true };
}

/** Whether a value that must be set is not. */
function isMissing(attribute: Attribute, { prior }: Position): boolean {
  // An object that has never had the value, as after an import that could not read it, may go on without it.
  if (prior === null) return false;
  return Boolean(attribute.required || attribute.notNull);
}

/** Whether the remote object keeps the value that it was created with. */
function isFixedAtCreate(attribute: Attribute): boolean {
  if (attribute.updatable) return false;
  // One that is neither, such as a flag of the delete request, lives only in state.
  return Boolean(attribute.forceNew || attribute.readable);
}

/** Whether the last apply configured a value that the remote object still has. */
function wasRemoved(attribute: Attribute, { prior, notes }: Position): boolean {
  return Boolean(notes?.set) && !isEmptyAttribute(attribute, prior);
}

/** Whether the last apply configured a value that state has lost, since no response showed it. */
function isUnshownRemoval({ prior, notes }: Position): boolean {
  return prior === null && Boolean(notes?.set && notes.withheld);
}

/** The custom default, else the document's. Null is a default like any other, and `undefined` is none. */
function defaultOf(attribute: Attribute, at: Position, walk: Walk): Value | undefined {
  const custom = walk.custom?.defaultOf(attribute, at.path);
  return custom === undefined ? attribute.default : custom;
}
