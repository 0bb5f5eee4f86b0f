/** Joins the bodies of pages into one. Pure. */
import { canonicalJson, isJsonObject, type Json, own } from "../base/json.ts";

/** The arrays of `json`, through objects. */
export function listsIn(json: Json | undefined): Json[][] {
  if (Array.isArray(json)) return [json];
  return isJsonObject(json) ? Object.values(json).flatMap(listsIn) : [];
}

/**
 * `joined`, whose arrays it extends, with `page` added; `previous` is the page before. Arrays are concatenated, except
 * one that only repeats itself, such as an echo of the sort order. Of anything else the later value wins.
 */
export function joinPage(joined: Json | undefined, page: Json, previous?: Json): Json {
  if (Array.isArray(page)) {
    if (!Array.isArray(joined)) return [...page];
    if (previous !== undefined && canonicalJson(previous) === canonicalJson(page)) return joined;
    for (const item of page) joined.push(item);
    return joined;
  }
  if (!isJsonObject(page)) return listsIn(joined).length ? joined ?? null : page;
  const [before, last] = [joined, previous].map((json) => isJsonObject(json) ? json : {});
  const added = Object.entries(page).map(([key, item]) => [key, joinPage(own(before, key), item, own(last, key))]);
  return { ...before, ...Object.fromEntries(added) };
}
