/** Decides whether a list has another page, and how to ask for it. Pure. */
import { isJsonObject, type Json } from "../base/json.ts";
import { valueAt } from "../base/pointer.ts";
import type { PageInput, Paging } from "../model/waiting.ts";
import type { ApiResponse, Input } from "./call.ts";
import { nextLink } from "./link_header.ts";
import { type Extent, numberOf } from "./paging_extent.ts";
import { withoutDowngrade } from "./url.ts";

/** One page, as received. */
export interface Page {
  /** What asked for it. */
  input: Input;
  response: Pick<ApiResponse, "headers" | "url">;
  body: Json;
  /** The number of new items on it. */
  size: number;
  extent: Extent;
  /** The number of items on it and on the pages before it. */
  itemsSoFar: number;
  /** The size of the largest of those pages. */
  largestSize: number;
  /** What asked for the first page, and the URL that responded. */
  first: { input: Input; url: string };
}

function valueIn(input: Input, place: PageInput | undefined): Json | undefined {
  if (!place) return undefined;
  if (place.in === "body") return valueAt(input.body, [place.name]);
  return input.parameters.find((parameter) => parameter.name === place.name && parameter.in === place.in)?.value;
}

function withValue(input: Input, place: PageInput, given: Json): Input {
  const { name } = place;
  const value = place.text && typeof given === "number" ? String(given) : given;
  if (place.in === "body") {
    const body = isJsonObject(input.body) ? input.body : {};
    return { ...input, body: { ...body, [name]: value } };
  }
  const others = input.parameters.filter((parameter) => parameter.name !== name || parameter.in !== place.in);
  return { ...input, parameters: [...others, { name, in: place.in, value }] };
}

/** What tells the page that `input` asks for from the others: its URL, cursor, number or offset. */
export function positionOf(input: Input, paging: Paging | undefined): Json {
  return input.url ?? valueIn(input, paging?.position) ?? null;
}

/** The target of the `next` link among the response's headers. */
export function linkedPage({ headers }: Page["response"]): string | undefined {
  return nextLink(headers.get("link") ?? "");
}

/** `request` for the first page. Counting starts at page 1 or offset 0, unless the request says where. */
export function firstPageInput(request: Input, paging: Paging | undefined): Input {
  if (!paging?.position) return request;
  const { kind, position } = paging;
  if (kind === "page") return withValue(request, position, valueIn(request, position) ?? 1);
  if (kind === "offset") return withValue(request, position, valueIn(request, position) ?? 0);
  return request;
}

/** Whether the provider counts pages or offsets itself, rather than being told where the next page is. */
export function isCounted(paging: Paging | undefined): boolean {
  return paging?.kind === "page" || paging?.kind === "offset";
}

function limitOf({ input }: Page, { results, limit }: Paging): number | undefined {
  // Without `results`, the size counts every array in the body, and cannot be held against the limit.
  return results ? numberOf(valueIn(input, limit)) : undefined;
}

/** Whether some page has been full, which shows that the server does not cap pages below the limit. */
function honoursLimit(page: Page, paging: Paging): boolean {
  return page.largestSize >= (limitOf(page, paging) ?? Infinity);
}

/** Whether the page has no items, or fewer than were asked for. */
function isShort(page: Page, paging: Paging): boolean {
  return page.size === 0 || page.size < (limitOf(page, paging) ?? 0);
}

/** Whether a counted list seems to end at `page`, so that the next is asked for only to make sure. */
export function looksLast(page: Page, paging: Paging | undefined): boolean {
  if (!paging || !isCounted(paging)) return false;
  const { hasMore, total = 0 } = page.extent;
  if (hasMore) return false;
  // A total may count items that the caller is not shown, so it cannot always be reached.
  if (page.size > 0 && page.itemsSoFar < total) return false;
  return isShort(page, paging);
}

/** Whether a counted list goes on after `page`. `isStated` is whether its numbers say that it does. */
function goesOn(page: Page, paging: Paging, { isStated }: { isStated: boolean }): boolean {
  if (page.extent.hasMore !== undefined) return page.extent.hasMore;
  if (isStated) return true;
  if (page.size === 0) return false;
  // A short page may be all that the server gives at once.
  return !isShort(page, paging) || !honoursLimit(page, paging);
}

function nextByNumber(page: Page, paging: Paging): Input | undefined {
  const { position, results, numPages } = paging;
  const current = numberOf(valueIn(page.input, position));
  if (!position || current === undefined) return undefined;
  const declaredCount = numPages && numberOf(valueAt(page.body, numPages));
  // With neither the items nor the number of pages to go by, nothing would tell where counting ends.
  if (!results && declaredCount === undefined) return undefined;
  const countsFromZero = numberOf(valueIn(page.first.input, position)) === 0;
  const pagesSoFar = countsFromZero ? current + 1 : current;
  if (declaredCount !== undefined && pagesSoFar >= declaredCount) return undefined;
  const { total, pageCount = 0, hasMore } = page.extent;
  if (results && page.itemsSoFar === total && !hasMore) return undefined;
  const hasPagesLeft = pagesSoFar < (declaredCount ?? pageCount);
  const hasItemsLeft = pagesSoFar * Math.max(page.largestSize, 1) < (total ?? 0);
  if (!goesOn(page, paging, { isStated: hasPagesLeft || hasItemsLeft })) return undefined;
  return withValue(page.input, position, current + 1);
}

/** How many places of the list `page` stands for. A server that filters after it pages shows fewer items than that. */
function placesOf(page: Page, paging: Paging): number {
  if (honoursLimit(page, paging)) return Math.max(page.size, limitOf(page, paging) ?? 0);
  if (page.size > 0) return page.size;
  return page.largestSize || limitOf(page, paging) || 1;
}

function nextByOffset(page: Page, paging: Paging): Input | undefined {
  const { position, results } = paging;
  const current = numberOf(valueIn(page.input, position));
  if (!position || current === undefined || !results) return undefined;
  const next = current + placesOf(page, paging);
  const { total, hasMore } = page.extent;
  if (next === total && !hasMore) return undefined;
  if (!goesOn(page, paging, { isStated: next < (total ?? 0) })) return undefined;
  return withValue(page.input, position, next);
}

function nextByCursorOrUrl({ input, response, body }: Page, { position, next = [] }: Paging): Input | undefined {
  const found = valueAt(body, next) ?? null;
  // APIs mark the last page with any of these. A cursor of 0 is a real one.
  if (found === null || found === "" || found === false) return undefined;
  if (position) return withValue(input, position, found);
  if (typeof found !== "string") return undefined;
  // A query alone belongs to the URL that responded, which a redirect may have changed.
  const url = found.startsWith("?") ? new URL(found, response.url).href : found;
  return { ...input, url: withoutDowngrade(url, response.url) };
}

function nextByLinkHeader({ input, response, body, first }: Page): Input | undefined {
  const link = linkedPage(response);
  if (!link) return undefined;
  const url = URL.parse(link, response.url);
  if (!url) return { ...input, url: link };
  // The part of one object, such as its rules, may link to that of the next. A page has a query, or lies below its list.
  const isElsewhere = url.search === "" && !url.pathname.startsWith(new URL(first.url).pathname);
  if (isElsewhere && isJsonObject(body)) return undefined;
  return { ...input, url: withoutDowngrade(url.href, response.url) };
}

/** Whether an empty page says that it is the last. A feed of changes has a new cursor even there. */
function isStatedEnd({ size, extent, itemsSoFar }: Page): boolean {
  if (size > 0) return false;
  if (extent.hasMore !== undefined) return !extent.hasMore;
  // A total of 0 may be that of this page.
  return itemsSoFar > 0 && itemsSoFar === extent.total;
}

/** The request for the page after `page`; `undefined` when it is the last. Without `paging`, `Link` decides. */
export function nextPageInput(page: Page, paging: Paging | undefined): Input | undefined {
  if (paging?.kind === "page") return nextByNumber(page, paging);
  if (paging?.kind === "offset") return nextByOffset(page, paging);
  if (isStatedEnd(page)) return undefined;
  return paging ? nextByCursorOrUrl(page, paging) : nextByLinkHeader(page);
}
