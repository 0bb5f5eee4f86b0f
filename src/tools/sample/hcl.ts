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

const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", '"': '\\"', "\\": "\\\\" };

/** `text` as an HCL string in which nothing is interpolated. */
export function hclString(text: string): string {
  const escaped = text.toWellFormed()
    .replace(/["\\\p{Cc}]/gu, (c) => ESCAPES[c] ?? `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`)
    // Written as a code, the sign neither starts a template nor joins one before it to escape that.
    .replace(
      /([$%])\1*(?=\{)/g,
      (signs, sign: string) =>
        signs.length > 1 ? `\\u00${sign.charCodeAt(0).toString(16)}`.repeat(signs.length) : sign + sign,
    );
  return `"${escaped}"`;
}

/** `value` as an expression on a line that starts with `indent`. */
export function hclValue(value: Term | Nested, indent: string): string {
  if (value instanceof Nested) return `{\n${lines(value.body, `${indent}  `, false)}${indent}}`;
  if (value instanceof Expression) return value.text;
  if (typeof value === "string") return hclString(value);
  if (isNumeric(value)) return numberText(value);
  if (isValueObject(value)) {
    return Object.keys(value).length ? `{\n${lines(value, `${indent}  `, true)}${indent}}` : "{}";
  }
  if (!Array.isArray(value)) return String(value === true || value === false ? value : null);
  const items = value.map((item) => hclValue(item, `${indent}  `));
  if (!items.some((item) => item.includes("\n"))) return `[${items.join(", ")}]`;
  return `[\n${items.map((item) => `${indent}  ${item},\n`).join("")}${indent}]`;
}

function lines(body: Body, indent: string, isObject: boolean): string {
  const rows = Object.entries(body).map(([name, value]) => ({
    // A first key of `for` would start a loop, and `null` is no name.
    key: !isObject || /^(?!(for|null|true|false)$)[A-Za-z_][\w-]*$/.test(name) ? name : hclString(name),
    text: hclValue(value, indent),
    sign: value instanceof Nested ? " " : " = ",
  }));
  // Neighbours of one line each share the column of their equals sign.
  const groups: (typeof rows)[] = [];
  for (const row of rows) {
    const last = groups.at(-1);
    if (last && !row.text.includes("\n") && !last[0].text.includes("\n")) last.push(row);
    else groups.push([row]);
  }
  const width = (text: string): number => [...new Intl.Segmenter().segment(text)].length;
  return groups.flatMap((group) => {
    const column = Math.max(...group.map(({ key }) => width(key)));
    return group.map(({ key, sign, text }) => `${indent}${key}${" ".repeat(column - width(key))}${sign}${text}\n`);
  }).join("");
}

/** A block such as `resource "TYPE" "NAME" {…}`, with a line feed after it. */
export function hclBlock(keyword: string, labels: string[], body: Body): string {
  const head = [keyword, ...labels.map(hclString)].join(" ");
  return Object.keys(body).length ? `${head} {\n${lines(body, "  ", false)}}\n` : `${head} {}\n`;
}
