/** Places in JSON, and JSON pointers (RFC 6901). */
import { isJsonObject, type Json, own } from "./json.ts";

/** A place in JSON: a property name or an index at each step. A negative index counts from the end. */
export type JsonPath = (string | number)[];

/** The keys that `pointer` names, from the root: `["a/b", "0"]` for `/a~1b/0`. */
export function pointerKeys(pointer: string): string[] {
  return pointer.split("/").slice(1).map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
}

/** One segment of a pointer, with its slash. */
export function pointerStep(key: string | number): string {
  return `/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`;
}

/** The pointer that names `keys`. */
export function pointerOf(keys: readonly string[]): string {
  return keys.map(pointerStep).join("");
}

function child(holder: Json | undefined, key: string | number): Json | undefined {
  if (isJsonObject(holder)) return typeof key === "string" ? own(holder, key) : undefined;
  if (!Array.isArray(holder)) return undefined;
  const isIndex = typeof key === "number" || /^\d+$/.test(key);
  return isIndex ? holder.at(Number(key)) : undefined;
}

/** The value at `path`, if there is one. A string of digits also indexes an array, as in a pointer. */
export function valueAt(root: Json | undefined, path: Readonly<JsonPath>): Json | undefined {
  return path.reduce(child, root);
}
