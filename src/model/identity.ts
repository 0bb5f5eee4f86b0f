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

function partFor(root: ObjectType, key: Key): IdentityPart | undefined {
  const attribute = attributeAt(root, key.path);
  if (!attribute || !isScalar(attribute.type)) return undefined;
  const lineage = key.path.flatMap((_, index) => attributeAt(root, key.path.slice(0, index + 1)) ?? []);
  if (!lineage.every(canBeShown)) return undefined;
  const { type, global, description } = attribute;
  const optional = key.default !== undefined || global !== undefined;
  return { name: key.path.join("_"), type, description, global, required: !optional, optional, key };
}

/** One part for each key; none unless every key is a scalar that state holds and that is no secret. */
export function identityParts({ type, keys }: Resource): IdentityPart[] {
  const parts = keys.flatMap((key) => partFor(type, key) ?? []);
  // The paths `a.b` and `a_b` would give one name.
  const names = new Set(parts.map(({ name }) => name));
  return names.size === keys.length ? parts : [];
}
