/** The attributes that Terraform knows of. */
import type { Attribute, ObjectType } from "../../model/attribute.ts";

const cache = new WeakMap<ObjectType, Map<string, Attribute>>();

/** The attributes of `type` that are not hidden, by name and in their order. */
export function servedAttributes(type: ObjectType): ReadonlyMap<string, Attribute> {
  let served = cache.get(type);
  if (!served) {
    served = new Map();
    for (const attribute of type.attributes) if (!attribute.hidden) served.set(attribute.name, attribute);
    cache.set(type, served);
  }
  return served;
}
