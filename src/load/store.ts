/**
 * A model as bytes that are quick to open: one line of JSON holding the index, then the JSON of each resource and
 * data source, end to end. A Terraform run uses few of a large provider's types, and pays only for those.
 */
import { parseJson } from "../model/json.ts";
import type { DataSource, Model, Resource } from "../model/model.ts";

const FORMAT = 1;
const NEWLINE = 10;

/** A type name, and where its JSON starts and ends in the bytes after the index. */
type Entry = [name: string, start: number, end: number];

interface Index {
  format: number;
  /** The number of bytes after the index. */
  size: number;
  rest: Omit<Model, "resources" | "dataSources">;
  resources: Entry[];
  dataSources: Entry[];
}

/** The bytes that {@link decodeModel} reads. Equal models give equal bytes. */
export function encodeModel({ resources, dataSources, ...rest }: Model): Uint8Array {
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
  const entries = { resources: append(resources), dataSources: append(dataSources) };
  const head = encoder.encode(`${JSON.stringify({ format: FORMAT, size, rest, ...entries } satisfies Index)}\n`);
  const bytes = new Uint8Array(head.length + size);
  let offset = 0;
  for (const chunk of [head, ...chunks]) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

/**
 * Opens what {@link encodeModel} wrote. Each resource and data source is parsed when first read, so `bytes` must not
 * change afterwards. Throws when the bytes are cut short or in another format.
 */
export function decodeModel(bytes: Uint8Array): Model {
  const split = bytes.indexOf(NEWLINE) + 1;
  const index = split > 0 ? parse<Index | null>(bytes.subarray(0, split)) : null;
  const body = bytes.subarray(split);
  if (index?.format !== FORMAT || index.size !== body.length) {
    throw new Error("The stored model is damaged, or was written by another version of Specform.");
  }
  return {
    ...index.rest,
    resources: lazyRecord<Resource>(index.resources, body),
    dataSources: lazyRecord<DataSource>(index.dataSources, body),
  };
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
