/**
 * Notices a secret that a new revision of the document has renamed. Unless the schema version was raised, Terraform
 * strips unknown attributes before the provider sees saved state, so only private state can tell that one was there.
 */
import { isCollection, type Type } from "../../model/attribute.ts";
import { InputError } from "../../model/diagnostic.ts";
import type { Resource } from "../../model/model.ts";
import { isValueObject, member, type Value } from "../../model/value.ts";
import { someNames } from "../state/name_list.ts";
import type { HeldSecrets } from "../state/private_state.ts";

/** An attribute that state can hold. */
interface StoredAttribute {
  /** Dotted, without indexes or keys: `users.password`. */
  name: string;
  secret: boolean;
  /** It is not null, in at least one element of the collections around it. */
  hasValue: boolean;
}

function elementsOf(collection: Value): Value[] {
  if (Array.isArray(collection)) return collection;
  if (isValueObject(collection)) return Object.values(collection);
  return [];
}

/** Every attribute inside `type`, at any depth. `values` are all the values of that type in a state. */
function* storedAttributes(type: Type, values: Value[], prefix = ""): Generator<StoredAttribute> {
  if (isCollection(type)) yield* storedAttributes(type.element, values.flatMap(elementsOf), prefix);
  if (type.kind !== "object") return;
  for (const attribute of type.attributes) {
    if (attribute.hidden || attribute.writeOnly) continue;
    const name = prefix + attribute.name;
    const present = values.map((value) => member(value, attribute.name)).filter((value) => value !== null);
    yield { name, secret: Boolean(attribute.secret), hasValue: present.length > 0 };
    yield* storedAttributes(attribute.type, present, `${name}.`);
  }
}

/** The record of which secrets `state` holds; `undefined` when it holds none. */
export function heldSecrets(resource: Resource, state: Value): HeldSecrets | undefined {
  const secrets = [...storedAttributes(resource.type, [state])].filter(({ secret }) => secret);
  const names = secrets.filter(({ hasValue }) => hasValue).map(({ name }) => name);
  if (names.length === 0) return undefined;
  return { names, of: secrets.length, version: resource.version ?? 0 };
}

/** Throws when a secret of `earlier` has no attribute any more, and the schema has gained a secret in its place. */
export function refuseRenamedSecrets(resource: Resource, earlier: HeldSecrets | undefined): void {
  if (!earlier) return;
  // After a change of version, the upgrade saw the whole saved state and has judged it.
  if (earlier.version !== (resource.version ?? 0)) return;

  const attributes = [...storedAttributes(resource.type, [])];
  const names = new Set(attributes.map(({ name }) => name));
  const gone = earlier.names.filter((name) => !names.has(name));
  if (gone.length === 0) return;

  // With no more secrets than those that stayed, the others were removed rather than renamed.
  const stayed = earlier.of - gone.length;
  if (attributes.filter(({ secret }) => secret).length <= stayed) return;

  throw new InputError(
    `The secret in ${someNames(gone)} seems to have been renamed or moved, and a refresh cannot bring it back.`,
    {
      fix: "Go back to the earlier version of the provider, or remove the resource from state and import it. " +
        "If the secret only moved into or out of a union, raising the entity's version carries it over.",
    },
  );
}
