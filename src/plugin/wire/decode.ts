/** Reads Terraform's MessagePack. */
import { Buffer } from "node:buffer";
import { type Numeric, parseNumber } from "../../base/number.ts";
import type { Type } from "../../model/attribute.ts";
import { InputError } from "../../model/diagnostic.ts";
import { type Path, pathText, UNKNOWN, type Value, type ValueObject } from "../../model/value.ts";
import { servedAttributes } from "./attributes.ts";
import * as Format from "./msgpack.ts";

class Reader {
  #bytes: Buffer;
  #at = 0;
  #path: Path[number][] = [];

  constructor(bytes: Uint8Array) {
    this.#bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  whole(type: Type): Value {
    const value = this.#value(type);
    if (this.#at !== this.#bytes.length) this.#fail("is followed by stray bytes");
    return value;
  }

  #fail(fault: string): never {
    throw new InputError(`In what Terraform sent, ${pathText(this.#path) || "the value"} ${fault}.`);
  }

  /** Moves past `size` bytes, and gives where they start. */
  #take(size: number): number {
    const start = this.#at;
    this.#at += size;
    if (this.#at > this.#bytes.length) this.#fail("is cut short");
    return start;
  }

  #unsigned(size: number): number {
    return this.#bytes.readUIntBE(this.#take(size), size);
  }

  #signed(size: number): number {
    return this.#bytes.readIntBE(this.#take(size), size);
  }

  /** The first byte of a value, which names its format. */
  #tag(): number {
    return this.#bytes[this.#take(1)];
  }

  #value(type: Type): Value {
    const tag = this.#tag();
    if (tag === Format.NIL) return null;
    const payloadSize = this.#extensionSize(tag);
    if (payloadSize !== undefined) {
      // Any extension is an unknown. Its type byte and payload only narrow what the value may become.
      this.#take(1 + payloadSize);
      return UNKNOWN;
    }
    return this.#known(type, tag) ?? this.#fail(`is not of type ${type.kind}`);
  }

  #extensionSize(tag: number): number | undefined {
    switch (tag) {
      case Format.FIXEXT_1:
        return 1;
      case Format.FIXEXT_2:
        return 2;
      case Format.FIXEXT_4:
        return 4;
      case Format.FIXEXT_8:
        return 8;
      case Format.FIXEXT_16:
        return 16;
      case Format.EXT_8:
        return this.#unsigned(1);
      case Format.EXT_16:
        return this.#unsigned(2);
      case Format.EXT_32:
        return this.#unsigned(4);
      default:
        return undefined;
    }
  }

  /** The value that starts with `tag`. Like the readers below, it gives `undefined` when that is of another type. */
  #known(type: Type, tag: number): Value | undefined {
    switch (type.kind) {
      case "bool":
        if (tag === Format.TRUE) return true;
        return tag === Format.FALSE ? false : undefined;
      case "string":
        return this.#string(tag);
      case "number":
        return this.#number(tag);
      case "list":
      case "set":
        return this.#items(type.element, tag);
      case "map":
        return this.#entries(tag, (key) => this.#child({ key }, type.element));
      case "object": {
        const attributes = servedAttributes(type);
        return this.#entries(tag, (name) => this.#child(name, attributes.get(name)?.type));
      }
    }
  }

  #child(step: Path[number], type: Type | undefined): Value {
    this.#path.push(step);
    const value = type ? this.#value(type) : this.#fail("is not in the schema");
    this.#path.pop();
    return value;
  }

  #string(tag: number): string | undefined {
    const size = this.#size(tag, Format.STRING);
    if (size === undefined) return undefined;
    const start = this.#take(size);
    return this.#bytes.toString("utf8", start, start + size);
  }

  #number(tag: number): Numeric | undefined {
    const asSignedByte = tag > Format.FIXINT.max ? tag - 2 ** 8 : tag;
    if (asSignedByte >= Format.FIXINT.min) return asSignedByte;
    switch (tag) {
      case Format.UINT_8:
        return this.#unsigned(1);
      case Format.UINT_16:
        return this.#unsigned(2);
      case Format.UINT_32:
        return this.#unsigned(4);
      case Format.UINT_64:
        return parseNumber(String(this.#bytes.readBigUInt64BE(this.#take(8))));
      case Format.INT_8:
        return this.#signed(1);
      case Format.INT_16:
        return this.#signed(2);
      case Format.INT_32:
        return this.#signed(4);
      case Format.INT_64:
        return parseNumber(String(this.#bytes.readBigInt64BE(this.#take(8))));
      case Format.FLOAT_32:
        return this.#float(this.#bytes.readFloatBE(this.#take(4)));
      case Format.FLOAT_64:
        return this.#float(this.#bytes.readDoubleBE(this.#take(8)));
      default:
        // Terraform sends a number that no format holds exactly as decimal text.
        return parseNumber(this.#string(tag) ?? "");
    }
  }

  /**
   * Terraform compares whole numbers exactly, and fractions by the shortest text that identifies them, which is also
   * what it stores. The full binary expansion of `pow(2, 0.5)` would not equal the configured value.
   * A literal that is exactly a double but longer than that text (`1234567890123456.25`) fails under either reading,
   * because Terraform's own plan shortens it.
   */
  #float(value: number): Numeric | undefined {
    if (!Number.isFinite(value)) this.#fail("is not a finite number");
    return parseNumber(String(Number.isInteger(value) ? BigInt(value) : value));
  }

  #size(tag: number, { fix, fixLimit, size8, size16, size32 }: Format.SizedFormats): number | undefined {
    if (tag >= fix && tag < fix + fixLimit) return tag - fix;
    if (tag === size8) return this.#unsigned(1);
    if (tag === size16) return this.#unsigned(2);
    if (tag === size32) return this.#unsigned(4);
    return undefined;
  }

  #items(element: Type, tag: number): Value[] | undefined {
    const size = this.#size(tag, Format.ARRAY);
    if (size === undefined) return undefined;
    const items: Value[] = [];
    while (items.length < size) items.push(this.#child(items.length, element));
    return items;
  }

  #entries(tag: number, read: (key: string) => Value): ValueObject | undefined {
    const size = this.#size(tag, Format.MAP);
    if (size === undefined) return undefined;
    const entries: [string, Value][] = [];
    while (entries.length < size) {
      const key = this.#string(this.#tag()) ?? this.#fail("has a key that is not a string");
      entries.push([key, read(key)]);
    }
    return Object.fromEntries(entries);
  }
}

/** The value of `type` in `bytes`, with unknowns and exact numbers. Throws an `InputError` that names the place. */
export function decode(type: Type, bytes: Uint8Array): Value {
  return new Reader(bytes).whole(type);
}
