/** Puts users' text into Markdown so that it cannot reach beyond its own place. */

/** Valid Unicode, with `\n` for each line end and a space for each control character. */
function sanitised(text: string): string {
  return text.toWellFormed().replace(/\r\n?|[\u0085\u2028\u2029]/g, "\n")
    .replace(/(?![\n\t])[\p{Cc}\ufeff\ufffe\uffff]/gu, " ");
}

/** A run of at least `least` backticks that is longer than any in `text`. */
function backticks(text: string, least: number): string {
  let length = least;
  for (const run of text.match(/`+/g) ?? []) length = Math.max(length, run.length + 1);
  return "`".repeat(length);
}

/** `text` as a code span, on one line. */
export function code(text: string): string {
  const line = sanitised(text).replaceAll("\n", " ");
  const mark = backticks(line, 1);
  // A backtick at either end would merge with the mark.
  const pad = /^`|`$/.test(line) ? " " : "";
  return mark + pad + line + pad + mark;
}

/** `text` in a fence that nothing in it can close. */
export function fenced(language: string, text: string): string {
  const mark = backticks(text, 3);
  return `${mark}${language}\n${text.trimEnd()}\n${mark}`;
}

/** Escapes, code spans and autolinks, which stay; then what would open a span or a tag. */
const INLINE = /\\.|(?<!`)(`+)(?!`).*?(?<!`)\1(?!`)|<https?:[^\s<>`]*>|(`+|<|\\$)/g;

function escaped(line: string): string {
  return line.replace(INLINE, (whole, _, open?: string) => open ? open.replace(/./g, "\\$&") : whole);
}

/** `text` on one line, for a list item. Its inline Markdown works, and HTML is shown as text. */
export function inline(text: string): string {
  return escaped(sanitised(text).replace(/<br\s*\/?>/gi, " ").replace(/\s+/g, " ").trim());
}

/** A line that opens or closes a block of code. */
interface Fence {
  indent: string;
  mark: string;
  /** What follows the mark, such as a language. */
  info: string;
}

function fenceOf(line: string): Fence | undefined {
  const match = /^( {0,3})(`{3,}(?!.*`)|~{3,})(.*)$/.exec(line);
  if (!match) return undefined;
  const [, indent, mark, info] = match;
  return { indent, mark, info };
}

function closes(fence: Fence, open: Fence): boolean {
  return fence.mark.startsWith(open.mark) && fence.info.trim() === "";
}

/** `text` as paragraphs. Its Markdown works, HTML is shown as text, and a fence that it leaves open is closed. */
export function paragraphs(text: string): string {
  const lines: string[] = [];
  let open: Fence | undefined;
  for (const line of sanitised(text).trim().split("\n")) {
    const fence = fenceOf(line);
    lines.push(open || fence ? line : escaped(line));
    if (!open) open = fence;
    else if (fence && closes(fence, open)) open = undefined;
  }
  if (open) lines.push(open.indent + open.mark);
  return lines.join("\n");
}

const FENCE_OR_RULE = /^[ \t]*(?:(?:```|~~~)[^`\n]*|[-*_=]{3,}[ \t]*)$\n?/gm;
const HEADING_MARK = /^#{1,6} +/gm;
const LINK_OR_IMAGE = /!?\[([^[\]\n]*)\]\([^()\n]*\)/g;
const ESCAPE_CODE_OR_BOLD = /\\([!-/:-@[-`{-~])|`+([^`\n]+)`+|\*\*([^*\n]+)\*\*/g;

/** `text` without its Markdown. */
export function plain(text: string): string {
  return sanitised(text)
    .replace(FENCE_OR_RULE, "")
    .replace(HEADING_MARK, "")
    .replace(LINK_OR_IMAGE, "$1")
    .replace(ESCAPE_CODE_OR_BOLD, (_, sign?: string, span?: string, bold?: string) => sign ?? span ?? bold ?? "");
}
