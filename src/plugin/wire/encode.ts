/** Writes Terraform's MessagePack. */
import { Buffer } from "node:buffer";
import { own } from "../../base/json.ts";
import { isNumeric, numberText, type Numeric } from "../../base/number.ts";
import type { ObjectType, Type } from "../../model/attribute.ts";
import { isValueObject, type Path, UNKNOWN, type Value, type ValueObject } from "../../model/value.ts";
import { servedAttributes } from "./attributes.ts";
import * as Format from "./msgpack.ts";

/** The buffer grows as needed. */
const INITIAL_BYTES = 1024;

/** A part of a value that is not of its type. */
export interface Misfit {
  path: Path;
  expected: Type["kind"];
}

function isFiniteNumeric(value: Value): value is Numeric {
  return typeof value === "number" ? Number.isFinite(value) : isNumeric(value);
}

class Writer {
  readonly misfits: Misfit[] = [];
  #bytes = Buffer.alloc(INITIAL_BYTES);
  #at = 0;
  #path: Path[number][] = [];

  get bytes(): Uint8Array {
    return new Uint8Array(this.#bytes.buffer, this.#bytes.byteOffset, this.#at);
  }

  value(type: Type, value: Value | undefined): void {
    if (value === null || value === undefined) return this.#tag(Format.NIL);
    // An unknown is an extension whose type byte and one byte of payload are both zero.
    if (value === UNKNOWN) return this.#tag(Format.FIXEXT_1, 2);
    switch (type.kind) {
      case "string":
        return typeof value === "string" ? this.#string(value) : this.#misfit(type);
      case "bool":
        return typeof value === "boolean" ? this.#bool(value) : this.#misfit(type);
      case "number":
        return isFiniteNumeric(value) ? this.#number(value) : this.#misfit(type);
      case "list":
      case "set":
        return Array.isArray(value) ? this.#items(type.element, value) : this.#misfit(type);
      case "map":
        return isValueObject(value) ? this.#map(type.element, value) : this.#misfit(type);
      case "object":
        return isValueObject(value) ? this.#object(type, value) : this.#misfit(type);
    }
  }

  #misfit(type: Type): void {
    this.misfits.push({ path: [...this.#path], expected: type.kind });
    this.#tag(Format.NIL);
  }

  #items(element: Type, items: readonly Value[]): void {
    this.#size(items.length, Format.ARRAY);
    for (let index = 0; index < items.length; index++) this.#child(index, element, items[index]);
  }

  #map(element: Type, map: ValueObject): void {
    const keys = Object.keys(map);
    this.#size(keys.length, Format.MAP);
    for (const key of keys) {
      this.#string(key);
      this.#child({ key }, element, map[key]);
    }
  }

  #object(type: ObjectType, object: ValueObject): void {
    const attributes = servedAttributes(type);
    this.#size(attributes.size, Format.MAP);
    for (const attribute of attributes.values()) {
      this.#string(attribute.name);
      this.#child(attribute.name, attribute.type, own(object, attribute.name));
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

  /** The head of an array, a map or a string. Readers take any width, so those between the extremes are not used. */
  #size(size: number, { fix, fixLimit, size32 }: Format.SizedFormats): void {
    if (size < fixLimit) return this.#tag(fix + size);
    this.#tag(size32, 4);
    this.#bytes.writeUInt32BE(size, this.#at - 4);
  }

  #bool(value: boolean): void {
    this.#tag(value ? Format.TRUE : Format.FALSE);
  }

  #string(text: string): void {
    const size = Buffer.byteLength(text);
    this.#size(size, Format.STRING);
    const start = this.#claim(size);
    this.#bytes.write(text, start, size);
  }

  /** Fractions and large numbers go as decimal text, which Terraform reads as it reads a configuration's. */
  #number(value: Numeric): void {
    if (typeof value !== "number" || !Number.isSafeInteger(value)) return this.#string(numberText(value));
    if (value >= Format.FIXINT.min && value <= Format.FIXINT.max) return this.#tag(value & 0xff);
    this.#tag(Format.INT_64, 8);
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
