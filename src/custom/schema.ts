/** Declared attributes as the model's types and mappings. */
import { type Attribute, isCollection, type ObjectType, type Type } from "../model/attribute.ts";
import type { Mapping, ObjectMapping } from "../model/mapping.ts";
import { soundsSecret } from "../model/secret.ts";
import type { AttributeSpec, AttributeSpecs, TypeSpec } from "./attributes.ts";

/** What a resource's attribute inherits. Absent for a data source or a function. */
export interface Lifecycle {
  updatable: boolean;
  stable?: boolean;
  /** The parent is only computed. */
  readOnly?: boolean;
}

function attributeOf(name: string, spec: AttributeSpec, lifecycle: Lifecycle | undefined): Attribute {
  const { description, sensitive, default: fallback } = spec;
  const settable = !lifecycle?.readOnly && (!spec.computed || Boolean(spec.optional) || fallback !== undefined);
  const required = settable && Boolean(spec.required);
  const computed = !settable || Boolean(spec.computed) || fallback !== undefined;
  const updatable = settable && Boolean(lifecycle?.updatable) && !spec.replace;
  const stable = spec.stable ?? lifecycle?.stable;
  const type = typeOf(spec.type, lifecycle && { updatable, stable, readOnly: !settable });
  const secret = sensitive || type.kind === "string" && soundsSecret(name);
  const flags = { required, optional: settable && !required, computed, sensitive, secret, default: fallback };
  const managed = { updatable, readable: true, forceNew: settable && !updatable, stable: computed && stable };
  return { name, type, description, ...flags, ...lifecycle && managed };
}

/** The object that has `attributes`. */
export function objectOf(attributes: AttributeSpecs, lifecycle?: Lifecycle): ObjectType {
  return {
    kind: "object",
    attributes: Object.entries(attributes).map(([name, spec]) => attributeOf(name, spec, lifecycle)),
  };
}

/** The type that `spec` declares. */
export function typeOf(spec: TypeSpec, lifecycle?: Lifecycle): Type {
  if (typeof spec === "string") return { kind: spec };
  if ("object" in spec) return objectOf(spec.object, lifecycle);
  if ("list" in spec) return { kind: "list", element: typeOf(spec.list, lifecycle) };
  if ("set" in spec) return { kind: "set", element: typeOf(spec.set, lifecycle) };
  return { kind: "map", element: typeOf(spec.map, lifecycle) };
}

/** The mapping in which each attribute is a property of its own name, and null when it has no value. */
export function objectMapping({ attributes }: ObjectType): ObjectMapping {
  return {
    kind: "object",
    fields: attributes.map(({ name, type }) => (
      { wire: name, attribute: name, mapping: mappingOf(type), required: true, nullable: true }
    )),
  };
}

function mappingOf(type: Type): Mapping {
  if (type.kind === "object") return objectMapping(type);
  if (isCollection(type)) return { kind: type.kind === "map" ? "map" : "array", items: mappingOf(type.element) };
  return { kind: type.kind === "bool" ? "boolean" : type.kind };
}
