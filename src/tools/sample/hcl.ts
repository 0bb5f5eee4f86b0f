/** Writes values as HCL, laid out as `terraform fmt` leaves it. */
import { isNumeric, numberText } from "../../base/number.ts";
import { isValueObject, type Value } from "../../model/value.ts";

/** HCL that is written as it stands, such as a reference to another resource. */
export class Expression {
  constructor(readonly text: string) {}
}

/** A value that may hold expressions. */
export type Term = Value | Expression | Term[] | { [name: string]: Term };

/** A block without labels, inside another. */
export class Nested {
  constructor(readonly body: Body) {}
}

/** The attributes and inner blocks of a block. */
export type Body = Record<string, Term | Nested>;

/** One attribute, inner block or entry of an object. */
interface Row {
  key: string;
  separator: " = " | " ";
  text: string;
}

const INDENT = "  ";

const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", '"': '\\"', "\\": "\\\\" };

/** Unquoted, a first key of `for` would start a loop, and the others are values rather than names. */
const KEYWORDS = ["for", "null", "true", "false"];

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** `signs` is a run of `$` or of `%` before a `{`, where it would start a template. */
function escapeTemplateSigns(signs: string): string {
  if (signs.length === 1) return signs + signs;
  // Doubling is ambiguous within a longer run. Written as codes, the signs have no special meaning.
  return unicodeEscape(signs[0]).repeat(signs.length);
}

/** `text` as an HCL string in which nothing is interpolated: `${a}` becomes `"$${a}"`. */
export function hclString(text: string): string {
  const escaped = text.toWellFormed()
    .replace(/["\\\p{Cc}]/gu, (character) => ESCAPES[character] ?? unicodeEscape(character))
    .replace(/([$%])\1*(?=\{)/g, escapeTemplateSigns);
  return `"${escaped}"`;
}

/** `value` as an expression on a line that starts with `indent`. */
export function hclValue(value: Term | Nested, indent: string): string {
  if (value instanceof Nested) return blockBody(value.body, indent);
  if (value instanceof Expression) return value.text;
  if (typeof value === "string") return hclString(value);
  if (typeof value === "boolean") return String(value);
  if (isNumeric(value)) return numberText(value);
  if (isValueObject(value)) return objectExpression(value, indent);
  if (Array.isArray(value)) return tupleExpression(value, indent);
  return "null";
}

/** A block such as `resource "TYPE" "NAME" {…}`, with a line feed after it. */
export function hclBlock(keyword: string, labels: string[], body: Body): string {
  const head = [keyword, ...labels.map(hclString)].join(" ");
  if (Object.keys(body).length === 0) return `${head} {}\n`;
  return `${head} ${blockBody(body, "")}\n`;
}

function isMultiline(text: string): boolean {
  return text.includes("\n");
}

function tupleExpression(terms: Term[], indent: string): string {
  const items = terms.map((term) => hclValue(term, indent + INDENT));
  if (!items.some(isMultiline)) return `[${items.join(", ")}]`;
  const lines = items.map((item) => `${indent}${INDENT}${item},\n`);
  return `[\n${lines.join("")}${indent}]`;
}

function objectKey(name: string): string {
  const isIdentifier = /^[A-Za-z_][\w-]*$/.test(name) && !KEYWORDS.includes(name);
  return isIdentifier ? name : hclString(name);
}

function objectExpression(object: Body, indent: string): string {
  const rows = Object.entries(object).map(([name, value]) => rowOf(objectKey(name), value, indent));
  return rows.length === 0 ? "{}" : inBraces(rows, indent);
}

function blockBody(body: Body, indent: string): string {
  return inBraces(Object.entries(body).map(([name, value]) => rowOf(name, value, indent)), indent);
}

function rowOf(key: string, value: Term | Nested, outerIndent: string): Row {
  return { key, separator: value instanceof Nested ? " " : " = ", text: hclValue(value, outerIndent + INDENT) };
}

/** Neighbours of one line each share the column of their equals sign. A row of several lines stands alone. */
function alignmentGroups(rows: Row[]): Row[][] {
  const groups: Row[][] = [];
  for (const row of rows) {
    const last = groups.at(-1);
    if (last && !isMultiline(row.text) && !isMultiline(last[0].text)) last.push(row);
    else groups.push([row]);
  }
  return groups;
}

/** `terraform fmt` counts grapheme clusters, not code units. */
function widthOf(text: string): number {
  return [...new Intl.Segmenter().segment(text)].length;
}

function inBraces(rows: Row[], indent: string): string {
  const lines = alignmentGroups(rows).flatMap((group) => {
    const column = Math.max(...group.map(({ key }) => widthOf(key)));
    return group.map(({ key, separator, text }) => {
      const padding = " ".repeat(column - widthOf(key));
      return `${indent}${INDENT}${key}${padding}${separator}${text}\n`;
    });
  });
  return `{\n${lines.join("")}${indent}}`;
}
