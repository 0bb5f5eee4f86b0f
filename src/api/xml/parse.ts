/**
 * XML text to elements. The parser is loaded only where there is XML. It skips a DTD, so it fetches nothing, and
 * expands no entity but the five that XML predefines.
 */
import type * as Library from "@rgrove/parse-xml";

/** XML that cannot be read, or a value that cannot be written as XML. Its message is a clause, and quotes no value. */
export class XmlError extends Error {
  override name = "XmlError";
}

/** The name of an element or an attribute. */
export interface Name {
  local: string;
  prefix?: string;
  namespace?: string;
}

/** An attribute, or the declaration of a namespace. */
export interface Attribute extends Name {
  text: string;
}

/** An element, without its comments and processing instructions. */
export interface Element extends Name {
  attributes: Attribute[];
  children: Element[];
  /** All the text that stands directly in it, CDATA included. */
  text: string;
}

/** The namespace of `xsi:nil`. */
export const SCHEMA_INSTANCE = "http://www.w3.org/2001/XMLSchema-instance";

/** Everything that walks a body recurses, so this keeps it within the stack. */
export const DEEPEST = 256;

const TOO_DEEP = `its elements are nested more than ${DEEPEST} deep`;

let library: typeof Library | undefined;

/** Loads the parser. */
export async function loadXml(): Promise<void> {
  library ??= await import("@rgrove/parse-xml");
}

/** Whether {@link parseXml} can be called. */
export function isXmlLoaded(): boolean {
  return library !== undefined;
}

/** The parts of a name such as `atom:link`. */
export function splitName(qualified: string): Name {
  const colon = qualified.indexOf(":");
  if (colon < 0) return { local: qualified };
  return { prefix: qualified.slice(0, colon), local: qualified.slice(colon + 1) };
}

/** `name` as it is written. */
export function qualifiedName({ prefix, local }: Name): string {
  return prefix ? `${prefix}:${local}` : local;
}

/** Whether an attribute is about the markup, and holds none of the object's data. */
export function isMarkup({ prefix, local, namespace }: Attribute): boolean {
  return (prefix ?? local) === "xmlns" || namespace === SCHEMA_INSTANCE;
}

/** Whether `element` stands for null. Some servers write `nil` without its namespace. */
export function isNil({ attributes, children, text }: Element): boolean {
  if (children.length > 0 || text.trim() !== "") return false;
  return attributes.some(({ local, text }) => local === "nil" && /^\s*(true|1)\s*$/.test(text));
}

/** The attributes of an element and of those around it, innermost first. */
type Scope = Record<string, string>[];

function namespaceOf(prefix: string | undefined, scope: Scope): string | undefined {
  const declaration = prefix ? `xmlns:${prefix}` : "xmlns";
  return scope.find((attributes) => declaration in attributes)?.[declaration] || undefined;
}

function elementOf(source: Library.XmlElement, outer: Scope): Element {
  if (outer.length >= DEEPEST) throw new XmlError(TOO_DEEP);
  const scope = [source.attributes, ...outer];
  const attributes = Object.entries(source.attributes).map(([qualified, text]): Attribute => {
    const name = splitName(qualified);
    // The default namespace does not hold for attributes.
    return { ...name, namespace: name.prefix && namespaceOf(name.prefix, scope), text };
  });
  const name = splitName(source.name);
  const element: Element = { ...name, namespace: namespaceOf(name.prefix, scope), attributes, children: [], text: "" };
  for (const child of source.children) {
    if (child instanceof library!.XmlElement) element.children.push(elementOf(child, scope));
    else if (child instanceof library!.XmlText) element.text += child.text;
  }
  return element;
}

/** The parser's own message quotes the text, and may cut a secret in two, which masking would then miss. */
function faultOf({ message, line, column }: Library.XmlError): string {
  const place = `at line ${line}, column ${column}`;
  if (message.startsWith("Named entity")) return `it has an entity ${place}, and those of a DTD are not expanded`;
  return `it is not well-formed ${place}`;
}

/** The root element of `text`. Needs {@link loadXml}. Throws an {@link XmlError}. */
export function parseXml(text: string): Element {
  if (!library) throw new Error("The XML parser is not loaded: await loadXml first.");
  try {
    // Templates often leave a line break before the declaration, where XML allows none.
    return elementOf(library.parseXml(text.trimStart()).root!, []);
  } catch (error) {
    if (error instanceof library.XmlError) throw new XmlError(faultOf(error));
    if (error instanceof RangeError) throw new XmlError(TOO_DEEP);
    throw error;
  }
}
