/** Shapes: where each attribute goes in one request, or comes from in one response. */
import type { Json } from "../base/json.ts";

interface Transformed {
  /** A jq program, run on this part of the JSON just before sending or just after receiving. */
  jq?: string;
}

/** A value of one JSON type. `json` is any JSON, held by the attribute as a string. */
export interface ScalarShape extends Transformed {
  kind: "string" | "integer" | "number" | "boolean" | "json";
  /** The attribute holds base64, and a body that is not JSON carries the bytes. */
  binary?: boolean;
  /** The listed values. They only help to tell variants apart. */
  enum?: Json[];
}

/** A value that has no attribute. */
export interface ConstShape extends Transformed {
  kind: "const";
  value: Json;
}

/** An array or a map. `single` is an array on the wire and one of its items in Terraform. */
export interface CollectionShape extends Transformed {
  kind: "array" | "map" | "single";
  items: Shape;
}

/** An object with named properties. */
export interface ObjectShape extends Transformed {
  kind: "object";
  fields: Field[];
  /** Where the properties that are not among `fields` go. Its shape is a map or `json`. */
  rest?: Slot;
  /** Declared properties that have no attribute and stay out of `rest`. */
  ignored?: string[];
}

/** One of several shapes, each with an attribute of its own. */
export interface UnionShape extends Transformed {
  kind: "union";
  variants: Variant[];
  /** The property whose value names the variant. */
  discriminator?: string;
  /** Take the first valid variant rather than the one that matches most fields. */
  firstValid?: boolean;
}

/** A part of a request or response. */
export type Shape = ScalarShape | ConstShape | CollectionShape | ObjectShape | UnionShape;

/** Ties a part of the wire to a value. With neither `attribute` nor `path` it dissolves into the current object. */
export interface Slot {
  shape: Shape;
  /** An attribute of the current object. */
  attribute?: string;
  /** Attribute names from the root of the entity. */
  path?: string[];
}

/** A property or a parameter. */
export interface Field extends Slot {
  /** Its name on the wire. */
  wire: string;
  required?: boolean;
  nullable?: boolean;
  /** Sent when there is no value, or assumed when a response has none. */
  default?: Json;
  /** An update sends the value from before the change. */
  prior?: boolean;
  /** Sent even by a PATCH that does not change it. */
  always?: boolean;
  /** Other attributes that receive this response value, each as names from the root. */
  aliases?: string[][];
}

/** One alternative of a union. */
export interface Variant extends Slot {
  attribute: string;
  /** The discriminator values that mean this variant. The first is sent. */
  tags?: string[];
}
