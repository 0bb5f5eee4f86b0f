/** Zip files that hold one executable. */
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { crc32, createDeflateRaw } from "node:zlib";

const CHUNK = 1 << 20;
const DEFLATE = 8;
const UTF8_NAMES = 0x800;
/** 1 January 1980, the format's first day. */
const DATE = 0x21;
const MADE_ON_UNIX = 0x314;
const EXECUTABLE_FILE = 0o100755;

/** Little-endian 16-bit fields. */
function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(values.length * 2);
  values.forEach((value, index) => bytes.writeUInt16LE(value, index * 2));
  return bytes;
}

/** A 32-bit field as two words. A larger value fails in {@link words}. */
function long(value: number): number[] {
  return [value % 0x10000, Math.floor(value / 0x10000)];
}

/** The SHA-256 of the file at `path`, in hex. */
export async function fileDigest(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path, { highWaterMark: CHUNK })) hash.update(chunk);
  return hash.digest("hex");
}

/** Streams the file at `source` into a zip at `path`, as `name` with mode 755. The zip records no time or owner. */
export async function zipExecutable(source: string, name: string, path: string, signal?: AbortSignal): Promise<void> {
  const label = Buffer.from(name);
  const start = 30 + label.length;
  let [crc, size, end] = [0, 0, start];
  const file = await open(path, "w");
  const append = async (bytes: Uint8Array): Promise<void> => {
    await file.writeFile(bytes);
    end += bytes.length;
  };
  try {
    await file.writeFile(new Uint8Array(start));
    await pipeline(
      createReadStream(source, { highWaterMark: CHUNK }),
      async function* (chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
        for await (const chunk of chunks) {
          [crc, size] = [crc32(chunk, crc), size + chunk.length];
          yield chunk;
        }
      },
      createDeflateRaw({ chunkSize: CHUNK }),
      async (chunks: AsyncIterable<Buffer>): Promise<void> => {
        for await (const chunk of chunks) await append(chunk);
      },
      { signal },
    );
    const entry = [20, UTF8_NAMES, DEFLATE, 0, DATE, ...[crc, end - start, size].flatMap(long), label.length, 0];
    const attributes = [0, 0, 0, 0, EXECUTABLE_FILE];
    const directory = Buffer.concat([words(0x4b50, 0x0201, MADE_ON_UNIX, ...entry, ...attributes, ...long(0)), label]);
    const trailer = words(0x4b50, 0x0605, 0, 0, 1, 1, ...long(directory.length), ...long(end), 0);
    await append(Buffer.concat([directory, trailer]));
    await file.write(Buffer.concat([words(0x4b50, 0x0403, ...entry), label]), 0, start, 0);
  } finally {
    await file.close();
  }
}
