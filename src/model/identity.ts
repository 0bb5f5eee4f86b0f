/** Which resources have an identity, and what it is made of. */
import { type Attribute, attributeAt, isScalar, type ScalarType } from "./attribute.ts";
import type { Key, Resource } from "./model.ts";

/** An attribute of an identity. It is optional when an import can do without it. */
export interface IdentityPart extends Attribute {
  type: ScalarType;
  key: Key;
}

/** One part for each key; none unless every key is a scalar that state holds and that is no secret. */
export function identityParts({ type: root, keys }: Resource): IdentityPart[] {
  const parts = keys.flatMap((key): IdentityPart[] => {
    const line = key.path.map((_, index) => attributeAt(root, key.path.slice(0, index + 1)));
    const attribute = line.at(-1);
    if (!attribute || line.some((one) => one?.secret || one?.sensitive || one?.hidden || one?.writeOnly)) return [];
    const { type, global, description } = attribute;
    if (!isScalar(type)) return [];
    const optional = key.default !== undefined || global !== undefined;
    return [{ name: key.path.join("_"), type, description, global, required: !optional, optional, key }];
  });
  return new Set(parts.map(({ name }) => name)).size === keys.length ? parts : [];
}
