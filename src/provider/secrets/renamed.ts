/**
 * Notices a secret that a new revision of the document has renamed. Unless the schema version was raised, Terraform
 * strips unknown attributes before the provider sees saved state, so only private state can tell that one was there.
 */
import { isCollection, type Type } from "../../model/attribute.ts";
import { InputError } from "../../model/diagnostic.ts";
import type { Resource } from "../../model/model.ts";
import { isValueObject, member, type Value } from "../../model/value.ts";
import type { HeldSecrets } from "../state/private_state.ts";
import { someNames } from "../state/upgrade.ts";

/** Every attribute of `type`, as dotted names without indexes, and whether it is a secret that any of `values` holds. */
function* places(
  type: Type,
  values: Value[],
  prefix = "",
): Generator<{ name: string; secret: boolean; held: boolean }> {
  if (isCollection(type)) {
    const elements = values.flatMap((one) => Array.isArray(one) ? one : isValueObject(one) ? Object.values(one) : []);
    yield* places(type.element, elements, prefix);
  }
  if (type.kind !== "object") return;
  for (const { name, type: inner, secret = false, hidden, writeOnly } of type.attributes) {
    if (hidden || writeOnly) continue;
    const present = values.map((value) => member(value, name)).filter((value) => value !== null);
    yield { name: prefix + name, secret, held: secret && present.length > 0 };
    yield* places(inner, present, `${prefix}${name}.`);
  }
}

/** The record of which secrets `state` holds; `undefined` when it holds none. */
export function heldSecrets(resource: Resource, state: Value): HeldSecrets | undefined {
  const secrets = [...places(resource.type, [state])].filter(({ secret }) => secret);
  const names = secrets.filter(({ held }) => held).map(({ name }) => name);
  return names.length ? { names, of: secrets.length, version: resource.version ?? 0 } : undefined;
}

/** Throws when a secret of `earlier` has no attribute any more, and the schema has gained a secret in its place. */
export function guardSecrets(resource: Resource, earlier: HeldSecrets | undefined): void {
  if (earlier?.version !== (resource.version ?? 0)) return;
  const present = [...places(resource.type, [])];
  const known = new Set(present.map(({ name }) => name));
  const gone = earlier.names.filter((name) => !known.has(name));
  if (!gone.length || present.filter(({ secret }) => secret).length <= earlier.of - gone.length) return;
  throw new InputError(
    `The secret in ${someNames(gone)} seems to have been renamed or moved, and a refresh cannot bring it back.`,
    {
      fix: "Go back to the earlier version of the provider, or remove the resource from state and import it. " +
        "If the secret only moved into or out of a union, raising the entity's version carries it over.",
    },
  );
}
