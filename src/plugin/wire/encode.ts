/** Writes Terraform's MessagePack. */
import { Buffer } from "node:buffer";
import { own } from "../../base/json.ts";
import { isNumeric, numberText, type Numeric } from "../../base/number.ts";
import type { Type } from "../../model/attribute.ts";
import { isValueObject, type Path, UNKNOWN, type Value } from "../../model/value.ts";
import { servedAttributes } from "./attributes.ts";

/** A part of a value that is not of its type. */
export interface Misfit {
  path: Path;
  expected: Type["kind"];
}

class Writer {
  readonly misfits: Misfit[] = [];
  #bytes = Buffer.alloc(1024);
  #at = 0;
  #path: Path[number][] = [];

  get bytes(): Uint8Array {
    return new Uint8Array(this.#bytes.buffer, this.#bytes.byteOffset, this.#at);
  }

  value(type: Type, value: Value | undefined): void {
    if (value === null || value === undefined) return this.#tag(0xc0);
    if (value === UNKNOWN) return this.#tag(0xd4, 2);
    if (type.kind === "string" && typeof value === "string") return this.#string(value);
    if (type.kind === "bool" && typeof value === "boolean") return this.#tag(value ? 0xc3 : 0xc2);
    if (type.kind === "number" && isNumeric(value) && (typeof value !== "number" || Number.isFinite(value))) {
      return this.#number(value);
    }
    if ((type.kind === "list" || type.kind === "set") && Array.isArray(value)) {
      this.#size(value.length, 0x90, 0xdd);
      for (let index = 0; index < value.length; index++) this.#child(index, type.element, value[index]);
    } else if (type.kind === "map" && isValueObject(value)) {
      const keys = Object.keys(value);
      this.#size(keys.length, 0x80, 0xdf);
      for (const key of keys) {
        this.#string(key);
        this.#child({ key }, type.element, value[key]);
      }
    } else if (type.kind === "object" && isValueObject(value)) {
      const attributes = servedAttributes(type);
      this.#size(attributes.size, 0x80, 0xdf);
      for (const attribute of attributes.values()) {
        this.#string(attribute.name);
        this.#child(attribute.name, attribute.type, own(value, attribute.name));
      }
    } else {
      this.misfits.push({ path: [...this.#path], expected: type.kind });
      this.#tag(0xc0);
    }
  }

  #child(step: Path[number], type: Type, value: Value | undefined): void {
    this.#path.push(step);
    this.value(type, value);
    this.#path.pop();
  }

  /** Moves past `size` zero bytes, and gives where they start. It may replace the buffer. */
  #claim(size: number): number {
    this.#at += size;
    if (this.#at > this.#bytes.length) {
      const larger = Buffer.alloc(this.#at * 2);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    return this.#at - size;
  }

  /** Writes `tag`, and claims `size` bytes after it. */
  #tag(tag: number, size = 0): void {
    const start = this.#claim(1 + size);
    this.#bytes[start] = tag;
  }

  /** The head of an array, a map or a string: within the `short` tag below `limit`, else 32 bits after `long`. */
  #size(size: number, short: number, long: number, limit = 16): void {
    if (size < limit) return this.#tag(short | size);
    this.#tag(long, 4);
    this.#bytes.writeUInt32BE(size, this.#at - 4);
  }

  #string(text: string): void {
    const size = Buffer.byteLength(text);
    this.#size(size, 0xa0, 0xdb, 32);
    const start = this.#claim(size);
    this.#bytes.write(text, start, size);
  }

  /** Fractions and large numbers go as decimal text, which Terraform reads as it reads a configuration's. */
  #number(value: Numeric): void {
    if (typeof value !== "number" || !Number.isSafeInteger(value)) return this.#string(numberText(value));
    if (value >= -32 && value < 128) return this.#tag(value & 0xff);
    this.#tag(0xd3, 8);
    this.#bytes.writeBigInt64BE(BigInt(value), this.#at - 8);
  }
}

/**
 * Encodes `value` with exactly the attributes of `type`: a missing one is null, and other keys are ignored. A part
 * that is not of its type is written as null and listed.
 */
export function encode(type: Type, value: Value): { bytes: Uint8Array; misfits: Misfit[] } {
  const writer = new Writer();
  writer.value(type, value);
  return { bytes: writer.bytes, misfits: writer.misfits };
}
