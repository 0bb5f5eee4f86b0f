/** How custom code declares attributes, and the TypeScript types that follow from a declaration. */
import type { Json } from "../base/json.ts";

/** The type of an attribute, an element or a function's parameter. */
export type TypeSpec =
  | "string"
  | "number"
  | "bool"
  | { list: TypeSpec }
  | { set: TypeSpec }
  | { map: TypeSpec }
  | { object: AttributeSpecs };

/** One attribute. It is optional unless it is `required` or `computed`. */
export interface AttributeSpec {
  type: TypeSpec;
  description?: string;
  required?: boolean;
  /** With `computed`: configuration may set it, and otherwise the handlers do. */
  optional?: boolean;
  computed?: boolean;
  sensitive?: boolean;
  /** Planned when it is not configured. */
  default?: Json;
  /** A change to it replaces the resource. */
  replace?: boolean;
  /** It is computed, and an update does not change it. */
  stable?: boolean;
}

/** Attributes by name. */
export type AttributeSpecs = { readonly [name: string]: AttributeSpec };

/** A value of the type `T`. */
export type ValueOf<T> = TypeSpec extends T ? unknown
  : T extends "string" ? string
  : T extends "number" ? number
  : T extends "bool" ? boolean
  : T extends { list: infer Element } | { set: infer Element } ? ValueOf<Element>[]
  : T extends { map: infer Element } ? Record<string, ValueOf<Element>>
  : T extends { object: infer Attributes extends AttributeSpecs } ? Values<Attributes>
  : never;

/** The values of `A`. One that is unset, or is yet to be computed, is null. */
export type Values<A extends AttributeSpecs> = {
  -readonly [Name in keyof A]:
    | ValueOf<A[Name]["type"]>
    | (A[Name] extends { required: true } | { default: unknown } ? never : null);
};
