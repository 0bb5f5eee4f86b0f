/** Editing a document without changing the original, and without losing where each value was written. */
import { isJsonObject, type Json, type JsonObject, put } from "../base/json.ts";
import { pointerKeys, pointerOf, valueAt } from "../base/pointer.ts";
import type { Place } from "../model/diagnostic.ts";
import type { Document } from "./parse.ts";

/** An edit that changes where a value was written. */
type Edit =
  /** A value from `origin` was placed at `keys`. */
  | { kind: "placed"; keys: readonly string[]; origin: Document["locate"] }
  /** An item was removed from the list at `keys`, so those after it moved up. */
  | { kind: "item-removed"; keys: readonly string[]; index: number };

function startsWith(keys: readonly string[], start: readonly string[]): boolean {
  return start.every((key, index) => key === keys[index]);
}

/** A copy of an array or an object. Anything else gives way to a new object. */
function shallowCopy(value: Json | undefined): JsonObject | Json[] {
  if (Array.isArray(value)) return [...value];
  return isJsonObject(value) ? { ...value } : {};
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
  /** The objects and arrays that no snapshot shares, which may be changed in place. */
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

  /** Places `source` under `keys`, making the objects that lead there. */
  set(keys: readonly string[], source: Document): void {
    if (keys.length === 0) this.#value = source.value;
    else put(this.#parent(keys), keys.at(-1)!, source.value);
    this.#edits.push({ kind: "placed", keys, origin: source.locate });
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
      const index = Number(keys.at(-1));
      parent.splice(index, 1);
      this.#edits.push({ kind: "item-removed", keys: keys.slice(0, -1), index });
    } else delete parent[keys.at(-1)!];
  }

  /** Gives the member under `keys` another name, in the same position. */
  rename(keys: readonly string[], name: string): void {
    const [outer, old] = [keys.slice(0, -1), keys.at(-1)!];
    if (name === old) return;
    const before = this.snapshot();
    this.set([...outer, name], part(before, ...keys));
    const parent = this.#parent(keys);
    // An object keeps its members in the order that they were added, so each is taken out and added again.
    for (const [key, value] of Object.entries(parent)) {
      if (key === name) continue;
      const newKey = key === old ? name : key;
      delete parent[newKey];
      put(parent, newKey, value);
    }
    delete parent[old];
  }

  /** The document as it stands. Later edits leave it alone. */
  snapshot(): Document {
    this.#copies = new WeakSet();
    const count = this.#edits.length;
    return { value: this.#value, locate: (pointer) => this.#locate(pointer, count) };
  }

  /** Follows `pointer` back through the first `count` edits, from the latest, to where its value came from. */
  #locate(pointer: string, count: number): Place {
    const wanted = pointerKeys(pointer);
    for (let index = count - 1; index >= 0; index--) {
      const edit = this.#edits[index];
      if (!startsWith(wanted, edit.keys)) continue;
      const depth = edit.keys.length;
      if (edit.kind === "placed") return edit.origin(pointerOf(wanted.slice(depth)));
      const item = Number(wanted[depth]);
      if (item >= edit.index) wanted[depth] = String(item + 1);
    }
    return this.#base.locate(pointerOf(wanted));
  }

  /** The object or array that holds the last of `keys`, ready to be changed in place. */
  #parent(keys: readonly string[]): JsonObject {
    let parent = this.#writable(this.#value);
    this.#value = parent;
    for (const key of keys.slice(0, -1)) {
      const member = this.#writable(valueAt(parent, [key]));
      put(parent, key, member);
      parent = member;
    }
    return parent;
  }

  #writable(value: Json | undefined): JsonObject {
    if (this.#copies.has(value as object)) return value as JsonObject;
    const copy = shallowCopy(value);
    this.#copies.add(copy);
    return copy as JsonObject;
  }
}
