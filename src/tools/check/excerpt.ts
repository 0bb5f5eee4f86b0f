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

/** How much of a line is kept on either side of the place. */
const REACH = 80;

function cut(line: string, offset: number): Excerpt {
  const head = (offset > REACH ? "…" : "") + line.slice(Math.max(0, offset - REACH), offset);
  const tail = line.slice(offset, offset + REACH);
  const word = /^("[^"]*"|'[^']*'|[^\s:,\]}]+)/.exec(tail)?.[0] ?? " ";
  const text = head + tail + (line.length > offset + REACH ? "…" : "");
  return { text, start: head.length, end: head.length + word.length };
}

/** A function from a place to its excerpt. It reads only what `inputs` has read already. */
export function excerpter(inputs: Inputs): (place: Place) => Promise<Excerpt | undefined> {
  const files = new Map<string, string[]>();
  const read = async (file: string): Promise<string[]> => {
    const url = [...inputs.asked].find((url) => displayName(url) === file);
    const bytes = url === undefined ? undefined : await inputs.peek(url);
    if (!(bytes instanceof Uint8Array)) return [];
    const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
    return new TextDecoder(encoding).decode(bytes).split(/\r\n?|\n/);
  };
  return async ({ file, line, column = 1 }) => {
    if (line === undefined) return undefined;
    if (!files.has(file)) files.set(file, await read(file));
    const text = files.get(file)?.[line - 1];
    return text === undefined ? undefined : cut(text, column - 1);
  };
}
