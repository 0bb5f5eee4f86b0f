/** Bytes to text. */
import type { InputError } from "../model/diagnostic.ts";
import { SourceText } from "./text.ts";

type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be";

const MAX_CODE_POINT = 0x10ffff;
const BYTE_ORDER_MARK = 0xfeff;

/**
 * Decodes UTF-8, UTF-16 or UTF-32, with or without a byte order mark, and turns every line ending into `\n`.
 * Throws an `InputError` at the first character that is not validly encoded.
 */
export function decode(file: string, bytes: Uint8Array): SourceText {
  const encoding = detect(bytes);
  const { text, complete } = encoding.startsWith("utf-32")
    ? decodeUtf32(bytes, encoding)
    : decodeStandard(bytes, encoding);
  const source = new SourceText(file, text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text);
  if (!complete) throw invalid(source, encoding);
  return source;
}

/** The text as far as it is valid. */
interface Decoded {
  text: string;
  complete: boolean;
}

/** A file without a byte order mark starts with an ASCII character, whose zero bytes give the encoding away. */
function detect([a, b, c, d]: Uint8Array): Encoding {
  if (a === 0 && b === 0 && (c === 0 || c === 0xfe)) return "utf-32be";
  if (b === 0 || (a === 0xff && b === 0xfe)) return c === 0 && d === 0 ? "utf-32le" : "utf-16le";
  return a === 0 || (a === 0xfe && b === 0xff) ? "utf-16be" : "utf-8";
}

function decodeStandard(bytes: Uint8Array, encoding: Encoding): Decoded {
  const tryDecode = (length: number, options: { stream: boolean }): string | undefined => {
    try {
      return new TextDecoder(encoding, { fatal: true }).decode(bytes.subarray(0, length), options);
    } catch {
      return undefined;
    }
  };
  const text = tryDecode(bytes.length, { stream: false });
  if (text !== undefined) return { text, complete: true };
  // The decoder does not say where it failed, so search for the longest start that it accepts.
  let [good, bad] = [0, bytes.length];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    if (tryDecode(middle, { stream: true }) === undefined) bad = middle;
    else good = middle;
  }
  return { text: tryDecode(good, { stream: true }) ?? "", complete: false };
}

function decodeUtf32(bytes: Uint8Array, encoding: Encoding): Decoded {
  const littleEndian = encoding === "utf-32le";
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  let offset = 0;
  for (; offset + 4 <= bytes.length; offset += 4) {
    const point = view.getUint32(offset, littleEndian);
    const isSurrogate = point >= 0xd800 && point <= 0xdfff;
    if (isSurrogate || point > MAX_CODE_POINT) break;
    if (offset === 0 && point === BYTE_ORDER_MARK) continue;
    text += String.fromCodePoint(point);
  }
  return { text, complete: offset === bytes.length };
}

function invalid(source: SourceText, encoding: Encoding): InputError {
  return source.error(
    source.text.length,
    `The text is not valid ${encoding.toUpperCase()}.`,
    "Save the file as UTF-8.",
  );
}
