/** Decides whether a list has another page, and how to ask for it. Pure. */
import { isJsonObject, type Json } from "../base/json.ts";
import { valueAt } from "../base/pointer.ts";
import type { PageInput, Paging } from "../model/waiting.ts";
import type { ApiResponse, Input } from "./call.ts";
import { nextLink } from "./link_header.ts";

/** Names that can only mean the number of items on all pages. */
const TOTAL_NAME = /^total_?(count|items|results|elements|entries|records)$/i;

/** The objects in which a body describes its pages. */
const METADATA_NAME = /^(meta|metadata|page|paging|pagination|page_?info|result_?info)$/i;

/** One page, as received. */
export interface Page {
  /** What asked for it. */
  input: Input;
  response: Pick<ApiResponse, "headers" | "url">;
  body: Json;
  /** The number of its items. */
  size: number;
  /** The number of items on it and on the pages before it. */
  itemsSoFar: number;
  /** What asked for the first page. */
  firstInput: Input;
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

/** A number, or the number that a string spells. */
function numberOf(json: Json | undefined): number | undefined {
  if (typeof json === "number") return json;
  if (typeof json !== "string" || json === "") return undefined;
  const number = Number(json);
  return Number.isNaN(number) ? undefined : number;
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

/** Whether the page has no items, or fewer than were asked for. */
function isShort(page: Page, paging: Paging | undefined): boolean {
  if (page.size === 0) return true;
  // Without `results`, the size counts every array in the body, and cannot be held against the limit.
  if (!paging?.results) return false;
  const limit = numberOf(valueIn(page.input, paging.limit));
  return limit !== undefined && page.size < limit;
}

function bodyStatesTotal(json: Json, total: number, pageSize: number): boolean {
  if (!isJsonObject(json)) return false;
  return Object.entries(json).some(([key, value]) => {
    if (METADATA_NAME.test(key)) return bodyStatesTotal(value, total, pageSize);
    if (numberOf(value) !== total) return false;
    // A plain `total` may count only this page, unless it is more than this page holds.
    if (key === "total") return total > pageSize;
    return TOTAL_NAME.test(key);
  });
}

/** Whether the page says that the list has exactly `total` items. This saves the request for an empty page. */
function statesTotal({ response, body, size }: Page, total: number): boolean {
  if (numberOf(response.headers.get("x-total-count")) === total) return true;
  return bodyStatesTotal(body, total, size);
}

function pageCountOf({ body }: Page, { numPages }: Paging): number | undefined {
  return numPages ? numberOf(valueAt(body, numPages)) : undefined;
}

/** With neither the items nor the number of pages to go by, nothing would tell where counting ends. */
function canFindEnd(page: Page, paging: Paging): boolean {
  return paging.results !== undefined || pageCountOf(page, paging) !== undefined;
}

function nextByNumber(page: Page, paging: Paging): Input | undefined {
  const { position, results } = paging;
  const current = numberOf(valueIn(page.input, position));
  if (!position || current === undefined || !canFindEnd(page, paging)) return undefined;
  const countsFromZero = numberOf(valueIn(page.firstInput, position)) === 0;
  const pagesSoFar = countsFromZero ? current + 1 : current;
  const pageCount = pageCountOf(page, paging);
  if (pageCount !== undefined && pagesSoFar >= pageCount) return undefined;
  if (results && statesTotal(page, page.itemsSoFar)) return undefined;
  return withValue(page.input, position, current + 1);
}

function nextByOffset(page: Page, paging: Paging): Input | undefined {
  const { position, results } = paging;
  const current = numberOf(valueIn(page.input, position));
  if (!position || current === undefined || !canFindEnd(page, paging)) return undefined;
  const next = current + page.size;
  if (results && statesTotal(page, next)) return undefined;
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
  return { ...input, url };
}

function nextByLinkHeader({ input, response, body }: Page): Input | undefined {
  const link = linkedPage(response);
  if (!link) return undefined;
  // A single object may link to its neighbour, which has a path of its own where a page has a query.
  const isNeighbour = !Array.isArray(body) && !link.includes("?");
  if (isNeighbour) return undefined;
  return { ...input, url: URL.parse(link, response.url)?.href ?? link };
}

/** The request for the page after `page`; `undefined` when it is the last. Without `paging`, `Link` decides. */
export function nextPageInput(page: Page, paging: Paging | undefined): Input | undefined {
  if (isShort(page, paging)) return undefined;
  if (!paging) return nextByLinkHeader(page);
  switch (paging.kind) {
    case "page":
      return nextByNumber(page, paging);
    case "offset":
      return nextByOffset(page, paging);
    case "cursor":
    case "url":
      return nextByCursorOrUrl(page, paging);
  }
}
