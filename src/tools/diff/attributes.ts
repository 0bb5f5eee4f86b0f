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
import { type Notes, removal } from "./change.ts";
import { compareRelations } from "./relations.ts";
import { compareRules } from "./rules.ts";
import { outerType, stateFate, typeText } from "./types.ts";

/** Where two types are compared. */
export interface Scope {
  notes: Notes;
  /** Configuration could set the value, and still can. */
  configured: boolean;
  /** The schema version went up. */
  raised?: boolean;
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
  return custom?.fallback ? `the custom ${custom.fallback}` : value === undefined ? "none" : JSON.stringify(value);
}

function noteAddition(after: Attribute, { notes, configured, plain, holders }: Scope): void {
  if (configured && (plain || isNeeded(after))) return notes.breaks("required", "is new, and required");
  if (configured && notes.isManaged && (after.default !== undefined || after.custom?.fallback)) {
    const effect = after.forceNew ? "replaced" : "updated";
    return notes.breaks(
      "default",
      `is new with the default ${defaultText(after)}; objects with another value are ${effect}`,
    );
  }
  notes.allows("added", "was added");
  if (configured) compareRelations(undefined, after, holders, notes);
}

/** What matters only for an attribute that is configurable in both revisions. */
function compareInput(before: Attribute, after: Attribute, { notes, holders }: Scope): void {
  if (isNeeded(before) && !isNeeded(after)) notes.allows("relaxed", "is now optional");
  if (after.forceNew && !before.forceNew) notes.breaks("replaces", "now replaces the resource when it changes");
  else if (before.updatable && !after.updatable) notes.breaks("operation", "is no longer sent by an update");
  if (before.forceNew && !after.forceNew) notes.allows("relaxed", "no longer replaces the resource");
  if (after.deprecated && !before.deprecated) notes.allows("deprecated", "is now deprecated");
  if (after.variant && !before.variant) notes.breaks("relation", "is now a variant, and excludes the others");
  const validators = after.custom?.validators?.filter((name) => !before.custom?.validators?.includes(name));
  if (validators?.length) notes.breaks("validator", `has the new custom validator ${validators.join(", ")}`);
  compareRelations(before, after, holders, notes);
}

/** What matters for an attribute that configuration could leave out, and still can. */
function compareUnset(before: Attribute, after: Attribute, notes: Notes): void {
  const isSame = sameValue(before.default ?? null, after.default ?? null) && before.global === after.global &&
    before.custom?.fallback === after.custom?.fallback;
  if (!isSame) notes.breaks("default", `changed its default from ${defaultText(before)} to ${defaultText(after)}`);
  else if (before.computed && !after.computed && !after.writeOnly) {
    notes.breaks("not-computed", "is no longer filled in when it is unset");
  }
}

function compareAttribute(before: Attribute, after: Attribute, scope: Scope): void {
  const { notes } = scope;
  const [was, is] = [before, after].map((one) => scope.configured && isConfigurable(one));
  if (was && !is) notes.breaks("read-only", "can no longer be configured");
  else if (is && isNeeded(after) && !isNeeded(before)) notes.breaks("required", "is now required");
  else if (is) {
    if (!was) notes.allows("relaxed", "can now be configured");
    if (!isNeeded(before)) compareUnset(before, after, notes);
  }
  if (was && is) compareInput(before, after, scope);
  if (after.writeOnly && !before.writeOnly) notes.breaks("write-only", "is now write-only, so references get null");
  else if (before.writeOnly && !after.writeOnly) {
    notes.breaks("write-only", "is no longer write-only, so it is saved in state and refuses ephemeral values");
  } else if (after.sensitive && !before.sensitive && notes.hasOutputs) {
    notes.breaks("sensitive", "is now sensitive, so an output that uses it must be marked sensitive");
  }
  compareTypes(before.type, after.type, { ...scope, configured: was && is });
}

function shown({ attributes }: ObjectType): Map<string, Attribute> {
  return new Map(attributes.filter(({ hidden }) => !hidden).map((attribute) => [attribute.name, attribute]));
}

function compareObjects(before: ObjectType, after: ObjectType, scope: Scope): void {
  const [old, next] = [shown(before), shown(after)];
  const inner = (name: string): Scope => ({
    ...scope,
    notes: scope.notes.at(name),
    holders: [...scope.holders, before],
  });
  const added = [...next.values()].filter(({ name }) => !old.has(name));
  for (const [name, attribute] of old) {
    const successor = next.get(name);
    if (successor) compareAttribute(attribute, successor, inner(name));
    else {
      const alike = added.filter(({ type }) => typeText(type) === typeText(attribute.type));
      scope.notes.at(name).breaks("removed", removal(alike.map(({ name }) => name)));
    }
  }
  for (const attribute of added) noteAddition(attribute, inner(attribute.name));
  if (scope.configured && after.needsVariant && !before.needsVariant) {
    scope.notes.breaks("required", "must now set one of its variants");
  }
}

/** Notes every change from `before` to `after`. */
export function compareTypes(before: Type, after: Type, scope: Scope): void {
  const { notes, configured, raised = false } = scope;
  if (outerType(before) !== outerType(after)) {
    const fate = notes.isManaged ? `; ${stateFate(before, after, raised)}` : "";
    notes.breaks("type", `changed from ${typeText(before)} to ${typeText(after)}${fate}`);
  } else if (configured) compareRules(before, after, notes);

  if (isCollection(before) && isCollection(after)) {
    const plain = scope.plain || isCollection(after.element);
    return compareTypes(before.element, after.element, { ...scope, plain, notes: notes.at() });
  }
  const [old, next] = [nestedObject(before), nestedObject(after)];
  // Below the root, the parts of a union and of an object do not correspond.
  if (old && next && (outerType(old) === outerType(next) || scope.holders.length === 0)) {
    compareObjects(old, next, scope);
  }
}
