/** Chooses among the media types of a body or parameter. */
import type { JsonObject } from "../base/json.ts";
import { type Context, objectOr } from "./context.ts";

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

/** Set at the root of the copy of a document in which inference finds the types that it gave before it knew XML. */
export const WITHOUT_XML = "$withoutXml";

/** Whether a structure in XML can be a body. */
export function allowsXml({ root }: Context): boolean {
  return root.keywords?.[WITHOUT_XML] !== true;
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
