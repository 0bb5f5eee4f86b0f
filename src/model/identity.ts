/** Which resources have an identity, and what it is made of. */
import { type Attribute, attributeAt, isScalar, type ObjectType, type ScalarType } from "./attribute.ts";
import type { Key, Resource } from "./model.ts";

/** An attribute of an identity. It is optional when an import can do without it. */
export interface IdentityPart extends Attribute {
  type: ScalarType;
  key: Key;
}

/** Terraform shows an identity in clear, and it must be possible to make it from state. */
function canBeShown({ secret, sensitive, hidden, writeOnly }: Attribute): boolean {
  return !secret && !sensitive && !hidden && !writeOnly;
}

function partName({ path }: Key): string {
  return path.join("_");
}

function partFor(root: ObjectType, key: Key): IdentityPart | undefined {
  const attribute = attributeAt(root, key.path);
  if (!attribute || !isScalar(attribute.type)) return undefined;
  const lineage = key.path.flatMap((_, index) => attributeAt(root, key.path.slice(0, index + 1)) ?? []);
  if (!lineage.every(canBeShown)) return undefined;
  const { type, global, description } = attribute;
  const optional = key.default !== undefined || global !== undefined;
  return { name: partName(key), type, description, global, required: !optional, optional, key };
}

/** One part for each key; none unless every key is a scalar that state holds and that is no secret. */
export function identityParts({ type, keys }: Resource): IdentityPart[] {
  const parts = keys.flatMap((key) => partFor(type, key) ?? []);
  // The paths `a.b` and `a_b` would give one name.
  const names = new Set(parts.map(({ name }) => name));
  return names.size === keys.length ? parts : [];
}

/**
 * The attributes of an identity schema that only keeps its version, for a resource that has no identity now. None has a
 * value, ever. Terraform reads an identity that an earlier revision saved against them, and refuses an unknown name, so
 * they cover whatever may have been a key. A string takes any saved scalar.
 */
export function vacantIdentityAttributes({ type, keys }: Resource): Attribute[] {
  const scalars = type.attributes.filter((attribute) => isScalar(attribute.type));
  const names = new Set([...keys.map(partName), ...scalars.map(({ name }) => name)]);
  const description = "Always null: this resource has no identity.";
  return [...names].map((name) => ({ name, type: { kind: "string" }, optional: true, description }));
}
