/** How values are written in a request, and what comes back. */
import type { XmlBodies } from "./xml.ts";

/** OpenAPI's styles, under the locations that allow them. The first of each is the default. */
export const STYLES = {
  path: ["simple", "label", "matrix"],
  query: ["form", "spaceDelimited", "pipeDelimited", "deepObject"],
  header: ["simple"],
  cookie: ["form"],
} as const;

/** How one named value is written. */
export interface Styled {
  name: string;
  /** Absent for the location's default: `simple`, or `form` exploded. */
  style?: (typeof STYLES)[keyof typeof STYLES][number];
  /** Counts only beside `style`. */
  explode?: boolean;
  /** Reserved characters stay unescaped, where that cannot change what is addressed. */
  allowReserved?: boolean;
  /** An empty list or object is sent as `name=`. */
  allowEmpty?: boolean;
  /** The value is written whole in this media type, rather than in a style. */
  mediaType?: string;
}

/** How one parameter is written. */
export interface Parameter extends Styled {
  in: keyof typeof STYLES;
  /** The setting that it always takes its value from. */
  setting?: string;
}

/** How one property of a form or multipart body is written. */
export interface Part extends Styled {
  /** It is a file, or a list of files, whose value is base64 (`bytes`) or the content itself (`text`). */
  file?: "bytes" | "text";
}

/** The forms of one operation. */
export interface Serialisation {
  parameters: Parameter[];
  /** The media type of the request body. */
  mediaType?: string;
  /** How the request body is written, when not as JSON. */
  sends?: "form" | "multipart" | "text" | "bytes" | "nothing";
  /** The properties of the body that are not written in the default way. */
  parts?: Part[];
  /** The media type asked for. */
  accept?: string;
  /** How the response body is read, when not as JSON. */
  returns?: "text" | "bytes";
  /** The bodies that are structures in XML. Above the client they are JSON like any other. */
  xml?: XmlBodies;
}

/** Whether a media type is JSON, by its subtype or its suffix. */
export function isJsonType(mediaType: string | null | undefined): boolean {
  return /^[^;]*[/+](x-)?json\s*(;|$)/i.test(mediaType ?? "");
}

/** Whether a media type is XML, by its subtype or its suffix. */
export function isXmlType(mediaType: string | null | undefined): boolean {
  return /^[^;]*[+/]xml\s*(;|$)/i.test(mediaType ?? "");
}
