/** Declared attributes as the model's types and mappings. */
import { type Attribute, isCollection, type ObjectType, type Type } from "../model/attribute.ts";
import type { Mapping, ObjectMapping } from "../model/mapping.ts";
import { looksSecret } from "../model/secret.ts";
import type { AttributeSpec, AttributeSpecs, TypeSpec } from "./attributes.ts";

/** What a resource's attribute inherits. Absent for a data source or a function. */
export interface Lifecycle {
  updatable: boolean;
  stable?: boolean;
  /** The parent is only computed. */
  readOnly?: boolean;
}

function isSettable(spec: AttributeSpec, parent: Lifecycle | undefined): boolean {
  // Configuration cannot reach inside an attribute that is only computed.
  if (parent?.readOnly) return false;
  if (!spec.computed) return true;
  return Boolean(spec.optional) || spec.default !== undefined;
}

function isComputed(spec: AttributeSpec, parent: Lifecycle | undefined): boolean {
  if (!isSettable(spec, parent)) return true;
  // Terraform lets a provider plan a value for an unset attribute only when that is computed.
  if (spec.default !== undefined) return true;
  return Boolean(spec.computed);
}

/** The lifecycle of an attribute, which those inside it inherit in turn. */
function lifecycleOf(spec: AttributeSpec, parent: Lifecycle): Lifecycle {
  const settable = isSettable(spec, parent);
  return {
    updatable: settable && parent.updatable && !spec.replace,
    stable: spec.stable ?? parent.stable,
    readOnly: !settable,
  };
}

function attributeOf(name: string, spec: AttributeSpec, parent: Lifecycle | undefined): Attribute {
  const settable = isSettable(spec, parent);
  const computed = isComputed(spec, parent);
  const lifecycle = parent && lifecycleOf(spec, parent);
  const type = typeOf(spec.type, lifecycle);
  const attribute: Attribute = {
    name,
    type,
    description: spec.description,
    required: settable && Boolean(spec.required),
    optional: settable && !spec.required,
    computed,
    sensitive: spec.sensitive,
    secret: spec.sensitive ?? looksSecret(name, type),
    default: spec.default,
  };
  if (!lifecycle) return attribute;
  const { updatable, stable } = lifecycle;
  return { ...attribute, updatable, readable: true, forceNew: settable && !updatable, stable: computed && stable };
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
