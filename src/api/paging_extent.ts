/** What a page says, under the usual names, of how far its list goes. Pure. */
import { isEmptyJson, isJsonObject, type Json } from "../base/json.ts";

/** Names that can only mean the number of items on all pages. */
const TOTAL_NAME = /^total_?(count|items|results|elements|entries|records|size)$/i;

/** Names that may count either all items or those of one page. */
const COUNT_NAME = /^(total|count)$/i;

const PAGE_COUNT_NAME = /^(total_?pages|page_?count|num_?pages|last_?page)$/i;
const HAS_MORE_NAME = /^(has_?(more|next)(_?(page|pages|items|results))?|more|(is_?)?truncated)$/i;
const IS_LAST_NAME = /^(is_?)?last(_?page)?$/i;

/** Names of the cursor or the URL of the next page. */
const NEXT_NAME = /^(@odata\.)?next_?(page_?)?(cursor|token|link|url|uri|marker|offset|page)?$/i;

/** Names that say where a page is, how large it is, or how to reach another. */
const POSITION_NAME =
  /^((per_?|current_?)?page(_?(size|number|index|token))?|limit|offset|start|size|cursor|prev(ious)?(_?(page|cursor))?)$/i;

/** The objects in which a body describes its pages. */
const METADATA_NAME = /^(meta|metadata|page|paging|pagination|page_?info|result_?info|_?links)$/i;

/** Each member is absent when the page does not say. */
export interface Extent {
  /** The number of items on all pages. */
  total?: number;
  pageCount?: number;
  /** Whether another page follows this one. */
  hasMore?: boolean;
}

/** A number, or the number that a string spells. */
export function numberOf(json: Json | undefined): number | undefined {
  if (typeof json === "number") return json;
  if (typeof json !== "string" || json === "") return undefined;
  const number = Number(json);
  return Number.isNaN(number) ? undefined : number;
}

function statementsIn(json: Json): [name: string, value: Json][] {
  if (!isJsonObject(json)) return [];
  return Object.entries(json).flatMap(([name, value]) =>
    METADATA_NAME.test(name) ? statementsIn(value) : [[name, value]]
  );
}

/**
 * What the body and headers of a page with `size` items state.
 *
 * @example
 * extentOf({ items: [1], meta: { total: 9, has_more: true } }, new Headers(), 1) // { total: 9, hasMore: true }
 */
export function extentOf(body: Json, headers: Headers, size: number): Extent {
  const extent: Extent = {
    total: numberOf(headers.get("x-total-count")),
    pageCount: numberOf(headers.get("x-total-pages")),
  };
  for (const [name, value] of statementsIn(body)) {
    if (typeof value === "boolean") {
      if (HAS_MORE_NAME.test(name)) extent.hasMore = value;
      if (IS_LAST_NAME.test(name)) extent.hasMore = !value;
    }
    const number = numberOf(value);
    if (number === undefined) continue;
    if (TOTAL_NAME.test(name)) extent.total ??= number;
    // A count that is more than this page holds cannot be this page's.
    if (COUNT_NAME.test(name) && number > size) extent.total ??= number;
    if (PAGE_COUNT_NAME.test(name)) extent.pageCount ??= number;
  }
  return extent;
}

/** Whether `body` has a cursor or a URL for a next page. */
export function namesNextPage(body: Json): boolean {
  // Without paging rules, 0 may be the cursor that means "no more".
  return statementsIn(body).some(([name, value]) => NEXT_NAME.test(name) && Boolean(value) && !isEmptyJson(value));
}

/** Whether a property with this `name` describes the page, and so holds none of its items. */
export function describesPage(name: string): boolean {
  const patterns = [TOTAL_NAME, COUNT_NAME, PAGE_COUNT_NAME, HAS_MORE_NAME, IS_LAST_NAME, NEXT_NAME, POSITION_NAME];
  return [...patterns, METADATA_NAME].some((pattern) => pattern.test(name));
}
