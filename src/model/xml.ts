/** How JSON values stand in XML, as OpenAPI's `xml` object says. */

/** An index into {@link XmlBodies.schemas}. Schemas may refer to themselves, so they are not nested. */
export type XmlSchemaId = number;

/** What XML needs of one schema. */
export interface XmlSchema {
  /** Absent for a free-form value, and for a union. */
  type?: "object" | "array" | "string" | "integer" | "number" | "boolean";
  /** The node's local name. Absent when it is named after its property. */
  name?: string;
  /** The schema's name in the document. It names a root element, which has no property. */
  component?: string;
  namespace?: string;
  prefix?: string;
  /** Absent for an element. With `none`, its properties or items stand directly in the element around it. */
  node?: "attribute" | "text" | "cdata" | "none";
  /** In the order in which they are written. */
  properties?: XmlProperty[];
  /** The schema of the properties that have no name in the document. */
  additional?: XmlSchemaId;
  items?: XmlSchemaId;
  /** `tags` are the values of the `discriminator` property that name the variant. */
  variants?: { schema: XmlSchemaId; tags?: string[] }[];
  discriminator?: string;
  /** The only values that a scalar may have, as text. They tell variants apart. */
  choices?: string[];
}

/** One property of an object. */
export interface XmlProperty {
  /** Its name in JSON. */
  wire: string;
  schema: XmlSchemaId;
  required?: boolean;
}

/** The bodies of one operation that are XML. */
export interface XmlBodies {
  schemas: XmlSchema[];
  request?: XmlSchemaId;
  /** The successful responses, each under a status such as `200`, `2XX` or `default`. */
  responses?: { status: string; schema: XmlSchemaId }[];
}

/** The schema of a successful response. Documents often name another status than the server gives. */
export function xmlResponseSchema({ responses = [] }: XmlBodies, status: number): XmlSchemaId | undefined {
  const declared = responses.find((response) => response.status === String(status));
  return (declared ?? responses.at(0))?.schema;
}

const NAME_START = String.raw`A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C-\u200D` +
  String.raw`\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\u{10000}-\u{EFFFF}`;
const LOCAL_NAME = String.raw`[${NAME_START}][${NAME_START}\d.\xB7\u0300-\u036F\u203F\u2040\-]*`;
const QUALIFIED_NAME = new RegExp(`^(${LOCAL_NAME}:)?${LOCAL_NAME}$`, "u");

/** Whether an element or an attribute can have `name`, which may have a prefix. */
export function isXmlName(name: string): boolean {
  return QUALIFIED_NAME.test(name);
}
