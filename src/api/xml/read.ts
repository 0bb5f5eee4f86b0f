/** Reads XML as JSON. Only the schema can say that a text is a number, or that one element is a list. Pure. */
import { type Json, type JsonObject, put } from "../../base/json.ts";
import { isWhole, parseNumber } from "../../base/number.ts";
import type { XmlSchema, XmlSchemaId } from "../../model/xml.ts";
import { type Attribute, type Element, isMarkup, isNil, type Name, qualifiedName, XmlError } from "./parse.ts";
import {
  alternativesOf,
  ATTRIBUTE_MARK,
  entrySlot,
  isText,
  itemSlot,
  nameOf,
  propertySlot,
  rootSlot,
  type Slot,
  TEXT_KEY,
} from "./slot.ts";
import { bestFit, type Fit, fitOfObject, fitOfScalar, MATCHING, POSSIBLE } from "./variant.ts";

const BOOLEANS = new Map([["true", true], ["1", true], ["false", false], ["0", false]]);

/** An element whose properties are being read. */
interface Holder {
  element: Element;
  /** The nodes that a declared property has read. The element itself stands for its text. */
  taken: Set<Element | Attribute>;
  /** The local names that several properties share, and that only their namespaces tell apart. */
  shared: ReadonlySet<string>;
  /** The objects without an element of their own that are being read here. One may contain itself. */
  inlined: XmlSchema[];
}

function hasText({ text }: Element): boolean {
  return text.trim() !== "";
}

/** `undefined` when `text` is no value of the type. */
function typed({ type }: XmlSchema, text: string): Json | undefined {
  if (type === "boolean") return BOOLEANS.get(text.trim().toLowerCase());
  if (type === "integer" || type === "number") return parseNumber(text.trim());
  return text;
}

/** A text of the wrong type stays text, for the runtime to report. */
function readText(slot: Slot, text: string): Json {
  if (slot.schema.type === "array") {
    const words = text.match(/[^ \t\n\r]+/g) ?? [];
    return words.map((word) => readText(itemSlot(slot), word));
  }
  return typed(slot.schema, text) ?? (text.trim() === "" ? null : text);
}

/** A name without a namespace is in that of its `parent`, or in none. */
function isInNamespace(node: Name, { namespace, prefix }: Name, parent: Element): boolean {
  if (namespace !== undefined) return node.namespace === namespace;
  if (prefix !== undefined) return node.prefix === prefix;
  return node.namespace === undefined || node.namespace === parent.namespace;
}

/** Those of `nodes` that are called `name`. Documents often leave a namespace out, so it decides only among namesakes. */
function named<Node extends Name>(nodes: Node[], name: Name, parent: Element, shared?: ReadonlySet<string>): Node[] {
  const namesakes = nodes.filter(({ local }) => local === name.local);
  const exact = namesakes.filter((node) => isInNamespace(node, name, parent));
  return exact.length > 0 || shared?.has(name.local) ? exact : namesakes;
}

/** The children of `parent` that `slot` may be, in their order. Each variant of a union may have another name. */
function childrenFor(slot: Slot, parent: Element, shared?: ReadonlySet<string>): Element[] {
  const found = new Set(alternativesOf(slot).flatMap((one) => named(parent.children, nameOf(one), parent, shared)));
  return parent.children.filter((child) => found.has(child));
}

/** The attribute, text or elements of `parent` that hold `slot`, which is no union. */
function nodesFor(slot: Slot, parent: Element, shared?: ReadonlySet<string>): (Element | Attribute)[] {
  const { node, type } = slot.schema;
  if (node === "attribute") return named(parent.attributes, nameOf(slot), parent, shared).slice(0, 1);
  if (node === "none" && type === "array") return childrenFor(itemSlot(slot), parent, shared);
  if (node === undefined) return named(parent.children, nameOf(slot), parent, shared);
  // White space between elements is only indentation.
  const isPresent = parent.children.length > 0 ? hasText(parent) : parent.text !== "";
  return isPresent ? [parent] : [];
}

/** Any text is a string, so a number or a boolean that it spells is the better fit. */
function fitOfText(slot: Slot, text: string): Fit | undefined {
  const { type } = slot.schema;
  if (type === "object") return undefined;
  if (type === undefined || type === "array") return POSSIBLE;
  if (type === "string") return fitOfScalar(slot, text, POSSIBLE);
  const number = parseNumber(text.trim());
  if (type === "boolean") {
    if (typed(slot.schema, text) === undefined) return undefined;
    // `1` and `0` are booleans too, but numbers first.
    return number === undefined ? MATCHING : POSSIBLE;
  }
  if (number === undefined || type === "integer" && !isWhole(number)) return undefined;
  return fitOfScalar(slot, text.trim(), MATCHING);
}

function fitOfElement(slot: Slot, element: Element): Fit | undefined {
  const { type } = slot.schema;
  if (type === undefined) return POSSIBLE;
  if (type !== "object" && type !== "array") {
    return element.children.length > 0 ? undefined : fitOfText(slot, element.text);
  }
  const textOf = (property: Slot): string | undefined =>
    alternativesOf(property).flatMap((one) => nodesFor(one, element)).at(0)?.text;
  const fit = type === "object"
    ? fitOfObject(slot, textOf)
    : { ...POSSIBLE, matched: childrenFor(itemSlot(slot), element).length };
  return fit.matched === 0 && hasText(element) ? undefined : fit;
}

/** The variant of `slot` that `element` is: by its name, and then by its content. */
function variantFor(slot: Slot, element: Element): Slot {
  if (!slot.schema.variants) return slot;
  const all = alternativesOf(slot);
  const namesakes = all.filter((one) => nameOf(one).local === element.local);
  const candidates = namesakes.length > 0 ? namesakes : all;
  return bestFit(candidates, (one) => fitOfElement(one, element)) ?? candidates[0];
}

function oneOrAll(values: Json[]): Json {
  return values.length === 1 ? values[0] : values;
}

/** The items in a wrapper. It holds nothing else, so where none has the declared name, the document has that wrong. */
function readItems(slot: Slot, wrapper: Element): Json[] {
  const items = itemSlot(slot);
  const declared = childrenFor(items, wrapper);
  return (declared.length > 0 ? declared : wrapper.children).map((child) => readElement(items, child));
}

function fitOfNodes(slot: Slot, nodes: (Element | Attribute)[]): Fit | undefined {
  const [first] = nodes;
  if (slot.schema.node === "none") return { ...POSSIBLE, matched: nodes.length - 1 };
  if (slot.schema.node !== undefined || !("children" in first)) return fitOfText(slot, first.text);
  return nodes.length === 1 ? fitOfElement(slot, first) : undefined;
}

/** An object whose properties stand among those of the object around it. `undefined` when none of them does. */
function readInlined(slot: Slot, holder: Holder): Json | undefined {
  if (holder.inlined.includes(slot.schema)) return undefined;
  const object = readDeclared(slot, { ...holder, inlined: [...holder.inlined, slot.schema] });
  return Object.keys(object).length > 0 ? object : undefined;
}

/** `undefined` when `holder` lacks the property. */
function readProperty(declared: Slot, holder: Holder): Json | undefined {
  if (declared.schema.node === "none" && declared.schema.type === "object") return readInlined(declared, holder);
  const present = alternativesOf(declared)
    .map((slot) => ({ slot, nodes: nodesFor(slot, holder.element, holder.shared) }))
    .filter(({ nodes }) => nodes.length > 0);
  if (present.length === 0) return undefined;
  const best = present.length > 1 ? bestFit(present, ({ slot, nodes }) => fitOfNodes(slot, nodes)) : undefined;
  const { slot, nodes } = best ?? present[0];
  for (const node of nodes) holder.taken.add(node);

  const elements = nodes.filter((node) => "children" in node);
  if (slot.schema.node === undefined) return oneOrAll(elements.map((element) => readElement(slot, element)));
  if (slot.schema.node !== "none" || slot.schema.type !== "array") return readText(slot, nodes[0].text);
  return elements.map((element) => readElement(itemSlot(slot), element));
}

/** The declared properties that `holder` has. */
function readDeclared(slot: Slot, holder: Holder): JsonObject {
  const object: JsonObject = {};
  for (const { wire, schema } of slot.schema.properties ?? []) {
    const value = readProperty(propertySlot(slot, wire, schema), holder);
    if (value !== undefined) put(object, wire, value);
  }
  return object;
}

/** XML writes an empty list or text as nothing at all, so that is what a required one is when it is absent. */
function addRequiredEmpties(slot: Slot, object: JsonObject): void {
  for (const { wire, schema, required } of slot.schema.properties ?? []) {
    if (!required || Object.hasOwn(object, wire)) continue;
    const property = propertySlot(slot, wire, schema);
    if (property.schema.type === "array") put(object, wire, []);
    else if (property.schema.type === "string" && isText(property)) put(object, wire, "");
  }
}

function readEntry(slot: Slot, elements: Element[]): Json {
  const isBareList = slot.schema.type === "array" && slot.schema.node === "none";
  if (isBareList) return elements.map((element) => readElement(itemSlot(slot), element));
  return oneOrAll(elements.map((element) => readElement(slot, element)));
}

/** Adds what no property has read, in a form that is written back the same. A map has only elements for entries. */
function addUndeclared(slot: Slot, { element, taken }: Holder, object: JsonObject): void {
  const isMap = slot.schema.additional !== undefined;
  const wires = new Set(slot.schema.properties?.map(({ wire }) => wire));
  const children = element.children.filter((child) => !taken.has(child));
  for (const [key, group] of Map.groupBy(children, (child) => isMap ? child.local : qualifiedName(child))) {
    if (!wires.has(key)) put(object, key, readEntry(entrySlot(slot, key), group));
  }
  if (isMap) return;
  const attributes = element.attributes.filter((attribute) => !taken.has(attribute) && !isMarkup(attribute));
  for (const attribute of attributes) put(object, ATTRIBUTE_MARK + qualifiedName(attribute), attribute.text);
  for (const { prefix, namespace } of [...children, ...attributes]) {
    if (prefix && namespace) put(object, `${ATTRIBUTE_MARK}xmlns:${prefix}`, namespace);
  }
  if (hasText(element) && !taken.has(element)) put(object, TEXT_KEY, element.text);
}

function sharedNames(slot: Slot): Set<string> {
  const names = (slot.schema.properties ?? []).map(({ wire, schema }) => nameOf(propertySlot(slot, wire, schema)));
  const groups = Map.groupBy(names, ({ local }) => local);
  const differ = (group: Name[]): boolean => group.some(({ namespace }) => namespace !== group[0].namespace);
  return new Set([...groups].filter(([, group]) => differ(group)).map(([local]) => local));
}

function readObject(slot: Slot, element: Element): Json {
  const holder: Holder = { element, taken: new Set(), shared: sharedNames(slot), inlined: [] };
  const object = readDeclared(slot, holder);
  const isOnlyText = holder.taken.size === 0 && element.children.length === 0 && hasText(element);
  if (isOnlyText && element.attributes.every(isMarkup)) return element.text;
  addRequiredEmpties(slot, object);
  addUndeclared(slot, holder, object);
  return object;
}

function readElement(declared: Slot, element: Element): Json {
  if (isNil(element)) return null;
  const slot = variantFor(declared, element);
  const { type } = slot.schema;
  const hasChildren = element.children.length > 0;
  if (type === "array") return !hasChildren && hasText(element) ? element.text : readItems(slot, element);
  if (type === "object" || hasChildren) return readObject(slot, element);
  if (type === undefined && !element.attributes.every(isMarkup)) return readObject(slot, element);
  return readText(slot, element.text);
}

/**
 * What the document `root` says, by the schema `id`. Throws an {@link XmlError} when it is another document, such as an
 * error under a status of success. Read as the object, that would say that every property is gone.
 */
export function readXml(schemas: XmlSchema[], id: XmlSchemaId, root: Element): Json {
  const slot = variantFor(rootSlot(schemas, id), root);
  const { name, component, properties = [] } = slot.schema;
  const isNamed = name !== undefined || component !== undefined;
  const { local } = nameOf(slot);
  const isStranger = isNamed && local.toLowerCase() !== root.local.toLowerCase() && properties.length > 0;
  const hasContent = root.children.length > 0 || hasText(root);
  if (isStranger && hasContent && !fitOfElement(slot, root)?.matched) {
    throw new XmlError(`its root is <${root.local}>, which has none of the properties of <${local}>`);
  }
  return readElement(slot, root);
}
