/** Which of the values that the server sets are known in a plan. */
import {
  type Attribute,
  attributeAt,
  isConfigurable,
  nestedObject,
  type ObjectType,
  someNestedAttribute,
} from "../../model/attribute.ts";
import { ID } from "../../model/identifier.ts";
import type { Resource } from "../../model/model.ts";
import {
  isValueObject,
  member,
  memberAt,
  sameValue,
  UNKNOWN,
  type Value,
  type ValueObject,
  withMember,
} from "../../model/value.ts";
import type { Position } from "./plan_position.ts";

/** `prior` as an update leaves it: what the server alone sets, and may change, is unknown. */
export function afterUpdate(attribute: Attribute, prior: Value): Value {
  const { type } = attribute;
  if (!isConfigurable(attribute)) {
    if (attribute.stable) return prior;
    // An object such as `metadata` stays known if it has a stable `id`, so that what refers to the id is not replanned.
    const hasStablePart = type.kind === "object" && someNestedAttribute(type, (inner) => inner.stable);
    if (!hasStablePart || prior === null) return UNKNOWN;
  }

  if (type.kind === "object") return objectAfterUpdate(type, prior);
  const element = nestedObject(type);
  if (!element) return prior;
  if (type.kind === "list" && Array.isArray(prior)) return prior.map((item) => objectAfterUpdate(element, item));
  if (type.kind === "map" && isValueObject(prior)) {
    return Object.fromEntries(Object.entries(prior).map(([key, entry]) => [key, objectAfterUpdate(element, entry)]));
  }
  return prior;
}

function objectAfterUpdate(type: ObjectType, prior: Value): Value {
  if (!isValueObject(prior)) return prior;
  return Object.fromEntries(
    type.attributes.map((attribute) => {
      const value = member(prior, attribute.name);
      // Nothing in this object changes, and so nothing that a value follows from.
      return [attribute.name, attribute.follows ? value : afterUpdate(attribute, value)];
    }),
  );
}

/** Gives each attribute of `planned` its prior value if it follows from others, and none of those is among `changes`. */
export function keepFollowers(type: ObjectType, at: Position, changes: Set<string>, planned: ValueObject): void {
  if (at.unsure || !isValueObject(at.prior)) return;
  for (const { name, follows } of type.attributes) {
    if (follows && !follows.some((input) => changes.has(input))) planned[name] = member(at.prior, name);
  }
}

/** Gives each unset, unknown attribute of `planned` that mirrors others the first of their values that is known. */
export function fillMirrors(type: ObjectType, config: Value, planned: ValueObject): void {
  for (const { name, mirrors } of type.attributes) {
    if (!mirrors) continue;
    if (member(config, name) !== null || planned[name] !== UNKNOWN) continue;
    const sources = mirrors.map((path) => memberAt(planned, path));
    planned[name] = sources.find((source) => source !== null && source !== UNKNOWN) ?? UNKNOWN;
  }
}

/** The three values of a resource that is being updated. */
interface Update {
  planned: ValueObject;
  prior: Value;
  config: Value;
}

/**
 * `planned`, with each key unknown that seems to be made from a value that the update changes. An API that gave the
 * name "My Team" the id `my-team` or `teams/my-team` is likely to give it another id when it is renamed.
 */
export function withDerivedKeysUnknown(resource: Resource, update: Update): ValueObject {
  const oldSlugs = slugsOfChangedValues(resource.type, update);
  const state = { ...update.planned };
  for (const attribute of resource.type.attributes) {
    if (!isKeyFromServer(resource, attribute, update.config)) continue;
    if (isMadeFrom(state[attribute.name], oldSlugs)) state[attribute.name] = UNKNOWN;
  }
  return state;
}

/**
 * `planned`, with the version and the entity tag unknown where users could set them and have not. Each write changes
 * them, and a prior value in state would have the next write refused.
 */
export function withVersionsUnknown({ type, update }: Resource, { planned, config }: Update): ValueObject {
  const paths = update.flatMap(({ version, precondition }) => [version?.attribute, precondition?.attribute]);
  let state = planned;
  for (const path of paths) {
    if (!path || !attributeAt(type, path)?.computed || memberAt(config, path) !== null) continue;
    if (isValueObject(memberAt(state, path.slice(0, -1)))) state = withMember(state, path, UNKNOWN) as ValueObject;
  }
  return state;
}

/** The slugs of the prior strings that the update sets to something else. */
function slugsOfChangedValues(type: ObjectType, { planned, prior, config }: Update): Set<string> {
  const slugs = new Set<string>();
  for (const { name, updatable } of type.attributes) {
    if (!updatable || member(config, name) === null) continue;
    const old = member(prior, name);
    if (typeof old === "string" && !sameValue(planned[name], old)) slugs.add(slug(old));
  }
  // Text without a letter or digit says nothing of where a key came from.
  slugs.delete("");
  return slugs;
}

function isKeyFromServer(resource: Resource, { name, computed }: Attribute, config: Value): boolean {
  if (!computed || member(config, name) !== null) return false;
  return name === ID || resource.keys.some(({ path }) => path[0] === name);
}

function isMadeFrom(key: Value, slugs: Set<string>): boolean {
  if (typeof key !== "string") return false;
  const lastSegment = key.slice(key.lastIndexOf("/") + 1);
  return slugs.has(slug(key)) || slugs.has(slug(lastSegment));
}

/** The letters and digits of `text` in lower case, which is what a name shares with an identifier made from it. */
function slug(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}
