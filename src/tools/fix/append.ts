/** Adds actions to the text of an overlay, and leaves every character of it where it was. */
import { canonicalJson, isJsonObject, type Json, type JsonObject } from "../../base/json.ts";
import { InputError } from "../../model/diagnostic.ts";
import { type Document, parseDocument } from "../../spec/parse.ts";
import { yamlText } from "../../spec/write.ts";

/** `text` is to go in at `offset`, in place of `replaces` characters. */
interface Insertion {
  offset: number;
  text: string;
  replaces?: number;
}

const LINE_BREAK = /\r\n?|\n/g;

function parse(file: string, text: string): Document {
  return parseDocument(file, new TextEncoder().encode(text), []);
}

function lineStarts(text: string): number[] {
  return [0, ...[...text.matchAll(LINE_BREAK)].map((match) => match.index + match[0].length)];
}

/** The start of the line on which the value at `pointer` was written. */
function lineOf(text: string, document: Document, pointer: string): number {
  return lineStarts(text)[(document.locate(pointer).line ?? 1) - 1];
}

function indented(text: string, indent: string): string {
  return text.replace(/^(?=.)/gm, indent);
}

/** The ways to go on with a YAML list in block style, whose key is on the line that starts at `key`. */
function* blockInsertions(text: string, key: number, last: number, actions: JsonObject[]): Generator<Insertion> {
  const [, keyIndent, colon, empty] =
    /^( *)([^\r\n:]*:)([ \t]*\[[ \t]*\](?=[ \t]*(?:[\r\n]|$)))?/.exec(text.slice(key)) ??
      [];
  if (colon === undefined) return;
  if (empty !== undefined) {
    const list = indented(yamlText(actions), `${keyIndent}  `).trimEnd();
    yield { offset: key + keyIndent.length + colon.length, replaces: empty.length, text: `\n${list}` };
  }
  const dashIndent = /^( *)-(?=\s)/m.exec(text.slice(key))?.[1];
  if (dashIndent === undefined) return;
  const items = indented(yamlText(actions), dashIndent);
  // The list ends at the next line that is indented no deeper than its key. A comment there is about what follows.
  const end = new RegExp(` {0,${keyIndent.length}}[^\\s]`, "y");
  for (const offset of lineStarts(text).filter((start) => start > last)) {
    end.lastIndex = offset;
    if (end.test(text)) yield { offset, text: items };
  }
  yield { offset: text.length, text: /[\r\n]$/.test(text) ? items : `\n${items}` };
}

/** The ways to go on with a list in brackets, as JSON has it. Any closing bracket after `last` may be its own. */
function* flowInsertions(text: string, key: number, last: number, actions: JsonObject[]): Generator<Insertion> {
  const keyIndent = /^[ \t]*/.exec(text.slice(key))![0];
  const step = keyIndent || "  ";
  const items = indented(actions.map((action) => JSON.stringify(action, null, step)).join(",\n"), keyIndent + step);
  for (let close = text.indexOf("]", last); close >= 0; close = text.indexOf("]", close + 1)) {
    const afterLast = text.slice(0, close).trimEnd().length;
    const ending = afterLast === close ? `\n${keyIndent || " "}` : "";
    for (const offset of new Set([afterLast, close])) {
      yield { offset, text: `,\n${items}${ending}` };
      yield { offset, text: `\n${items}${ending}` };
    }
  }
}

function means(file: string, text: string, expected: Json): boolean {
  try {
    return canonicalJson(parse(file, text).value) === canonicalJson(expected);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/**
 * `text`, which is the overlay `file` in YAML or JSON, with `actions` after its own, in its own line endings. A result
 * is taken only once it has been read back. Throws an `InputError` if none reads as it should.
 */
export function withActions(file: string, text: string, actions: JsonObject[]): string {
  if (actions.length === 0) return text;
  const document = parse(file, text);
  const { value } = document;
  if (!isJsonObject(value) || !Array.isArray(value.actions)) {
    throw new InputError("It has no actions.", { place: { file } });
  }
  const expected = { ...value, actions: [...value.actions, ...actions] };
  const key = lineOf(text, document, "/actions");
  const last = Math.max(key, lineOf(text, document, `/actions/${value.actions.length - 1}`));
  const lineBreak = text.match(LINE_BREAK)?.[0] ?? "\n";
  const isBracketed = /^\s*\{/.test(text);
  const styles = isBracketed ? [flowInsertions] : [blockInsertions, flowInsertions];
  for (const insertions of styles) {
    for (const { offset, text: added, replaces = 0 } of insertions(text, key, last, actions)) {
      const result = text.slice(0, offset) + added.replaceAll("\n", lineBreak) + text.slice(offset + replaces);
      if (means(file, result, expected)) return result;
    }
  }
  throw new InputError("Actions cannot be added to this list without rewriting it.", {
    place: document.locate("/actions"),
    fix: "Write the list out in place, or give this file to --overlay and a new one to --fix.",
  });
}
