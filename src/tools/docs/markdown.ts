/** Puts users' text into Markdown so that it cannot reach beyond its own place. */

function normalised(text: string): string {
  return text.toWellFormed().replace(/\r\n?|[\u0085\u2028\u2029]/g, "\n")
    .replace(/(?![\n\t])[\p{Cc}\ufeff\ufffe\uffff]/gu, " ");
}

function backticks(text: string, least: number): string {
  return "`".repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));
}

/** `text` as a code span, on one line. */
export function code(text: string): string {
  const line = normalised(text).replaceAll("\n", " ");
  const [mark, pad] = [backticks(line, 1), /^`|`$/.test(line) ? " " : ""];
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
  return escaped(normalised(text).replace(/<br\s*\/?>/gi, " ").replace(/\s+/g, " ").trim());
}

/** `text` as paragraphs. Its Markdown works, HTML is shown as text, and a fence that it leaves open is closed. */
export function paragraphs(text: string): string {
  let open: { indent: string; mark: string } | undefined;
  const lines = normalised(text).trim().split("\n").map((line) => {
    const [, indent, mark, rest] = /^( {0,3})(`{3,}(?!.*`)|~{3,})(.*)$/.exec(line) ?? [];
    if (!open && !mark) return escaped(line);
    if (!open) open = { indent, mark };
    else if (mark?.startsWith(open.mark) && !rest.trim()) open = undefined;
    return line;
  });
  return [...lines, ...open ? [open.indent + open.mark] : []].join("\n");
}

/** `text` without its Markdown. */
export function plain(text: string): string {
  return normalised(text)
    .replace(/^[ \t]*(?:(?:```|~~~)[^`\n]*|[-*_=]{3,}[ \t]*)$\n?/gm, "")
    .replace(/^#{1,6} +/gm, "")
    .replace(/!?\[([^[\]\n]*)\]\([^()\n]*\)/g, "$1")
    .replace(
      /\\([!-/:-@[-`{-~])|`+([^`\n]+)`+|\*\*([^*\n]+)\*\*/g,
      (_, sign?: string, span?: string, bold?: string) => sign ?? span ?? bold ?? "",
    );
}
