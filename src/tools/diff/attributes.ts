/** Compares two types, and their attributes at every depth. */
import {
  type Attribute,
  isCollection,
  isConfigurable,
  nestedObject,
  type ObjectType,
  type Type,
} from "../../model/attribute.ts";
import { sameValue } from "../../model/value.ts";
import type { Holder } from "../../provider/state/former_names.ts";
import { type ChangeLog, removal } from "./change.ts";
import { isUnwrapped, whereItWent } from "./edition.ts";
import { compareRelations } from "./relations.ts";
import { compareRules } from "./rules.ts";
import { outerType, stateFate, typeText } from "./types.ts";

/** Where two types are compared. */
export interface Scope {
  log: ChangeLog;
  /** Configuration could set the value, and still can. */
  configured: boolean;
  /** The schema version went up. */
  raised?: boolean;
  /** The resource moves to a later edition, in which this is its root. */
  move?: Holder;
  /** The settings that the provider has gained. */
  newSettings?: string[];
  /** Objects here are plain Terraform types, whose every attribute must be written. */
  plain?: boolean;
  /** The old objects around the value, outermost first. */
  holders: ObjectType[];
}

function isNeeded({ required, notNull }: Attribute): boolean {
  return Boolean(required || notNull);
}

function defaultText({ default: value, custom, global }: Attribute): string {
  if (global) return `the provider's ${global}`;
  if (custom?.fallback) return `the custom ${custom.fallback}`;
  return value === undefined ? "none" : JSON.stringify(value);
}

function hasSameDefault(before: Attribute, after: Attribute): boolean {
  if (before.global !== after.global) return false;
  if (before.custom?.fallback !== after.custom?.fallback) return false;
  return sameValue(before.default ?? null, after.default ?? null);
}

function logAddition(after: Attribute, { log, configured, plain, holders }: Scope): void {
  if (!configured) return log.allows("added", "was added");
  if (plain || isNeeded(after)) return log.breaks("required", "is new, and required");
  // The next plan gives the default to every existing object.
  const hasDefault = after.default !== undefined || Boolean(after.custom?.fallback);
  if (log.isManaged && hasDefault) {
    const effect = after.forceNew ? "replaced" : "updated";
    const message = `is new with the default ${defaultText(after)}; objects with another value are ${effect}`;
    return log.breaks("default", message);
  }
  log.allows("added", "was added");
  compareRelations(undefined, after, holders, log);
}

/** What matters only for an attribute that is configurable in both revisions. */
function compareInput(before: Attribute, after: Attribute, { log, holders }: Scope): void {
  if (isNeeded(before) && !isNeeded(after)) log.allows("relaxed", "is now optional");
  if (after.forceNew && !before.forceNew) log.breaks("replaces", "now replaces the resource when it changes");
  else if (before.updatable && !after.updatable) log.breaks("operation", "is no longer sent by an update");
  if (before.forceNew && !after.forceNew) log.allows("relaxed", "no longer replaces the resource");
  if (after.deprecated && !before.deprecated) log.allows("deprecated", "is now deprecated");
  if (after.variant && !before.variant) log.breaks("relation", "is now a variant, and excludes the others");
  const validators = after.custom?.validators?.filter((name) => !before.custom?.validators?.includes(name));
  if (validators?.length) log.breaks("validator", `has the new custom validator ${validators.join(", ")}`);
  compareRelations(before, after, holders, log);
}

/** What matters for an attribute that configuration could leave out, and still can. */
function compareUnset(before: Attribute, after: Attribute, log: ChangeLog): void {
  if (!hasSameDefault(before, after)) {
    return log.breaks("default", `changed its default from ${defaultText(before)} to ${defaultText(after)}`);
  }
  // Becoming write-only is reported as a change of its own.
  if (after.writeOnly) return;
  if (before.computed && !after.computed) log.breaks("not-computed", "is no longer filled in when it is unset");
}

/** Whether configuration may set the attribute, must set it, or may leave it out. */
function compareConfigurability(before: Attribute, after: Attribute, log: ChangeLog): void {
  if (!isConfigurable(after)) {
    if (isConfigurable(before)) log.breaks("read-only", "can no longer be configured");
    return;
  }
  if (isNeeded(after) && !isNeeded(before)) return log.breaks("required", "is now required");
  if (!isConfigurable(before)) log.allows("relaxed", "can now be configured");
  if (!isNeeded(before)) compareUnset(before, after, log);
}

/** What other blocks get when they refer to the attribute. */
function compareVisibility(before: Attribute, after: Attribute, log: ChangeLog): void {
  if (after.writeOnly && !before.writeOnly) {
    log.breaks("write-only", "is now write-only, so references get null");
  } else if (before.writeOnly && !after.writeOnly) {
    log.breaks("write-only", "is no longer write-only, so it is saved in state and refuses ephemeral values");
  } else if (after.sensitive && !before.sensitive && log.hasOutputs) {
    log.breaks("sensitive", "is now sensitive, so an output that uses it must be marked sensitive");
  }
}

function compareAttribute(before: Attribute, after: Attribute, scope: Scope): void {
  if (scope.configured) compareConfigurability(before, after, scope.log);
  const configured = scope.configured && isConfigurable(before) && isConfigurable(after);
  if (configured) compareInput(before, after, scope);
  compareVisibility(before, after, scope.log);
  compareTypes(before.type, after.type, { ...scope, configured });
}

function shown({ attributes }: ObjectType): Map<string, Attribute> {
  return new Map(attributes.filter(({ hidden }) => !hidden).map((attribute) => [attribute.name, attribute]));
}

/** A clause on what takes the place of `attribute`, which `after` lacks, if that is known. */
function successorText(attribute: Attribute, after: ObjectType, scope: Scope): string | undefined {
  const isRoot = scope.holders.length === 0;
  if (isRoot && isConfigurable(attribute) && scope.newSettings?.includes(attribute.name)) {
    return "was removed, and is now a setting of the provider, with one value for all that use it";
  }
  return scope.move && whereItWent(attribute, isRoot ? scope.move : { type: after });
}

function compareObjects(before: ObjectType, after: ObjectType, scope: Scope): void {
  const [old, next] = [shown(before), shown(after)];
  const inner = (name: string): Scope => ({
    ...scope,
    log: scope.log.at(name),
    holders: [...scope.holders, before],
  });
  const added = [...next.values()].filter(({ name }) => !old.has(name));
  for (const [name, attribute] of old) {
    const successor = next.get(name);
    if (successor) {
      compareAttribute(attribute, successor, inner(name));
      continue;
    }
    const similar = added.filter(({ type }) => typeText(type) === typeText(attribute.type));
    const moved = successorText(attribute, after, scope);
    scope.log.at(name).breaks("removed", moved ?? removal(similar.map(({ name }) => name)));
  }
  for (const attribute of added) logAddition(attribute, inner(attribute.name));
  if (scope.configured && after.needsVariant && !before.needsVariant) {
    scope.log.breaks("required", "must now set one of its variants");
  }
}

/** Logs every change from `before` to `after`. */
export function compareTypes(before: Type, after: Type, scope: Scope): void {
  const { log } = scope;
  const isRoot = scope.holders.length === 0;
  // Each variant that the root loses in a move has a line of its own.
  const isMovedRoot = isRoot && scope.move !== undefined;
  if (outerType(before) !== outerType(after) && !isMovedRoot) {
    const unwrapped = scope.move && isUnwrapped(before, after);
    const fate = log.isManaged ? `; ${stateFate(before, after, { raised: scope.raised, unwrapped })}` : "";
    log.breaks("type", `changed from ${typeText(before)} to ${typeText(after)}${fate}`);
  } else if (scope.configured) {
    compareRules(before, after, log);
  }

  if (isCollection(before) && isCollection(after)) {
    const plain = scope.plain || isCollection(after.element);
    return compareTypes(before.element, after.element, { ...scope, plain, log: log.atElements() });
  }
  const [old, next] = [nestedObject(before), nestedObject(after)];
  if (!old || !next) return;
  // Below the root, the parts of a union and of an object do not correspond.
  if (isRoot || outerType(old) === outerType(next)) compareObjects(old, next, scope);
}
