/**
 * A model as bytes that are quick to open: one line of JSON holding the index, then the JSON of each entity,
 * end to end. A Terraform run uses few of a large provider's types, and pays only for those.
 */
import { parseJson } from "../base/json.ts";
import type { EncodedSchemas } from "../model/contract.ts";
import type { Model } from "../model/model.ts";

const FORMAT = 3;
const NEWLINE = 10;

/** Enough for the index of most models. */
const FIRST_READ = 65_536;

/** The members of a model whose entries are parsed one by one. */
const KINDS = ["resources", "dataSources", "ephemeralResources", "actions", "lists"] as const;

type Kind = typeof KINDS[number];

/** A type name, and where its JSON starts and ends in the bytes after the index. */
type Entry = [name: string, start: number, end: number];

interface Index {
  format: number;
  /** The number of bytes after the index. */
  size: number;
  rest: Omit<Model, Kind>;
  entries: [Kind | "encoded", Entry[]][];
}

/** Bytes that can be read in part, such as a `Uint8Array`. A range past the end is cut short. */
export interface Ranges {
  readonly length: number;
  subarray(start: number, end: number): Uint8Array;
}

/** The bytes that {@link decodeModel} reads, which hands `encoded` back with the model. Equal models give equal bytes. */
export function encodeModel(model: Model, encoded?: EncodedSchemas): Uint8Array {
  const encoder = new TextEncoder();
  const chunks: Uint8Array[] = [];
  let size = 0;
  const append = (record: Record<string, unknown>): Entry[] =>
    Object.entries(record).map(([name, value]) => {
      const chunk = value instanceof Uint8Array ? value : encoder.encode(JSON.stringify(value));
      chunks.push(chunk);
      size += chunk.length;
      return [name, size - chunk.length, size];
    });
  const rest: Index["rest"] & Partial<Model> = { ...model };
  const entries: Index["entries"] = [];
  for (const kind of KINDS) {
    const record = model[kind];
    if (record) entries.push([kind, append(record)]);
    delete rest[kind];
  }
  if (encoded) entries.push(["encoded", append(encoded)]);
  const head = encoder.encode(`${JSON.stringify({ format: FORMAT, size, rest, entries } satisfies Index)}\n`);
  const bytes = new Uint8Array(head.length + size);
  let offset = 0;
  for (const chunk of [head, ...chunks]) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

/** The line of `bytes` that starts at `start`, with its newline. Empty when it has no end. */
export function firstLine(bytes: Ranges, start = 0): Uint8Array {
  let head: Uint8Array = new Uint8Array();
  while (!head.includes(NEWLINE) && start + head.length < bytes.length) {
    head = bytes.subarray(start, start + head.length * 2 + FIRST_READ);
  }
  return head.subarray(0, head.indexOf(NEWLINE) + 1);
}

/**
 * Opens what {@link encodeModel} wrote, from `offset` on. Each entity is parsed when first read, so `bytes` must not
 * change afterwards. Throws when the bytes are cut short or in another format.
 */
export function decodeModel(bytes: Ranges, offset = 0): Model & { encoded?: EncodedSchemas } {
  const head = firstLine(bytes, offset);
  const split = offset + head.length;
  const index = head.length ? parse<Index | null>(head) : null;
  if (index?.format !== FORMAT || index.size !== bytes.length - split) {
    throw new Error("The stored model is damaged, or was written by another version of Specform.");
  }
  const records = index.entries.map(([kind, entries]) => [
    kind,
    lazyRecord(entries, (start, end) => {
      const entry = bytes.subarray(split + start, split + end);
      return kind === "encoded" ? entry : parse(entry);
    }),
  ]);
  return { ...index.rest, ...Object.fromEntries(records) };
}

/** The bytes of a file, which is read only where asked and stays open until closed. */
export function fileRanges(path: string | URL): Ranges & { close(): void } {
  const file = Deno.openSync(path);
  const length = file.seekSync(0, Deno.SeekMode.End);
  return {
    length,
    close: () => file.close(),
    subarray(start, end): Uint8Array {
      const bytes = new Uint8Array(Math.min(end, length) - start);
      file.seekSync(start, Deno.SeekMode.Start);
      let done = 0;
      while (done < bytes.length) {
        const count = file.readSync(bytes.subarray(done));
        if (!count) throw new Error("The stored model was cut short.");
        done += count;
      }
      return bytes;
    },
  };
}

function parse<T>(bytes: Uint8Array): T {
  return parseJson(new TextDecoder().decode(bytes)) as T;
}

/** A record whose members are read when they are first used. */
function lazyRecord<T>(entries: Entry[], read: (start: number, end: number) => T): Record<string, T> {
  const record: Record<string, T> = {};
  for (const [name, start, end] of entries) {
    let value: T | undefined;
    Object.defineProperty(record, name, {
      enumerable: true,
      configurable: true,
      get(): T {
        value ??= read(start, end);
        return value;
      },
      set(replacement: T): void {
        value = replacement;
      },
    });
  }
  return record;
}
