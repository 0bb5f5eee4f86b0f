/** A schema at one place of a body, where it has a name. Reading and writing share these rules. */
import type { XmlSchema, XmlSchemaId } from "../../model/xml.ts";
import { type Name, splitName } from "./parse.ts";

/** In a value that the document does not describe, `@id` is an attribute and `#text` the element's own text. */
export const [ATTRIBUTE_MARK, TEXT_KEY] = ["@", "#text"];

/** A schema, and the name that its place gives it unless it has one of its own. */
export interface Slot {
  /** All the schemas of the operation. */
  schemas: XmlSchema[];
  schema: XmlSchema;
  /** Empty for a root, and for the items of a root, which no property names. */
  inherited: string;
  /** Of a variant: the property that says which variant an object is, and its values for this one. */
  tag?: { wire: string; values: string[] };
}

/** The slot of a whole body. It is an element, whatever its schema says. */
export function rootSlot(schemas: XmlSchema[], id: XmlSchemaId): Slot {
  return { schemas, schema: { ...schemas[id], node: undefined }, inherited: "" };
}

/** The slot of the property `wire` in `holder`. Without a schema, the value is free-form. */
export function propertySlot({ schemas }: Slot, wire: string, id?: XmlSchemaId): Slot {
  if (id !== undefined) return { schemas, schema: schemas[id], inherited: wire };
  if (wire === TEXT_KEY) return { schemas, schema: { node: "text" }, inherited: wire };
  if (wire.startsWith(ATTRIBUTE_MARK)) return { schemas, schema: { node: "attribute" }, inherited: wire.slice(1) };
  return { schemas, schema: {}, inherited: wire };
}

/** The slot of the entry `key` in `holder`. The key names the element, whatever the schema of the values is called. */
export function entrySlot(holder: Slot, key: string): Slot {
  const slot = propertySlot(holder, key, holder.schema.additional);
  return { ...slot, schema: { ...slot.schema, name: undefined } };
}

/** The slot of each item of `array`. The name of an array counts only when it has an element of its own. */
export function itemSlot({ schemas, schema: array, inherited }: Slot): Slot {
  const item = array.items === undefined ? {} : schemas[array.items];
  // Without an element around each, the items of an inner array could not be told from those of the next.
  const schema = item.type === "array" ? { ...item, node: undefined } : item;
  if (array.node === "none") return { schemas, schema: inNamespaceOf(array, schema), inherited };
  if (inherited !== "") return { schemas, schema, inherited: array.name ?? inherited };
  const namesItself = item.component !== undefined || item.variants !== undefined;
  return { schemas, schema, inherited: namesItself ? "" : array.name ?? "item" };
}

function inNamespaceOf({ namespace, prefix }: XmlSchema, schema: XmlSchema): XmlSchema {
  return schema.namespace || schema.prefix ? schema : { ...schema, namespace, prefix };
}

/** The name of the element or attribute of `slot`. */
export function nameOf({ schema, inherited }: Slot): Name {
  const { local, prefix } = splitName(schema.name ?? (inherited || schema.component || "item"));
  return { local, prefix: schema.prefix ?? prefix, namespace: schema.namespace };
}

/** Whether `slot` is the text of the element around it. */
export function isText({ schema }: Slot): boolean {
  return schema.node === "text" || schema.node === "cdata";
}

function variantSlot(union: Slot, variant: XmlSchema, tags: string[] | undefined): Slot {
  const { name, node, component, discriminator } = union.schema;
  const isRoot = union.inherited === "";
  const schema: XmlSchema = {
    ...inNamespaceOf(union.schema, variant),
    name: variant.name ?? name,
    node: isRoot ? undefined : node ?? variant.node,
    // Where a property tells the variants apart, the element's name need not.
    component: discriminator ? component ?? variant.component : variant.component ?? component,
  };
  const values = tags ?? (variant.component ? [variant.component] : []);
  return { ...union, schema, tag: discriminator ? { wire: discriminator, values } : union.tag };
}

/** What `slot` may be, none of which is a union. A parent that has properties may also be none of its children. */
export function alternativesOf(slot: Slot, seen = new Set<XmlSchemaId>()): Slot[] {
  const { variants, properties } = slot.schema;
  if (!variants) return [slot];
  const alternatives = variants.flatMap(({ schema: id, tags }) => {
    if (seen.has(id)) return [];
    seen.add(id);
    return alternativesOf(variantSlot(slot, slot.schemas[id], tags), seen);
  });
  if (!properties && alternatives.length > 0) return alternatives;
  return [...alternatives, { ...slot, schema: { ...slot.schema, variants: undefined } }];
}
