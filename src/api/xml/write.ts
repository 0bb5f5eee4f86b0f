/** Writes JSON as XML. Pure. */
import { isJsonObject, type Json, type JsonObject, own } from "../../base/json.ts";
import { isNumeric, isWhole, numberText } from "../../base/number.ts";
import { isXmlName, type XmlSchema, type XmlSchemaId } from "../../model/xml.ts";
import { DEEPEST, type Name, qualifiedName, SCHEMA_INSTANCE, XmlError } from "./parse.ts";
import { alternativesOf, entrySlot, isText, itemSlot, nameOf, propertySlot, rootSlot, type Slot } from "./slot.ts";
import { bestFit, type Fit, fitOfObject, fitOfScalar, MATCHING, POSSIBLE } from "./variant.ts";

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

/** What XML 1.0 has no way to write, not even as a reference. */
const FORBIDDEN = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;

/** A parser turns a literal carriage return into a line feed, and any white space in an attribute into a space. */
const [SPECIAL_IN_TEXT, SPECIAL_IN_ATTRIBUTE] = [/[&<>\r]/g, /[&<>"\t\n\r]/g];

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

const NIL: Name = { prefix: "xsi", local: "nil", namespace: SCHEMA_INSTANCE };

/** An element in the making. */
interface Draft {
  /** By qualified name, unescaped. */
  attributes: Map<string, string>;
  content: string[];
  /** The namespace of each prefix that is in scope. The default one is under `""`. */
  scope: ReadonlyMap<string, string>;
}

/** The properties that lead to a value. The keys of a map are the user's data, so each is `*`. */
type Path = string[];

function fault(path: Path, clause: string): XmlError {
  return new XmlError(`${path.length > 0 ? `"${path.join(".")}"` : "the body"} ${clause}`);
}

function escaped(text: string, special: RegExp): string {
  return text.replace(special, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
}

function scalarText(value: Json): string {
  return isNumeric(value) ? numberText(value) : String(value);
}

/** A scalar, or an array of them with spaces between, which is how XML Schema writes a list in one text. */
function textOf(value: Json, path: Path): string {
  if (isJsonObject(value)) throw fault(path, "is an object, which an attribute or a text node of XML cannot hold");
  if (Array.isArray(value)) {
    const words = value.filter((item) => item !== null).map((item) => textOf(item, path));
    if (words.every((word) => /^[^ \t\n\r]+$/.test(word))) return words.join(" ");
    throw fault(path, "is written with spaces between its items, so none can be empty or have white space");
  }
  const text = scalarText(value);
  if (FORBIDDEN.test(text)) throw fault(path, "has a control character or another that XML cannot carry");
  return text;
}

function textNode(text: string, { node }: XmlSchema): string {
  // A CDATA section has no escapes, for its own end or for a carriage return.
  const fitsCdata = node === "cdata" && !/\]\]>|\r/.test(text);
  return fitsCdata ? `<![CDATA[${text}]]>` : escaped(text, SPECIAL_IN_TEXT);
}

/** Declares the namespace of `name` on `draft` unless it is in scope, and gives the name as it is written. */
function declared(name: Name, draft: Draft, path: Path): string {
  const written = qualifiedName(name);
  if (!isXmlName(written)) throw fault(path, "has a name that XML does not allow, such as one with a space or a slash");
  const { prefix = "", namespace } = name;
  if (namespace === undefined || draft.scope.get(prefix) === namespace) return written;
  draft.attributes.set(prefix ? `xmlns:${prefix}` : "xmlns", namespace);
  draft.scope = new Map(draft.scope).set(prefix, namespace);
  return written;
}

function addAttribute(name: Name, text: string, draft: Draft, path: Path): void {
  // The default namespace does not hold for attributes, so one in a namespace needs a prefix.
  const prefix = name.prefix ?? (name.namespace && `ns${draft.scope.size}`);
  draft.attributes.set(declared({ ...name, prefix }, draft, path), text);
}

function scalarTypesOf(value: Json): string[] {
  if (!isNumeric(value)) return [typeof value];
  return isWhole(value) ? ["integer", "number"] : ["number"];
}

function fitOf(slot: Slot, value: Json): Fit | undefined {
  const { type } = slot.schema;
  if (type === undefined || value === null) return POSSIBLE;
  if (Array.isArray(value)) return type === "array" ? MATCHING : undefined;
  if (isJsonObject(value)) {
    if (type !== "object") return undefined;
    return fitOfObject(
      slot,
      ({ inherited }) => Object.hasOwn(value, inherited) ? scalarText(value[inherited]) : undefined,
    );
  }
  return scalarTypesOf(value).includes(type) ? fitOfScalar(slot, scalarText(value), MATCHING) : undefined;
}

function variantFor(slot: Slot, value: Json): Slot {
  if (!slot.schema.variants) return slot;
  const alternatives = alternativesOf(slot);
  return bestFit(alternatives, (alternative) => fitOf(alternative, value)) ?? alternatives[0];
}

/** The declared properties come in the document's order, since a server may validate them as a sequence. */
function addProperties(slot: Slot, object: JsonObject, draft: Draft, path: Path): void {
  const { properties = [] } = slot.schema;
  for (const { wire, schema } of properties) {
    const value = own(object, wire);
    if (value !== undefined) add(propertySlot(slot, wire, schema), value, draft, [...path, wire]);
  }
  const wires = new Set(properties.map(({ wire }) => wire));
  for (const [key, value] of Object.entries(object)) {
    if (wires.has(key)) continue;
    if (key === "") throw fault([...path, "*"], "has an empty name, which XML does not allow");
    add(entrySlot(slot, key), value, draft, [...path, "*"]);
  }
}

/** Puts the properties, items or text of `value` into `draft`. */
function addContent(slot: Slot, value: Json, draft: Draft, path: Path): void {
  if (path.length > DEEPEST) throw fault([], `is nested more than ${DEEPEST} deep`);
  if (isJsonObject(value)) return addProperties(slot, value, draft, path);
  if (!Array.isArray(value)) return void draft.content.push(textNode(textOf(value, path), slot.schema));
  const items = itemSlot(slot);
  for (const [index, item] of value.entries()) {
    addElement(variantFor(items, item), item, draft, [...path, String(index)]);
  }
}

function addElement(slot: Slot, value: Json, parent: Draft, path: Path): void {
  const draft: Draft = { attributes: new Map(), content: [], scope: parent.scope };
  const name = declared(nameOf(slot), draft, path);
  if (value === null) addAttribute(NIL, "true", draft, path);
  else addContent(slot, value, draft, path);
  const attributes = [...draft.attributes].map(([key, text]) => ` ${key}="${escaped(text, SPECIAL_IN_ATTRIBUTE)}"`);
  const [start, content] = [name + attributes.join(""), draft.content.join("")];
  parent.content.push(content === "" ? `<${start}/>` : `<${start}>${content}</${name}>`);
}

/** Puts a property into the element of its object. Only an element can say null, so any other node is left out. */
function add(declaredSlot: Slot, value: Json, parent: Draft, path: Path): void {
  const slot = variantFor(declaredSlot, value);
  const { node, type } = slot.schema;
  if (node === undefined) {
    const isFreeFormList = type !== "array" && Array.isArray(value);
    if (!isFreeFormList) return addElement(slot, value, parent, path);
    for (const item of value) addElement(slot, item, parent, path);
    return;
  }
  if (value === null) return;
  if (node === "attribute") addAttribute(nameOf(slot), textOf(value, path), parent, path);
  else if (isText(slot)) parent.content.push(textNode(textOf(value, path), slot.schema));
  else addContent(slot, value, parent, path);
}

/** The document that says `value` by the schema `id`. Throws an {@link XmlError} for what XML cannot carry. */
export function writeXml(schemas: XmlSchema[], id: XmlSchemaId, value: Json): string {
  const document: Draft = { attributes: new Map(), content: [DECLARATION], scope: new Map() };
  addElement(variantFor(rootSlot(schemas, id), value), value, document, []);
  return document.content.join("");
}
