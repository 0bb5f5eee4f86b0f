/** Editing a document without changing the original, and without losing where each value was written. */
import { isJsonObject, type Json, type JsonObject, put } from "../base/json.ts";
import { pointerKeys, pointerOf, valueAt } from "../base/pointer.ts";
import type { Place } from "../model/diagnostic.ts";
import type { Document } from "./parse.ts";

/** A value that was placed at `keys`, or without an `origin`, a list item that was removed there. */
interface Edit {
  keys: readonly string[];
  origin?: Document["locate"];
}

/** The part of `document` under `keys`, as a document. It is null where there is nothing. */
export function part(document: Document, ...keys: string[]): Document {
  return {
    value: valueAt(document.value, keys) ?? null,
    locate: (pointer) => document.locate(pointerOf(keys) + pointer),
  };
}

/** A document being edited. What changes is copied first, so objects that YAML aliases share stay apart. */
export class Draft {
  #value: Json;
  #copies = new WeakSet<object>();
  readonly #base: Document;
  readonly #edits: Edit[] = [];

  constructor(base: Document) {
    this.#base = base;
    this.#value = base.value;
  }

  /** The value under `keys`. Later edits may change it. */
  at(keys: readonly string[]): Json | undefined {
    return valueAt(this.#value, keys);
  }

  /** Places `source` under `keys`, making the mappings that lead there. */
  set(keys: readonly string[], source: Document): void {
    if (keys.length === 0) this.#value = source.value;
    else put(this.#parent(keys), keys.at(-1)!, source.value);
    this.#edits.push({ keys, origin: source.locate });
  }

  /** Adds `source` to the end of the list under `keys`, or starts one. */
  append(keys: readonly string[], source: Document): void {
    const list = this.at(keys);
    if (Array.isArray(list)) this.set([...keys, String(list.length)], source);
    else this.set(keys, { value: [source.value], locate: (pointer) => source.locate(pointer.replace(/^\/0/, "")) });
  }

  /** Removes the member or item under `keys`, if there is one. */
  remove(keys: readonly string[]): void {
    if (this.at(keys) === undefined) return;
    const parent = this.#parent(keys);
    if (Array.isArray(parent)) {
      parent.splice(Number(keys.at(-1)), 1);
      this.#edits.push({ keys });
    } else delete parent[keys.at(-1)!];
  }

  /** Gives the member under `keys` another name, in the same position. */
  rename(keys: readonly string[], name: string): void {
    const [outer, old] = [keys.slice(0, -1), keys.at(-1)!];
    if (name === old) return;
    const before = this.snapshot();
    this.set([...outer, name], part(before, ...keys));
    const parent = this.#parent(keys);
    for (const [key, value] of Object.entries(parent)) {
      if (key === name) continue;
      delete parent[key === old ? name : key];
      put(parent, key === old ? name : key, value);
    }
    delete parent[old];
  }

  /** The document as it stands. Later edits leave it alone. */
  snapshot(): Document {
    this.#copies = new WeakSet();
    const count = this.#edits.length;
    return { value: this.#value, locate: (pointer) => this.#locate(pointer, count) };
  }

  #locate(pointer: string, count: number): Place {
    const wanted = pointerKeys(pointer);
    while (count-- > 0) {
      const { keys, origin } = this.#edits[count];
      const depth = origin ? keys.length : keys.length - 1;
      if (!keys.every((key, index) => index >= depth || key === wanted[index])) continue;
      if (origin) return origin(pointerOf(wanted.slice(depth)));
      if (Number(wanted[depth]) >= Number(keys[depth])) wanted[depth] = String(Number(wanted[depth]) + 1);
    }
    return this.#base.locate(pointerOf(wanted));
  }

  #parent(keys: readonly string[]): JsonObject {
    let parent = this.#value = this.#writable(this.#value);
    for (const key of keys.slice(0, -1)) {
      const member = this.#writable(valueAt(parent, [key]));
      put(parent, key, member);
      parent = member;
    }
    return parent;
  }

  #writable(value: Json | undefined): JsonObject {
    if (this.#copies.has(value as object)) return value as JsonObject;
    const copy = Array.isArray(value) ? [...value] : isJsonObject(value) ? { ...value } : {};
    this.#copies.add(copy);
    return copy as JsonObject;
  }
}
