/** The identity of a resource: always a function of its state. Pure. */
import { own } from "../../base/json.ts";
import { isNumeric, numberText } from "../../base/number.ts";
import type { Identities } from "../../model/contract.ts";
import { InputError } from "../../model/diagnostic.ts";
import { identityParts, vacantIdentityAttributes } from "../../model/identity.ts";
import type { Model, Resource } from "../../model/model.ts";
import { member, memberAt, type Value, type ValueObject } from "../../model/value.ts";
import { asScalar } from "../compare/equivalence.ts";

/** The identity of `state`; null when the resource has none, or while a key is unknown or missing. */
export function identityOf(resource: Resource, state: Value): Value {
  if (state === null) return null;
  const parts = identityParts(resource);
  if (parts.length === 0) return null;

  const entries: [string, Value][] = [];
  for (const { name, type, key } of parts) {
    const value = asScalar(type, memberAt(state, key.path) ?? key.default);
    // Half an identity could name another object.
    if (value === undefined) return null;
    entries.push([name, value]);
  }
  return Object.fromEntries(entries);
}

/** A scalar as people write it. */
export function scalarText(value: Value): string {
  return isNumeric(value) ? numberText(value) : String(value);
}

/** The import id that means `identity`: the key alone where that is enough, as in `42`, else `{"org":"a","id":42}`. */
export function importId(resource: Resource, identity: Value): string {
  const given = identityParts(resource)
    .map(({ name, key }) => [key.name, member(identity, name)] as const)
    .filter(([, value]) => value !== null);
  const json = JSON.stringify(Object.fromEntries(given));
  if (resource.importJson || resource.keys.length !== 1 || given.length === 0) return json;

  const [[, value]] = given;
  const text = scalarText(value);
  // An import reads an id that starts with a brace as JSON.
  return text.trimStart().startsWith("{") ? json : text;
}

/** `saved` with the parts and types that the identity has now. A part that is new or does not convert is null. */
function upgradeIdentity(resource: Resource, saved: Value): ValueObject {
  const parts = identityParts(resource);
  // What was saved may be a secret now.
  if (parts.length === 0) return Object.fromEntries(vacantIdentityAttributes(resource).map(({ name }) => [name, null]));
  return Object.fromEntries(parts.map(({ name, type }) => [name, asScalar(type, member(saved, name)) ?? null]));
}

/** The schema of the identity, if `resource` has one. It shares the version of the resource's state. */
function identitySchema(resource: Resource | undefined): ReturnType<Identities["schema"]> {
  if (!resource) return undefined;
  const version = resource.version ?? 0;
  const parts = identityParts(resource);
  if (parts.length > 0) return { type: { kind: "object", attributes: parts }, version };
  // To Terraform no schema is version 0, and it refuses state whose identity was saved under a higher one.
  if (version === 0) return undefined;
  return { type: { kind: "object", attributes: vacantIdentityAttributes(resource) }, version };
}

/** The import id for the `identity` of an import block. Throws an `InputError` if the resource has none. */
function importIdOfBlock(resource: Resource, identity: Value): string {
  if (identityParts(resource).length > 0) return importId(resource, identity);
  throw new InputError("This resource has no identity, as it has no keys, or one that is secret or is no scalar.", {
    fix: "Give the import block an id instead.",
  });
}

/** The identities of the resources of `model`. */
export function identities(model: Model): Identities {
  return {
    schema: (typeName) => identitySchema(own(model.resources, typeName)),
    of: (typeName, state) => identityOf(model.resources[typeName], state),
    upgrade: (typeName, saved) => upgradeIdentity(model.resources[typeName], saved),
    importId: (typeName, identity) => importIdOfBlock(model.resources[typeName], identity),
  };
}
