/** Unpacks a body no faster than it is read, so that a reader who stops at a limit has spent no more memory. */
import { Buffer } from "node:buffer";
import type { Transform } from "node:stream";
import { constants, createBrotliDecompress, createGunzip, createInflate, createInflateRaw } from "node:zlib";
import { messageOf } from "../../base/error.ts";
import type { WireResponse } from "./exchange.ts";

type Body = WireResponse["body"];

const CODINGS = ["gzip", "x-gzip", "deflate", "br"];

/** Each coding has a decoder with its own memory, and no server has a reason for many. */
const MOST_CODINGS = 3;

/** Fewer and larger pieces than zlib's own are quicker to pass on. */
const OPTIONS = { chunkSize: 4 * constants.Z_DEFAULT_CHUNK };

/** Tab, line feed, carriage return and space. */
const WHITE_SPACE = [0x09, 0x0a, 0x0d, 0x20];

/** A stray line break or two is all that is forgiven, so that little is ever held back. */
const LONGEST_PADDING = 64;

/** gzip data ends with the highest byte of its unpacked size. Below this size, that byte is none of white space. */
const UNAMBIGUOUS_SIZE = 2 ** 27;

/** `deflate` means the format of RFC 1950, whose first byte names method 8. Some servers send the bare stream. */
function isZlibFormat(firstByte: number): boolean {
  return (firstByte & 0x0f) === 8;
}

function decoderOf(coding: string, firstByte: number): Transform {
  if (coding === "br") return createBrotliDecompress(OPTIONS);
  if (coding !== "deflate") return createGunzip(OPTIONS);
  return isZlibFormat(firstByte) ? createInflate(OPTIONS) : createInflateRaw(OPTIONS);
}

async function* nonEmpty(body: Body): AsyncGenerator<Uint8Array> {
  for await (const chunk of body) {
    if (chunk.length > 0) yield chunk;
  }
}

/**
 * gzip data without the white space that a script may print after it, which the decoder would refuse as the start of
 * more data. `unpackedSize` gives how much has come out so far.
 */
async function* withoutPadding(body: Body, unpackedSize: () => number): AsyncGenerator<Uint8Array> {
  let held: Uint8Array = new Uint8Array();
  for await (const chunk of body) {
    const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    const contentEnd = bytes.findLastIndex((byte) => !WHITE_SPACE.includes(byte)) + 1;
    const cut = Math.max(contentEnd, bytes.length - LONGEST_PADDING);
    held = bytes.subarray(cut);
    yield bytes.subarray(0, cut);
  }
  if (unpackedSize() >= UNAMBIGUOUS_SIZE) yield held;
}

/** Writes the chunks to `decoder`, each when the last is used up. Gives the error with which they broke off, if any. */
async function feed(decoder: Transform, first: Uint8Array, rest: Body): Promise<unknown> {
  const write = (chunk: Uint8Array): Promise<unknown> => new Promise((resolve) => decoder.write(chunk, resolve));
  try {
    await write(first);
    for await (const chunk of rest) {
      if (decoder.destroyed) break;
      await write(chunk);
    }
    return undefined;
  } catch (error) {
    return error;
  } finally {
    decoder.end();
  }
}

async function* decode(body: Body, coding: string): AsyncGenerator<Uint8Array> {
  let size = 0;
  const chunks = nonEmpty(coding.endsWith("gzip") ? withoutPadding(body, () => size) : body);
  const first = await chunks.next();
  // A response without a body may still name the coding that its body would have.
  if (first.done) return;
  const decoder = decoderOf(coding, first.value[0]);
  const feeding = feed(decoder, first.value, chunks);
  try {
    for await (const chunk of decoder) {
      size += chunk.length;
      yield chunk;
    }
  } catch (error) {
    // A connection that broke explains a stream that ends too early.
    const networkError = decoder.writableEnded ? await feeding : undefined;
    throw networkError ?? new Error(`its ${coding} data cannot be unpacked (${messageOf(error)})`);
  }
}

/** `body` without the codings that `contentEncoding` lists. Names that are no compression, such as `UTF-8`, pass. */
export function decompressed(body: Body, contentEncoding: string): Body {
  const listed = contentEncoding.toLowerCase().split(",").map((name) => name.trim());
  const codings = listed.filter((name) => CODINGS.includes(name));
  // They are listed in the order in which they were applied.
  return codings.slice(-MOST_CODINGS).reduceRight(decode, body);
}
