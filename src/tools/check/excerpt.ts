/** The source text at a place. */
import type { Place } from "../../model/diagnostic.ts";
import type { Inputs } from "../../spec/inputs.ts";
import { displayName } from "../../spec/url.ts";

/** One line, or a part of a long one. `text.slice(start, end)` is what a problem points at. */
export interface Excerpt {
  text: string;
  start: number;
  end: number;
}

/** How many characters of a line are kept on either side of the place. */
const REACH = 80;

/** A quoted string, or a scalar or key without quotes. */
const TOKEN = /^("[^"]*"|'[^']*'|[^\s:,\]}]+)/;

/** The part of `line` around the token at `offset`. */
function excerptOf(line: string, offset: number): Excerpt {
  const opening = offset > REACH ? "…" : "";
  const closing = line.length > offset + REACH ? "…" : "";
  const before = opening + line.slice(Math.max(0, offset - REACH), offset);
  const after = line.slice(offset, offset + REACH);
  const length = TOKEN.exec(after)?.[0].length ?? 1;
  return { text: before + after + closing, start: before.length, end: before.length + length };
}

/** The encoding of a file, by the first byte of its byte order mark. */
function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff) return "utf-16le";
  if (bytes[0] === 0xfe) return "utf-16be";
  return "utf-8";
}

async function linesOf(inputs: Inputs, file: string): Promise<string[]> {
  const url = [...inputs.asked].find((url) => displayName(url) === file);
  if (url === undefined) return [];
  const bytes = await inputs.peek(url);
  if (!(bytes instanceof Uint8Array)) return [];
  return new TextDecoder(encodingOf(bytes)).decode(bytes).split(/\r\n?|\n/);
}

/** A function from a place to its excerpt. It reads only what `inputs` has read already. */
export function excerpter(inputs: Inputs): (place: Place) => Promise<Excerpt | undefined> {
  const files = new Map<string, string[]>();
  return async ({ file, line, column = 1 }) => {
    if (line === undefined) return undefined;
    const lines = files.get(file) ?? await linesOf(inputs, file);
    files.set(file, lines);
    const text = lines[line - 1];
    return text === undefined ? undefined : excerptOf(text, column - 1);
  };
}
