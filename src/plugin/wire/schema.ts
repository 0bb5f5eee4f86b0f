/** Schemas, as the protocol writes them. Objects are nested attributes, never blocks. */
import type { MessageInitShape } from "@bufbuild/protobuf";
import {
  type Schema_Attribute,
  Schema_Object_NestingMode as Nesting,
  type SchemaSchema,
  StringKind,
} from "../../../proto/gen/tfplugin6_pb.ts";
import type { Json } from "../../base/json.ts";
import { type Attribute, isCollection, nestedObject, type ObjectType, type Type } from "../../model/attribute.ts";
import type { Block } from "../../model/model.ts";
import { servedAttributes } from "./attributes.ts";

type WireSchema = MessageInitShape<typeof SchemaSchema>;

const NESTING: Partial<Record<Type["kind"], Nesting>> = { list: Nesting.LIST, set: Nesting.SET, map: Nesting.MAP };

const NO_TYPE = new Uint8Array();

/** A large schema repeats a few types thousands of times. */
const encodedTypes = new Map<string, Uint8Array>();

function ctyType(type: Type): Json {
  if (isCollection(type)) return [type.kind, ctyType(type.element)];
  if (type.kind !== "object") return type.kind;
  const attributes = Array.from(servedAttributes(type), ([name, attribute]) => [name, ctyType(attribute.type)]);
  return ["object", Object.fromEntries(attributes)];
}

/** `type` as the JSON of a cty type. */
export function encodedType(type: Type): Uint8Array {
  const text = JSON.stringify(ctyType(type));
  let bytes = encodedTypes.get(text);
  if (!bytes) {
    bytes = new TextEncoder().encode(text);
    encodedTypes.set(text, bytes);
  }
  return bytes;
}

/** A whole message, which Protobuf-ES takes as it is rather than copying it. */
function wireAttribute(attribute: Attribute): Schema_Attribute {
  const nested = nestedObject(attribute.type);
  return {
    $typeName: "tfplugin6.Schema.Attribute",
    name: attribute.name,
    type: nested ? NO_TYPE : encodedType(attribute.type),
    nestedType: nested && {
      $typeName: "tfplugin6.Schema.Object",
      attributes: wireAttributes(nested),
      nesting: NESTING[attribute.type.kind] ?? Nesting.SINGLE,
    },
    description: attribute.description ?? "",
    descriptionKind: StringKind.MARKDOWN,
    required: Boolean(attribute.required),
    optional: Boolean(attribute.optional),
    computed: Boolean(attribute.computed),
    sensitive: Boolean(attribute.sensitive),
    writeOnly: Boolean(attribute.writeOnly),
    deprecated: attribute.deprecated !== undefined,
  };
}

function wireAttributes(type: ObjectType): Schema_Attribute[] {
  return type.attributes.filter(({ hidden }) => !hidden).map(wireAttribute);
}

/** The message for `block`, without hidden attributes. */
export function wireSchema({ type, description, version: number = 0 }: Block): WireSchema {
  const version = BigInt(number);
  return {
    version,
    block: { version, attributes: wireAttributes(type), description, descriptionKind: StringKind.MARKDOWN },
  };
}

function withoutComputed(type: Type): Type {
  if (type.kind === "object") return objectWithoutComputed(type);
  if (isCollection(type)) return { ...type, element: withoutComputed(type.element) };
  return type;
}

function objectWithoutComputed(object: ObjectType): ObjectType {
  const attributes = object.attributes.map((attribute) => (
    { ...attribute, type: withoutComputed(attribute.type), computed: false }
  ));
  return { ...object, attributes };
}

/** The message for a block that gives Terraform no value back, and so has nothing computed. */
export function wireInputs(block: Block): WireSchema {
  return wireSchema({ ...block, type: objectWithoutComputed(block.type) });
}

/** `write` of each entry. */
export function wireSchemas<T>(blocks: Readonly<Record<string, Block>>, write: (block: Block) => T): Record<string, T> {
  return Object.fromEntries(Object.entries(blocks).map(([name, block]) => [name, write(block)]));
}
