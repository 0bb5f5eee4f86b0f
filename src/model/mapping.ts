/** Mappings between JSON and attributes: where each attribute goes in one request, or comes from in one response. */
import type { Json } from "../base/json.ts";

interface Transformed {
  /** A jq program, run on this part of the JSON just before sending or just after receiving. */
  jq?: string;
}

/** A value of one JSON type. `json` is any JSON, held by the attribute as a string. */
export interface ScalarMapping extends Transformed {
  kind: "string" | "integer" | "number" | "boolean" | "json";
  /** The attribute holds base64, and a body that is not JSON carries the bytes. */
  binary?: boolean;
  /** The listed values. They only help to tell variants apart. */
  enum?: Json[];
  /** Of `json`: the attribute may also hold plain text, which stands for that string. */
  takesText?: boolean;
  /** A response may have an object here, and the value is then this property of it. */
  picks?: string;
}

/** A value that has no attribute. */
export interface ConstMapping extends Transformed {
  kind: "const";
  value: Json;
}

/** An array or a map. `single` is an array on the wire and one of its items in Terraform. */
export interface CollectionMapping extends Transformed {
  kind: "array" | "map" | "single";
  items: Mapping;
  /** A response may have one item by itself in place of the array. */
  orOne?: boolean;
}

/** An object with named properties. */
export interface ObjectMapping extends Transformed {
  kind: "object";
  fields: Field[];
  /** Where the properties that are not among `fields` go. Its mapping is a map or `json`. */
  rest?: Binding;
  /** Declared properties that have no attribute. Listed beside `rest`, and in the variants of an update. */
  ignored?: string[];
  /** Regular expressions. With these, `rest` takes only the properties of a response whose names match one. */
  patterns?: string[];
  /** In an update: it only refers to another object, so it is sent whole and without what the server filled in. */
  reference?: boolean;
}

/** One of several mappings, each with an attribute of its own. */
export interface UnionMapping extends Transformed {
  kind: "union";
  variants: Variant[];
  /** The property whose value names the variant. */
  discriminator?: string;
  /** Take the first valid variant rather than the one that matches most fields. */
  firstValid?: boolean;
}

/** A part of a request or response. */
export type Mapping = ScalarMapping | ConstMapping | CollectionMapping | ObjectMapping | UnionMapping;

/**
 * Ties a part of the wire to an attribute. With neither `attribute` nor `path` it is flattened: its own fields are
 * attributes of the current object, as `name` is in `{"data": {"name": "a"}}`.
 */
export interface Binding {
  mapping: Mapping;
  /** An attribute of the current object. */
  attribute?: string;
  /** Attribute names from the root of the entity. */
  path?: string[];
  /** In a request: a plan gives the attribute a default when it is unset, whatever this request's schema declares. */
  defaulted?: boolean;
}

/** What a server does with an object that an update sends. It is no boolean, since a stored model drops `false`. */
export type Writing = "merge" | "replace";

/** A property or a parameter. */
export interface Field extends Binding {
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
  /** In an update: whether the server merges the value into its own or replaces that, where the document says. */
  writing?: Writing;
  /** In an update: its schema allows no empty value. */
  nonEmpty?: boolean;
  /** In an update: it is free-form JSON of a declared type, so it may be null only if it is `nullable`. */
  typed?: boolean;
  /** In a request: it is required, and has no value only where a response left out an empty one. */
  emptyIfAbsent?: boolean;
  /** Other attributes that receive this response value, each as names from the root. */
  aliases?: string[][];
}

/** One alternative of a union. */
export interface Variant extends Binding {
  attribute: string;
  /** The discriminator values that mean this variant. The first is sent. */
  tags?: string[];
}
