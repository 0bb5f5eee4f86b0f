/** Reads Terraform's MessagePack. */
import { Buffer } from "node:buffer";
import { type Numeric, parseNumber } from "../../base/number.ts";
import type { Type } from "../../model/attribute.ts";
import { InputError } from "../../model/diagnostic.ts";
import { type Path, pathText, UNKNOWN, type Value, type ValueObject } from "../../model/value.ts";
import { servedAttributes } from "./attributes.ts";

class Reader {
  #bytes: Buffer;
  #at = 0;
  #path: Path[number][] = [];

  constructor(bytes: Uint8Array) {
    this.#bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  whole(type: Type): Value {
    const value = this.#value(type);
    return this.#at === this.#bytes.length ? value : this.#fail("is followed by stray bytes");
  }

  #fail(fault: string): never {
    throw new InputError(`In what Terraform sent, ${pathText(this.#path) || "the value"} ${fault}.`);
  }

  /** Moves past `size` bytes, and gives where they start. */
  #take(size: number): number {
    this.#at += size;
    return this.#at > this.#bytes.length ? this.#fail("is cut short") : this.#at - size;
  }

  #unsigned(size: number): number {
    return this.#bytes.readUIntBE(this.#take(size), size);
  }

  #value(type: Type): Value {
    const tag = this.#bytes[this.#take(1)];
    if (tag === 0xc0) return null;
    // Any extension is an unknown. Its payload only narrows what the value may become.
    const fixed = tag >= 0xd4 && tag <= 0xd8;
    if (fixed || tag >= 0xc7 && tag <= 0xc9) {
      this.#take(1 + (fixed ? 1 << tag - 0xd4 : this.#unsigned(1 << tag - 0xc7)));
      return UNKNOWN;
    }
    return this.#known(type, tag) ?? this.#fail(`is not of type ${type.kind}`);
  }

  #known(type: Type, tag: number): Value | undefined {
    switch (type.kind) {
      case "bool":
        return tag === 0xc3 ? true : tag === 0xc2 ? false : undefined;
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
    const short = tag >> 5 === 0b101;
    if (!short && (tag < 0xd9 || tag > 0xdb)) return undefined;
    const start = this.#take(short ? tag & 0x1f : this.#unsigned(1 << tag - 0xd9));
    return this.#bytes.toString("utf8", start, this.#at);
  }

  #number(tag: number): Numeric | undefined {
    const bytes = this.#bytes;
    if (tag < 0x80) return tag;
    if (tag >= 0xe0) return tag - 0x100;
    if (tag >= 0xcc && tag <= 0xce) return this.#unsigned(1 << tag - 0xcc);
    if (tag >= 0xd0 && tag <= 0xd2) return bytes.readIntBE(this.#take(1 << tag - 0xd0), 1 << tag - 0xd0);
    if (tag === 0xcf) return parseNumber(String(bytes.readBigUInt64BE(this.#take(8))));
    if (tag === 0xd3) return parseNumber(String(bytes.readBigInt64BE(this.#take(8))));
    if (tag === 0xca) return this.#float(bytes.readFloatBE(this.#take(4)));
    if (tag === 0xcb) return this.#float(bytes.readDoubleBE(this.#take(8)));
    return parseNumber(this.#string(tag) ?? "");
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

  /** The size of an array or a map, whose tags start at `short` and `long`. */
  #size(tag: number, short: number, long: number): number | undefined {
    if ((tag & 0xf0) === short) return tag & 0x0f;
    return tag === long || tag === long + 1 ? this.#unsigned(2 << tag - long) : undefined;
  }

  #items(element: Type, tag: number): Value[] | undefined {
    const size = this.#size(tag, 0x90, 0xdc);
    if (size === undefined) return undefined;
    const items: Value[] = [];
    while (items.length < size) items.push(this.#child(items.length, element));
    return items;
  }

  #entries(tag: number, read: (key: string) => Value): ValueObject | undefined {
    const size = this.#size(tag, 0x80, 0xde);
    if (size === undefined) return undefined;
    const entries: [string, Value][] = [];
    while (entries.length < size) {
      const key = this.#string(this.#bytes[this.#take(1)]) ?? this.#fail("has a key that is not a string");
      entries.push([key, read(key)]);
    }
    return Object.fromEntries(entries);
  }
}

/** The value of `type` in `bytes`, with unknowns and exact numbers. Throws an `InputError` that names the place. */
export function decode(type: Type, bytes: Uint8Array): Value {
  return new Reader(bytes).whole(type);
}
