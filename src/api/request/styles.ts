/** Writes one value in one of OpenAPI's styles. Pure. */
import { isJsonObject, type Json } from "../../base/json.ts";
import { isNumeric, numberText } from "../../base/number.ts";
import { isJsonType, type Styled } from "../../model/serialisation.ts";
import { escapeComponent } from "../url.ts";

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
  return escapeComponent(text)
    .replace(/[!'()*]/g, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** Like {@link escapeAll}, but leaves the characters of `kept` as they are. */
export function escapeExcept(kept: string): Escape {
  return (text) => Array.from(text, (each) => kept.includes(each) ? each : escapeAll(each)).join("");
}

/** A scalar as plain text, with every digit and no exponent. Null is empty, and anything else is JSON. */
export function plainText(value: Json): string {
  if (value === null) return "";
  if (typeof value === "string") return value;
  if (isNumeric(value)) return numberText(value);
  return JSON.stringify(value);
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

function matrixText({ name, explode }: Styled, members: string[][]): string {
  const parameter = (key: string, text: string): string => text ? `;${key}=${text}` : `;${key}`;
  if (!explode || members.length === 0) return parameter(escapeAll(name), members.flat().join(","));
  return members.map((member) => {
    const isProperty = member.length > 1;
    return isProperty ? parameter(member[0], member[1]) : parameter(escapeAll(name), member[0]);
  }).join("");
}

/**
 * `value` in the `simple`, `label` or `matrix` style.
 *
 * @example
 * styledText({ name: "id", style: "matrix", explode: true }, [3, 4], escapeAll) // ";id=3;id=4"
 */
export function styledText(styled: Styled, value: Json, escape: Escape): string {
  const { style, explode, mediaType } = styled;
  if (mediaType) return escape(contentText(value, mediaType));
  const members = membersOf(value, escape);
  if (style === "matrix") return matrixText(styled, members);
  const texts = members.map((member) => member.join(explode ? "=" : ","));
  if (style === "label") return `.${texts.join(explode ? "." : ",")}`;
  return texts.join(",");
}

/** Whether `value` is an array or an object. */
export function isNested(value: Json): boolean {
  return Array.isArray(value) || isJsonObject(value);
}

/** The leaves of `value` under bracketed names. A list of scalars repeats its name; any other is numbered. */
function leaves(name: string, value: Json): [string, Json][] {
  if (isJsonObject(value)) return Object.entries(value).flatMap(([key, item]) => leaves(`${name}[${key}]`, item));
  if (!Array.isArray(value)) return [[name, value]];
  const numbered = value.some(isNested);
  return value.flatMap((item, index) => leaves(numbered ? `${name}[${index}]` : name, item));
}

function delimiterOf(style: Styled["style"], escape: Escape): string {
  if (style === "form") return ",";
  return escape(style === "spaceDelimited" ? " " : "|");
}

/** The leaves of an exploded value. An object's properties stand under their own names, except in `deepObject`. */
function explodedLeaves({ name, style }: Styled, value: Json): [string, Json][] {
  if (style === "deepObject" || !isJsonObject(value)) return leaves(name, value);
  return Object.entries(value).flatMap(([key, item]) => leaves(key, item));
}

/**
 * `value` in the `form`, `spaceDelimited`, `pipeDelimited` or `deepObject` style.
 *
 * @example
 * styledEntries({ name: "id", style: "form" }, [3, 4], escapeAll) // [["id", "3,4"]]
 */
export function styledEntries(styled: Styled, value: Json, escape: Escape, escapeName: Escape = escapeAll): Entry[] {
  const { style, explode, mediaType, allowEmpty } = styled;
  const name = escapeName(styled.name);
  if (mediaType) return [[name, escape(contentText(value, mediaType))]];
  const whenEmpty: Entry[] = allowEmpty ? [[name, ""]] : [];
  if (style !== "deepObject") {
    const members = membersOf(value, escape);
    if (members.length === 0) return whenEmpty;
    // Without a style, OpenAPI's default is an exploded form.
    if (style && !explode) return [[name, members.flat().join(delimiterOf(style, escapeName))]];
  }
  const found = explodedLeaves(styled, value);
  if (found.length === 0) return whenEmpty;
  return found.map(([key, item]) => [escapeName(key), escape(plainText(item))]);
}

/** `value` as the `name=value` entries of a query or a form. `&`, `#` and `+` are escaped even when reserved. */
export function queryEntries(styled: Styled, value: Json): string[] {
  const escape = styled.allowReserved ? escapeExcept(":/?@!$'()*,;=") : escapeAll;
  return styledEntries(styled, value, escape).map((entry) => entry.join("="));
}
