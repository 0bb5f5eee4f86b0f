/** Chooses among the media types of a body or parameter. */
import type { JsonObject } from "../base/json.ts";
import { objectOr } from "./context.ts";

/** Media types from most to least preferred. */
const PREFERENCE = [
  /^application\/json\s*(;|$)/,
  // Other JSON, such as a merge patch. JSON Patch is a list of operations rather than the object.
  /^(?!.*json-patch).*[+/]json\s*(;|$)/,
  // A wildcard, which allows JSON.
  /^\*\/\*|^application\/\*/,
  /form-urlencoded/,
  /^multipart\//,
  /json/,
  // Anything but XML.
  /^(?!.*[+/]xml\b)/,
];

/** Whether a media type is XML, by its subtype or its suffix. */
export function isXmlType(mediaType: string): boolean {
  return /[+/]xml\s*(;|$)/i.test(mediaType);
}

/** One choice of `content`. */
export interface Content {
  mediaType: string;
  /** The media type object of the document. */
  source: JsonObject;
}

function preferredType(types: string[]): string | undefined {
  for (const pattern of PREFERENCE) {
    const type = types.find((candidate) => pattern.test(candidate.toLowerCase()));
    if (type) return type;
  }
  return types[0];
}

/** The most useful entry of the `content` of `owner`. */
export function chooseContent(owner: JsonObject): Content | undefined {
  const content = objectOr(owner.content);
  const mediaType = preferredType(Object.keys(content));
  return mediaType === undefined ? undefined : { mediaType, source: objectOr(content[mediaType]) };
}
