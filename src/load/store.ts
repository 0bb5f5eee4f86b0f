/**
 * A model as bytes that are quick to open: one line of JSON holding the index, then the JSON of each entity,
 * end to end. A Terraform run uses few of a large provider's types, and pays only for those.
 */
import { parseJson } from "../model/json.ts";
import type { Model } from "../model/model.ts";

const FORMAT = 2;
const NEWLINE = 10;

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
  entries: [Kind, Entry[]][];
}

/** The bytes that {@link decodeModel} reads. Equal models give equal bytes. */
export function encodeModel(model: Model): Uint8Array {
  const encoder = new TextEncoder();
  const chunks: Uint8Array[] = [];
  let size = 0;
  const append = (record: Record<string, unknown>): Entry[] =>
    Object.entries(record).map(([name, value]) => {
      const chunk = encoder.encode(JSON.stringify(value));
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
  const head = encoder.encode(`${JSON.stringify({ format: FORMAT, size, rest, entries } satisfies Index)}\n`);
  const bytes = new Uint8Array(head.length + size);
  let offset = 0;
  for (const chunk of [head, ...chunks]) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

/**
 * Opens what {@link encodeModel} wrote. Each entity is parsed when first read, so `bytes` must not
 * change afterwards. Throws when the bytes are cut short or in another format.
 */
export function decodeModel(bytes: Uint8Array): Model {
  const split = bytes.indexOf(NEWLINE) + 1;
  const index = split > 0 ? parse<Index | null>(bytes.subarray(0, split)) : null;
  const body = bytes.subarray(split);
  if (index?.format !== FORMAT || index.size !== body.length) {
    throw new Error("The stored model is damaged, or was written by another version of Specform.");
  }
  const records = index.entries.map(([kind, entries]) => [kind, lazyRecord(entries, body)]);
  return { ...index.rest, ...Object.fromEntries(records) };
}

function parse<T>(bytes: Uint8Array): T {
  return parseJson(new TextDecoder().decode(bytes)) as T;
}

function lazyRecord<T>(entries: Entry[], body: Uint8Array): Record<string, T> {
  const record: Record<string, T> = {};
  for (const [name, start, end] of entries) {
    let value: T | undefined;
    Object.defineProperty(record, name, {
      enumerable: true,
      configurable: true,
      get: (): T => value ??= parse<T>(body.subarray(start, end)),
      set: (replacement: T): void => void (value = replacement),
    });
  }
  return record;
}
