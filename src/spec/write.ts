/** JSON data as YAML for people to read. */
import type { Json } from "../base/json.ts";
import { isContainer } from "./rewrite.ts";

/** Text that no version of YAML takes for anything else. Colons, `#` and words are checked apart. */
const PLAIN = /^[\p{L}_/$][\p{L}\p{N}\x20-\x7e]*$/u;
const NOT_PLAIN = /: | #|[: ]$|^(?:null|true|false|yes|no|on|off|y|n)$/i;
const VERSION = /^\d+\.\d+\.\d+$/;
const UNPRINTABLE = /(?!\n)[\p{Cc}\p{Cs}\u2028\u2029\ufeff\ufffe\uffff]/gu;
/** YAML allows a key 1024 characters, unless a `?` introduces it. */
const MAX_IMPLICIT_KEY = 1000;

/** `value` as a block-style YAML document, with every digit of its numbers and without anchors. */
export function yamlText(value: Json): string {
  return `${isBlock(value) ? block(value, "") : inline(value)}\n`;
}

function isBlock(value: Json): boolean {
  return isContainer(value) && Object.keys(value).length > 0;
}

/** The first line is not indented. */
function block(value: Json, indent: string): string {
  const inner = `${indent}  `;
  return Object.entries(value as object).map(([key, member]: [string, Json]) => {
    const text = isBlock(member) ? block(member, inner) : literal(member, inner) ?? inline(member);
    if (Array.isArray(value)) return `- ${text}`;
    const name = inline(key);
    const head = name.length > MAX_IMPLICIT_KEY ? `? ${name}\n${indent}` : name;
    return `${head}:${isBlock(member) ? `\n${inner}` : " "}${text}`;
  }).join(`\n${indent}`);
}

/** Text of several lines as a `|` block, unless it has spaces or characters that such a block could lose. */
function literal(value: Json, indent: string): string | undefined {
  if (typeof value !== "string" || !value.includes("\n")) return undefined;
  if (/^\s| \n|\n\n$| $/.test(value) || value.search(UNPRINTABLE) >= 0) return undefined;
  const lines = value.replace(/\n$/, "").split("\n").map((line) => line && indent + line);
  return `${value.endsWith("\n") ? "|" : "|-"}\n${lines.join("\n")}`;
}

function needsNoQuotes(text: string): boolean {
  if (VERSION.test(text)) return true;
  return PLAIN.test(text) && !NOT_PLAIN.test(text);
}

function inline(value: Json): string {
  if (typeof value === "string" && needsNoQuotes(value)) return value;
  return JSON.stringify(value).replace(UNPRINTABLE, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
