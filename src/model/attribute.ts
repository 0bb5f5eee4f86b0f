/** Attributes: the Terraform side of the model. Absent flags are false. */
import type { Json } from "../base/json.ts";
import type { Numeric } from "../base/number.ts";

/** Checks on a configured value. Responses are never held to them. */
export interface Rules {
  enum?: Json[];
  minLength?: number;
  maxLength?: number;
  pattern?: string;
  minimum?: Numeric;
  maximum?: Numeric;
  exclusiveMinimum?: Numeric;
  exclusiveMaximum?: Numeric;
  multipleOf?: Numeric;
  minItems?: number;
  maxItems?: number;
  uniqueItems?: boolean;
  minProperties?: number;
  maxProperties?: number;
}

/** A string, number or bool. */
export interface ScalarType {
  kind: "string" | "number" | "bool";
  /**
   * `json` is a string that holds JSON and compares by meaning. `integer` is a number without a fraction, and `float`
   * one that the server may round to 32 bits.
   */
  format?: "json" | "date" | "date-time" | "duration" | "address" | "base64" | "integer" | "int32" | "float";
  /** With the format `json`: text that is no JSON is allowed, and stands for that string. */
  takesText?: boolean;
  /** Edition 1 has JSON text here, which saved state may still hold. */
  wasJsonText?: boolean;
  rules?: Rules;
  /** A value that breaks `rules` is still valid if it passes one of these. */
  otherRules?: Rules[];
}

/** A list, set or map. One of objects is a nested attribute; deeper objects are plain Terraform types. */
export interface CollectionType {
  kind: "list" | "set" | "map";
  element: Type;
  /** The first release had an object without attributes here. Digests in its private state depend on that. */
  wasEmptyObject?: boolean;
  rules?: Rules;
}

/** An object. Those of its attributes that are flagged `variant` form a union. */
export interface ObjectType {
  kind: "object";
  attributes: Attribute[];
  /** A configured value of this union must set a variant. */
  needsVariant?: boolean;
  /** As of a {@link CollectionType}. */
  wasEmptyObject?: boolean;
  rules?: Rules;
}

/** The type of an attribute or element. */
export type Type = ScalarType | CollectionType | ObjectType;

/** Paths are attribute names from the object that holds the attribute; `..` goes up to the enclosing object. */
export interface Relation {
  kind: "conflicts" | "xor" | "requires";
  paths: string[][];
}

/** The names of an attribute's callbacks. */
export interface CustomNames {
  validators?: string[];
  modifiers?: string[];
  /** Its default. */
  fallback?: string;
  type?: string;
}

/** One attribute of a resource, data source or provider. */
export interface Attribute {
  name: string;
  type: Type;
  description?: string;
  required?: boolean;
  optional?: boolean;
  computed?: boolean;
  sensitive?: boolean;
  /** The warning that configuring it gives. */
  deprecated?: string;
  /** Not in the schema or in state; it only carries a value between the steps of one phase. */
  hidden?: boolean;
  /** Terraform's write-only argument: read from configuration, and null in plan and state. */
  writeOnly?: boolean;
  /** The write-only sibling that may be set in its place. */
  companion?: string;
  /** It is the version of the companion of this sibling. */
  versionOf?: string;
  custom?: CustomNames;
  /** Planned when the attribute is not configured. */
  default?: Json;
  /** The document's example, as on the wire. It may not be valid. */
  example?: Json;
  /** The document's `format` of its text, or of its elements. Only samples follow it, and nothing is checked by it. */
  textFormat?: string;
  /** The first values of an `enum` that is open, of its text or of its elements. Only samples follow them. */
  knownValues?: string[];
  /** Optional in the schema, but must be set when its parent is. */
  notNull?: boolean;
  relations?: Relation[];
  /** The first release did not have it. Digests in its private state depend on that. */
  added?: boolean;
  /** One alternative of the union that holds it. */
  variant?: boolean;
  /** A change to its configured value replaces the resource. */
  forceNew?: boolean;
  /** Some update request carries it. */
  updatable?: boolean;
  /** Some read response carries it. */
  readable?: boolean;
  /** Responses have it in free-form JSON, to which servers add keys, so they count only while it is set. */
  ownOnly?: boolean;
  /** Responses always hold a value for it, so the server chooses one when it is unset. */
  alwaysSet?: boolean;
  /** An update does not change it, so a plan keeps its prior value. */
  stable?: boolean;
  /** The attributes beside it that its value follows from. A plan that changes none of them keeps its prior value. */
  follows?: string[];
  /** Of a variant: an update can change what is in it, but to choose it in place of another replaces the resource. */
  chosenAtCreate?: boolean;
  /** Responses have an object in its place, and it is read from this property of that. */
  readFrom?: string;
  /** Responses may omit it without meaning that it is gone. True of every sensitive attribute. */
  secret?: boolean;
  /** It copies the first of these paths that is set. They start at the object that holds it. */
  mirrors?: string[][];
  /** Its value stands in for this setting of the provider in the entity's calls. */
  setting?: string;
  /** The provider attribute that supplies it when it is not configured. */
  global?: string;
}

/** Whether configuration may set `attribute`. */
export function isConfigurable(attribute: Pick<Attribute, "required" | "optional">): boolean {
  return Boolean(attribute.required || attribute.optional);
}

/** Whether a read shows the value of `attribute`. Responses may mask or omit a secret. */
export function isObservable(attribute: Attribute): boolean {
  return Boolean(attribute.readable) && !attribute.secret;
}

/** Whether `type` is a list, a set or a map. */
export function isCollection(type: Type): type is CollectionType {
  return type.kind === "list" || type.kind === "set" || type.kind === "map";
}

/** Whether `type` is a string, a number or a bool. */
export function isScalar(type: Type): type is ScalarType {
  return type.kind !== "object" && !isCollection(type);
}

/** Whether `type` holds JSON, in which a string may go without its quotes. */
export function takesPlainText(type: Type): boolean {
  return type.kind === "string" && type.takesText === true;
}

/** Whether `type` is a string that holds free-form JSON. */
export function isJsonText(type: Type): boolean {
  return type.kind === "string" && type.format === "json";
}

/** The object whose attributes have flags of their own in Terraform's schema, when `type` is a nested attribute. */
export function nestedObject(type: Type): ObjectType | undefined {
  if (type.kind === "object") return type;
  return isCollection(type) && type.element.kind === "object" ? type.element : undefined;
}

/** A question about one attribute. */
type AttributeTest = (attribute: Attribute) => boolean | undefined;

/** Whether any attribute inside `type` passes `test`, at any depth and through any collection. */
export function someAttribute(type: Type, test: AttributeTest): boolean {
  if (isCollection(type)) return someAttribute(type.element, test);
  if (type.kind !== "object") return false;
  return type.attributes.some((attribute) => test(attribute) || someAttribute(attribute.type, test));
}

/**
 * {@link someAttribute}, but only among Terraform's nested attributes. It stops at a collection of collections, since
 * Terraform plans what lies below as one plain value, without flags of its own.
 */
export function someNestedAttribute(type: Type, test: AttributeTest): boolean {
  const attributes = nestedObject(type)?.attributes ?? [];
  return attributes.some((attribute) => test(attribute) || someNestedAttribute(attribute.type, test));
}

/** The attribute that `names` leads to, through objects. */
export function attributeAt(root: Type, names: readonly string[]): Attribute | undefined {
  let found: Attribute | undefined;
  for (const name of names) {
    const type: Type = found?.type ?? root;
    found = type.kind === "object" ? type.attributes.find((attribute) => attribute.name === name) : undefined;
    if (!found) return undefined;
  }
  return found;
}
