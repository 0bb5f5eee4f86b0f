/** Applies a JSON Patch as RFC 6902 has it: wholly or not at all, and with no leniency. Pure. */
import { isJsonObject, type Json, own } from "../../base/json.ts";
import { pointerKeys, pointerOf } from "../../base/pointer.ts";
import { sameValue } from "../../model/value.ts";
import { BadRequest, CONFLICT, Refusal, UNPROCESSABLE } from "./http.ts";
import { withoutValueAt } from "./json_edit.ts";

/** One operation. Its pointers are taken apart. */
export type PatchOperation =
  | { op: "add" | "replace" | "test"; path: string[]; value: Json }
  | { op: "move" | "copy"; path: string[]; from: string[] }
  | { op: "remove"; path: string[] };

/** RFC 6901: a tilde is always part of an escape, and an index has no leading zero. */
const POINTER = /^(\/([^~/]|~[01])*)*$/;
const INDEX = /^(0|[1-9]\d*)$/;

function parsePointer(text: Json | undefined, label: string): string[] {
  if (typeof text !== "string" || !POINTER.test(text)) throw new BadRequest(`${label} must be a JSON pointer`);
  return pointerKeys(text);
}

function parseOperation(json: Json, index: number): PatchOperation {
  const label = `operation ${index + 1}`;
  if (!isJsonObject(json)) throw new BadRequest(`${label} must be an object`);
  const { op, value } = json;
  const path = parsePointer(json.path, `the path of ${label}`);
  if (op === "remove") return { op, path };
  if (op === "move" || op === "copy") return { op, path, from: parsePointer(json.from, `the from of ${label}`) };
  if (op !== "add" && op !== "replace" && op !== "test") throw new BadRequest(`${label} has no op of RFC 6902`);
  if (value === undefined) throw new BadRequest(`${label} needs a value`);
  return { op, path, value };
}

/** The operations in `body`. Throws a `BadRequest`. */
export function parsePatch(body: Json | undefined): PatchOperation[] {
  if (!Array.isArray(body)) throw new BadRequest("the body must be a JSON Patch: an array of operations");
  return body.map(parseOperation);
}

function childOf(holder: Json | undefined, key: string): Json | undefined {
  if (Array.isArray(holder)) return INDEX.test(key) ? holder[Number(key)] : undefined;
  return isJsonObject(holder) ? own(holder, key) : undefined;
}

function found(document: Json, path: string[]): Json {
  const value = path.reduce(childOf, document);
  if (value === undefined) throw new Refusal(UNPROCESSABLE, `There is nothing at ${pointerOf(path)}.`);
  return value;
}

/** `document` with `value` in place of what is at `path`. */
function replaced(document: Json, path: string[], value: Json): Json {
  found(document, path);
  const key = path.at(-1);
  if (key === undefined) return value;
  const holder = found(document, path.slice(0, -1));
  const changed = Array.isArray(holder) ? holder.with(Number(key), value) : { ...holder as object, [key]: value };
  return replaced(document, path.slice(0, -1), changed);
}

function added(document: Json, path: string[], value: Json): Json {
  const key = path.at(-1);
  if (key === undefined) return value;
  const outer = path.slice(0, -1);
  const holder = found(document, outer);
  if (isJsonObject(holder)) return replaced(document, outer, { ...holder, [key]: value });
  const isInArray = Array.isArray(holder) && (key === "-" || INDEX.test(key) && Number(key) <= holder.length);
  if (!isInArray) throw new Refusal(UNPROCESSABLE, `Nothing can be added at ${pointerOf(path)}.`);
  return replaced(document, outer, holder.toSpliced(key === "-" ? holder.length : Number(key), 0, value));
}

function removed(document: Json, path: string[]): Json {
  found(document, path);
  const key = path.at(-1);
  if (key === undefined) throw new Refusal(UNPROCESSABLE, "A patch cannot remove the whole object.");
  const outer = path.slice(0, -1);
  const holder = found(document, outer);
  const rest = Array.isArray(holder) ? holder.toSpliced(Number(key), 1) : withoutValueAt(holder, [key]);
  return replaced(document, outer, rest);
}

function moved(document: Json, from: string[], path: string[]): Json {
  const value = found(document, from);
  const isIntoItself = path.length > from.length && from.every((key, index) => key === path[index]);
  if (isIntoItself) throw new Refusal(UNPROCESSABLE, `${pointerOf(from)} cannot be moved into itself.`);
  return added(removed(document, from), path, value);
}

function applyOperation(document: Json, operation: PatchOperation): Json {
  const { path } = operation;
  switch (operation.op) {
    case "add":
      return added(document, path, operation.value);
    case "remove":
      return removed(document, path);
    case "replace":
      return replaced(document, path, operation.value);
    case "move":
      return moved(document, operation.from, path);
    case "copy":
      return added(document, path, found(document, operation.from));
    case "test": {
      const held = path.reduce(childOf, document);
      if (held !== undefined && sameValue(held, operation.value)) return document;
      throw new Refusal(CONFLICT, `The test of ${pointerOf(path)} failed.`);
    }
  }
}

/** What `operations` make of `document`. Throws a `Refusal`: 409 for a test that fails, and otherwise 422. */
export function applyPatch(document: Json, operations: PatchOperation[]): Json {
  return operations.reduce(applyOperation, document);
}
