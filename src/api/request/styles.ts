/** Writes one value in one of OpenAPI's styles. Pure. */
import { isJsonObject, type Json } from "../../base/json.ts";
import { isNumeric, numberText } from "../../base/number.ts";
import { isJsonType, type Styled } from "../../model/serialisation.ts";

/** A value that cannot be written. The message names it and never repeats a secret. */
export class Unsendable extends Error {
  override name = "Unsendable";
}

/** Makes text safe for its place in a request. */
export type Escape = (text: string) => string;

/** A name and its value, both escaped. */
export type Entry = [name: string, value: string];

/** Percent-encodes all but the unreserved characters of RFC 3986. */
export function escapeAll(text: string): string {
  return encodeURIComponent(text.toWellFormed())
    .replace(/[!'()*]/g, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** Like {@link escapeAll}, but leaves the characters of `kept` as they are. */
export function escapeExcept(kept: string): Escape {
  return (text) => Array.from(text, (each) => kept.includes(each) ? each : escapeAll(each)).join("");
}

/** A scalar as plain text, with every digit and no exponent. Null is empty, and anything else is JSON. */
export function plainText(value: Json): string {
  if (value === null) return "";
  return typeof value === "string" ? value : isNumeric(value) ? numberText(value) : JSON.stringify(value);
}

/** `value` as a whole document of `mediaType`. */
export function contentText(value: Json, mediaType: string | undefined): string {
  return isJsonType(mediaType) ? JSON.stringify(value) : plainText(value);
}

/** The items of a list, the names and values of an object, or a scalar alone. Null members are left out. */
function membersOf(value: Json, escape: Escape): string[][] {
  const text = (item: Json): string => escape(plainText(item));
  if (Array.isArray(value)) return value.filter((item) => item !== null).map((item) => [text(item)]);
  if (!isJsonObject(value)) return [[text(value)]];
  return Object.entries(value).filter(([, item]) => item !== null).map(([key, item]) => [escape(key), text(item)]);
}

/** `value` in the `simple`, `label` or `matrix` style. */
export function styledText({ name, style, explode, mediaType }: Styled, value: Json, escape: Escape): string {
  if (mediaType) return escape(contentText(value, mediaType));
  const members = membersOf(value, escape);
  if (style === "matrix") {
    const entries = explode && members.length
      ? members.map((member) => member.length > 1 ? member : [escapeAll(name), ...member])
      : [[escapeAll(name), members.flat().join(",")]];
    return entries.map(([key, text]) => text ? `;${key}=${text}` : `;${key}`).join("");
  }
  const prefix = style === "label" ? "." : "";
  return prefix + members.map((member) => member.join(explode ? "=" : ",")).join(explode && prefix || ",");
}

function isNested(value: Json): boolean {
  return Array.isArray(value) || isJsonObject(value);
}

/** The leaves of `value` under bracketed names. A list of scalars repeats its name; any other is numbered. */
function leaves(name: string, value: Json): [string, Json][] {
  if (isJsonObject(value)) return Object.entries(value).flatMap(([key, item]) => leaves(`${name}[${key}]`, item));
  if (!Array.isArray(value)) return [[name, value]];
  const numbered = value.some(isNested);
  return value.flatMap((item, index) => leaves(numbered ? `${name}[${index}]` : name, item));
}

/** `value` in the `form`, `spaceDelimited`, `pipeDelimited` or `deepObject` style. */
export function styledEntries(styled: Styled, value: Json, escape: Escape, escapeName: Escape = escapeAll): Entry[] {
  const { style, explode, mediaType, allowEmpty } = styled;
  const name = escapeName(styled.name);
  if (mediaType) return [[name, escape(contentText(value, mediaType))]];
  const members = membersOf(value, escape);
  if (!members.length && style !== "deepObject") return allowEmpty ? [[name, ""]] : [];
  if (style && style !== "deepObject" && !explode) {
    const delimiter = style === "form" ? "," : escapeName(style === "spaceDelimited" ? " " : "|");
    return [[name, members.flat().join(delimiter)]];
  }
  const found = style !== "deepObject" && isJsonObject(value)
    ? Object.entries(value).flatMap(([key, item]) => leaves(key, item))
    : leaves(styled.name, value);
  if (!found.length && allowEmpty) return [[name, ""]];
  return found.map(([key, item]) => [escapeName(key), escape(plainText(item))]);
}

/** `value` as the `name=value` entries of a query or a form. `&`, `#` and `+` are escaped even when reserved. */
export function queryEntries(styled: Styled, value: Json): string[] {
  const escape = styled.allowReserved ? escapeExcept(":/?@!$'()*,;=") : escapeAll;
  return styledEntries(styled, value, escape).map((entry) => entry.join("="));
}
