/** Short ways to write mappings in tests. */
import type { Field, Mapping, ObjectMapping, UnionMapping } from "../../../src/model/mapping.ts";

export const string: Mapping = { kind: "string" };
export const integer: Mapping = { kind: "integer" };
export const json: Mapping = { kind: "json" };

export const array = (items: Mapping): Mapping => ({ kind: "array", items });
export const map = (items: Mapping): Mapping => ({ kind: "map", items });
export const single = (items: Mapping): Mapping => ({ kind: "single", items });
export const object = (...fields: Field[]): ObjectMapping => ({ kind: "object", fields });

/** A field that is tied to the attribute of the same name. */
export function field(name: string, mapping: Mapping = string, flags: Partial<Field> = {}): Field {
  return { wire: name, attribute: name, mapping, ...flags };
}

/** A union with a variant for each attribute name. */
export function union(variants: Record<string, Mapping>): UnionMapping {
  return { kind: "union", variants: Object.entries(variants).map(([attribute, mapping]) => ({ attribute, mapping })) };
}

/** A union whose property `type` holds the name of the variant. */
export function taggedUnion(mappings: Record<string, Mapping>): UnionMapping {
  const variants = union(mappings).variants.map((variant) => ({ ...variant, tags: [variant.attribute] }));
  return { kind: "union", discriminator: "type", variants };
}
