/** Chooses among the media types of a body or parameter. */
import type { JsonObject } from "../base/json.ts";
import { objectOr } from "./context.ts";

/** Media types from most to least preferred. */
const PREFERENCE = [
  /^application\/json\s*(;|$)/,
  /^(?!.*json-patch).*[+/]json\s*(;|$)/,
  /^\*\/\*|^application\/\*/,
  /form-urlencoded/,
  /^multipart\//,
  /json/,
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

/** The most useful entry of the `content` of `owner`. */
export function chooseContent(owner: JsonObject): Content | undefined {
  const content = objectOr(owner.content);
  const types = Object.keys(content);
  const preferred = PREFERENCE.map((pattern) => types.find((type) => pattern.test(type.toLowerCase())));
  const mediaType = preferred.find(Boolean) ?? types[0];
  return mediaType === undefined ? undefined : { mediaType, source: objectOr(content[mediaType]) };
}
