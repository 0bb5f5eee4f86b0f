/** Writes the difference between two JSON documents as a JSON Patch (RFC 6902). Pure. */
import { isEmptyJson, isJsonObject, type Json, type JsonObject, own } from "../../base/json.ts";
import { pointerOf } from "../../base/pointer.ts";
import type { JsonPatch, Pointer } from "../../model/habits.ts";
import { sameValue } from "../../model/value.ts";

/** What an API takes in a patch, where its document says so. */
type Limits = Pick<JsonPatch, "operations" | "paths">;

/** The names of the members in which `before` and `after` differ. Anything but an object has none. */
export function changedNames(before: Json | undefined, after: Json | undefined): string[] {
  const [earlier, later] = [before, after].map((json) => isJsonObject(json) ? json : {});
  return Object.keys({ ...later, ...earlier }).filter((name) => {
    const [a, b] = [own(earlier, name), own(later, name)];
    return a === undefined || b === undefined || !sameValue(a, b);
  });
}

function takes({ operations }: Limits, op: string): boolean {
  return operations?.includes(op) ?? true;
}

/** Whether to change the parts of an object one by one, which spares those that the document does not declare. */
function goesInside(pointer: Pointer, before: Json | undefined, after: Json | undefined, { paths }: Limits): boolean {
  // A server may hold nothing where state has an empty object, and a patch cannot add to what is not there.
  if (!isJsonObject(before) || !isJsonObject(after) || isEmptyJson(before)) return false;
  return !paths?.includes(pointerOf(pointer));
}

function operationsAt(
  pointer: Pointer,
  before: Json | undefined,
  after: Json | undefined,
  limits: Limits,
): JsonObject[] {
  const path = pointerOf(pointer);
  if (pointer.length === 0 || goesInside(pointer, before, after, limits)) {
    const part = (json: Json | undefined, name: string): Json | undefined =>
      isJsonObject(json) ? own(json, name) : undefined;
    return changedNames(before, after)
      .flatMap((name) => operationsAt([...pointer, name], part(before, name), part(after, name), limits));
  }
  // `remove` and `replace` fail where there is nothing. `add` sets a member whether or not it exists.
  const mayBeAbsent = before === undefined || isEmptyJson(before);
  if (after === undefined) {
    if (before === null) return [];
    return [takes(limits, "remove") ? { op: "remove", path } : { op: "replace", path, value: null }];
  }
  const adds = takes(limits, "add") && (mayBeAbsent || !takes(limits, "replace"));
  // An array is written whole, since its indexes may have shifted since it was read.
  return [{ op: adds ? "add" : "replace", path, value: after }];
}

/**
 * The patch that makes the object `after` of the object `before`.
 *
 * @example
 * ```ts ignore
 * jsonPatch({ size: 1, note: "x" }, { size: 2 }, {});
 * // [{ op: "replace", path: "/size", value: 2 }, { op: "remove", path: "/note" }]
 * ```
 */
export function jsonPatch(before: Json | undefined, after: Json | undefined, limits: Limits): JsonObject[] {
  return operationsAt([], before, after, limits);
}
