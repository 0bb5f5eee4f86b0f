/** Joins the bodies of pages into one. */
import { canonicalJson, isJsonObject, type Json, type JsonObject, own, put } from "../base/json.ts";
import { type JsonPath, valueAt } from "../base/pointer.ts";

/** The arrays of `json`, through objects. */
export function listsIn(json: Json | undefined): Json[][] {
  if (Array.isArray(json)) return [json];
  return isJsonObject(json) ? Object.values(json).flatMap(listsIn) : [];
}

/** Deletes the member at `path`. A path through an array, such as to the last item's id, names data, which stays. */
export function removeMember(json: Json | undefined, path: JsonPath): void {
  if (!path.every((key) => typeof key === "string")) return;
  const holder = valueAt(json, path.slice(0, -1));
  if (isJsonObject(holder)) delete holder[path[path.length - 1]];
}

function joinArray(joined: Json | undefined, page: Json[], previous: Json | undefined): Json[] {
  if (!Array.isArray(joined)) return [...page];
  // An array that each page repeats, such as an echo of the sort order, is no part of the list.
  const isRepeated = previous !== undefined && canonicalJson(previous) === canonicalJson(page);
  if (isRepeated) return joined;
  for (const item of page) joined.push(item);
  return joined;
}

function joinObject(joined: Json | undefined, page: JsonObject, previous: Json | undefined): JsonObject {
  const result = isJsonObject(joined) ? { ...joined } : {};
  const previousMembers = isJsonObject(previous) ? previous : {};
  for (const [key, value] of Object.entries(page)) {
    put(result, key, joinPage(own(result, key), value, own(previousMembers, key)));
  }
  return result;
}

/**
 * `joined`, whose arrays it extends in place, with `page` added; `previous` is the page before. Arrays are
 * concatenated, and of anything else the later value wins.
 *
 * @example
 * joinPage({ items: [1], page: 1 }, { items: [2], page: 2 }) // { items: [1, 2], page: 2 }
 */
export function joinPage(joined: Json | undefined, page: Json, previous?: Json): Json {
  if (Array.isArray(page)) return joinArray(joined, page, previous);
  if (isJsonObject(page)) return joinObject(joined, page, previous);
  // A last page may have null in place of its items, which must not erase the earlier ones.
  if (joined !== undefined && listsIn(joined).length > 0) return joined;
  return page;
}
