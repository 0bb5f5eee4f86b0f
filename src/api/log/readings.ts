/** Undoes the encodings that may hide a secret in a text, and keeps track of where each character came from. */
import { ESCAPE, unescaped } from "./escapes.ts";

/** A part of a text. `end` is the first index after it. */
export interface Span {
  start: number;
  end: number;
}

/** What a text says once some encodings are undone. */
export interface Reading {
  text: string;
  /** The part of the original text that a part of `text` came from. */
  locate(span: Span): Span;
}

/** Each layer costs a pass over the text, so without a limit `%252525…` would take quadratic time. */
const MOST_LAYERS = 8;

/** Base64 writes each group of three bytes as four characters. */
const GROUP_BYTES = 3;
const GROUP_CHARACTERS = 4;

/** `text` as it stands. */
export function literal(text: string): Reading {
  return { text, locate: (span) => span };
}

/** `outer` with one layer of escapes undone; `undefined` when it has none. */
function withoutOneLayer(outer: Reading): Reading | undefined {
  let origins: Uint32Array | undefined;
  let read = 0;
  let written = 0;
  const copyUpTo = (origins: Uint32Array, end: number): void => {
    while (read < end) origins[written++] = read++;
  };
  const text = outer.text.replace(ESCAPE, (escape: string, offset: number) => {
    const character = unescaped(escape);
    if (character === undefined) return escape;
    origins ??= new Uint32Array(outer.text.length + 1);
    copyUpTo(origins, offset);
    origins.fill(offset, written, written + character.length);
    written += character.length;
    read += escape.length;
    return character;
  });
  if (!origins) return undefined;
  const found = origins;
  copyUpTo(found, outer.text.length + 1);
  return { text, locate: ({ start, end }) => outer.locate({ start: found[start], end: found[end] }) };
}

/**
 * `reading`, and then what is left of it after each layer of escapes.
 *
 * @example
 * [...layersOf(literal("a%26amp;"))].map(({ text }) => text) // ["a%26amp;", "a&amp;", "a&"]
 */
export function* layersOf(reading: Reading): Generator<Reading> {
  let layer: Reading | undefined = reading;
  for (let depth = 0; layer && depth <= MOST_LAYERS; depth++) {
    yield layer;
    layer = withoutOneLayer(layer);
  }
}

/** One character for each byte, so that an index of the text is an index of the bytes. */
export function bytesAsText(bytes: Uint8Array): string {
  return new TextDecoder("latin1").decode(bytes);
}

/**
 * The whole of `outer` taken for base64, once for each place at which a group may start. What is not base64 becomes
 * noise, so nothing has to find where it starts and ends.
 */
export function* base64Readings(outer: Reading): Generator<Reading> {
  const digits = outer.text.replaceAll("-", "+").replaceAll("_", "/").replace(/[^A-Za-z0-9+/]/g, "A");
  for (let shift = 0; shift < GROUP_CHARACTERS; shift++) {
    const shifted = digits.slice(shift);
    const wholeGroups = shifted.padEnd(Math.ceil(shifted.length / GROUP_CHARACTERS) * GROUP_CHARACTERS, "A");
    const position = (byte: number): number => shift + byte * GROUP_CHARACTERS / GROUP_BYTES;
    const locate = (span: Span): Span => {
      let end = Math.min(Math.ceil(position(span.end)), outer.text.length);
      while (outer.text[end] === "=") end++;
      return outer.locate({ start: Math.floor(position(span.start)), end });
    };
    yield { text: bytesAsText(Uint8Array.fromBase64(wholeGroups)), locate };
  }
}
