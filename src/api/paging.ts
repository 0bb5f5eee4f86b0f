/** Reads every page of a list, and always ends. */
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { canonicalJson, isJsonObject, type Json, tryParseJson } from "../base/json.ts";
import { valueAt } from "../base/pointer.ts";
import { CURES } from "../model/cures.ts";
import type { Paging } from "../model/waiting.ts";
import { type ApiResponse, CallError, type Doubt, type Input, succeeded } from "./call.ts";
import { extentOf, namesNextPage } from "./paging_extent.ts";
import { joinPage, listsIn, removeMember } from "./paging_join.ts";
import {
  firstPageInput,
  isCounted,
  linkedPage,
  looksLast,
  nextPageInput,
  type Page,
  positionOf,
} from "./paging_next.ts";
import { LARGEST_BODY } from "./wire.ts";

/** A list that goes on past this many pages is refused. */
const MAX_PAGES = 100_000;

/** A server that filters after it pages may give many empty pages in a row. Past this many, the list is refused. */
const MAX_EMPTY_PAGES = 1000;

/** A server that gives old items under a new cursor this often in a row ignores the cursor, or clamps it. */
const MAX_REPEATED_PAGES = 3;

/** How servers refuse a page number or an offset that lies past the end. */
const PAST_THE_END_STATUSES = [400, 404, 416, 422];

/** How a response may be paged. */
export interface PagingOptions {
  /** Without it, `Link` headers are followed from a list. */
  paging?: Paging;
  /** The body is a list, or is there to hold one. An array is taken for a list anyway. */
  returnsList?: boolean;
}

/** Values that have occurred. It keeps only their digests, since a value may be a whole page. */
class History {
  readonly #digests = new Set<string>();

  /** Records `json`, and says whether it had occurred before. */
  record(json: Json): "new" | "repeated" {
    const digest = createHash("sha256").update(canonicalJson(json)).digest("base64");
    if (this.#digests.has(digest)) return "repeated";
    this.#digests.add(digest);
    return "new";
  }
}

function pagingError(problem: string, response: ApiResponse): CallError {
  return new CallError(`${problem} ${response.describe()}`, { sent: true });
}

/** The body of the page with this `number`; `undefined` when it has none. */
function pageBody(response: ApiResponse, number: number): Json | undefined {
  const body = response.body();
  // The first response is the caller's to judge, as it would be without paging.
  if (number === 1) return body;
  if (body === undefined && response.status === 204) return undefined;
  if (body === null || Array.isArray(body) || isJsonObject(body)) return body;
  // To take this for the end would drop the rest of the list without a word.
  throw pagingError(`Page ${number} of the list is not a page.`, response);
}

/** The pages of one list, as far as they have been read. */
class Pages {
  joined: Json | undefined;
  /** How many of the latest pages had no items. */
  emptyRun = 0;
  /** How many pages since the last new items had the items of an earlier one. */
  repeatedRun = 0;
  readonly #contents = new History();
  #previousBody: Json | undefined;
  #itemsSoFar = 0;
  #largestSize = 0;

  constructor(readonly first: Page["first"], readonly paging: Paging | undefined) {}

  /** Joins `body` to the others, unless its items are there already. */
  add(input: Input, response: ApiResponse, body: Json | undefined): Page {
    const { first, paging } = this;
    const lists = listsIn(paging?.results ? valueAt(body, paging.results) : body);
    const items = lists.flat();
    const isKnown = this.#contents.record(items) === "repeated";
    // Without `results`, an empty page may still have other arrays, such as an echo of the sort order.
    const isEmpty = items.length === 0 || (isKnown && lists.some((list) => list.length === 0));
    const size = isEmpty || isKnown ? 0 : items.length;
    this.emptyRun = isEmpty ? this.emptyRun + 1 : 0;
    if (!isEmpty) this.repeatedRun = isKnown ? this.repeatedRun + 1 : 0;
    if (body !== undefined && (isEmpty || !isKnown)) this.#join(body);
    this.#itemsSoFar += size;
    this.#largestSize = Math.max(this.#largestSize, size);
    return {
      input,
      response,
      body: body ?? null,
      size,
      extent: extentOf(body ?? null, response.headers, items.length),
      itemsSoFar: this.#itemsSoFar,
      largestSize: this.#largestSize,
      first,
    };
  }

  /** Whether the server ignores the position, or clamps it to the last page, and so gives the same items again. */
  isStuck(): boolean {
    return this.repeatedRun >= (isCounted(this.paging) ? 1 : MAX_REPEATED_PAGES);
  }

  #join(body: Json): void {
    // The cursor that led here must not outlive a last page which has none.
    if (this.paging?.next) removeMember(this.joined, this.paging.next);
    this.joined = joinPage(this.joined, body, this.#previousBody);
    this.#previousBody = body;
  }
}

function refuseEndless({ emptyRun }: Pages, number: number, response: ApiResponse): void {
  if (number >= MAX_PAGES) {
    throw pagingError(`The list goes on past the limit of ${MAX_PAGES.toLocaleString("en-US")} pages.`, response);
  }
  if (emptyRun >= MAX_EMPTY_PAGES) {
    const problem = `The list still names a next page after ${MAX_EMPTY_PAGES.toLocaleString("en-US")} empty ones.`;
    const cure = `If an empty page is its end, give the operation an ${CURES.pagination} of type offsetLimit.`;
    throw pagingError(`${problem} ${cure}`, response);
  }
}

/** Every page stays in memory until the last, so together they have the limit of one response. */
function refuseOversized(bytes: number, number: number, response: ApiResponse): void {
  if (bytes <= LARGEST_BODY.bytes) return;
  const problem = `The first ${number} pages are larger than the limit of ${LARGEST_BODY.text} for one list.`;
  throw pagingError(`${problem} Narrow the list with a filter.`, response);
}

/** The doubt of a list that ends at `last` although that page says there is more. */
function doubtAtEnd(last: Page, pages: Pages): Doubt | undefined {
  const { hasMore, total = 0 } = last.extent;
  // A total may count items that the caller is not shown, so it tells only against a server that repeats itself.
  const isShortOfTotal = pages.repeatedRun > 0 && last.itemsSoFar < total;
  return hasMore ?? isShortOfTotal ? { kind: "unfinished list" } : undefined;
}

/** The doubt of a list that there is no way to page, if `response` tells of more items than it has. */
function doubtOfFirstPage(response: ApiResponse): Doubt | undefined {
  const body = tryParseJson(response.text?.() ?? "") ?? null;
  const size = listsIn(body).flat().length;
  const { hasMore, total = 0 } = extentOf(body, response.headers, size);
  if (hasMore ?? namesNextPage(body)) return { kind: "first page", isStated: true };
  // Where no item is shown, a total counts what a filter has left out.
  const isShortOfTotal = hasMore === undefined && size > 0 && size < total;
  return isShortOfTotal ? { kind: "first page", isStated: false } : undefined;
}

/**
 * The first response to `request`, with the bodies of all pages joined. A first response that is no success is
 * returned as it is. A later one throws a `CallError`.
 */
export async function readPages(
  send: (input: Input) => Promise<ApiResponse>,
  request: Input,
  { paging, returnsList }: PagingOptions = {},
): Promise<ApiResponse> {
  let input = firstPageInput(request, paging);
  const first = await send(input);
  if (!succeeded(first)) return first;
  if (!paging && !linkedPage(first)) {
    return returnsList ? { ...first, doubt: first.doubt ?? doubtOfFirstPage(first) } : first;
  }
  // The next link of a single object leads to another object.
  if (!paging && !returnsList && !Array.isArray(first.body())) return first;

  const pages = new Pages({ input, url: first.url }, paging);
  const positions = new History();
  positions.record(positionOf(input, paging));
  let response = first;
  let doubt: Doubt | undefined;
  let bytes = 0;
  for (let number = 1;; number++) {
    bytes += Buffer.byteLength(response.text?.() ?? "");
    refuseOversized(bytes, number, response);
    const page = pages.add(input, response, pageBody(response, number));
    doubt ??= response.doubt;
    const whole = { ...first, doubt: doubt ?? doubtAtEnd(page, pages), body: () => pages.joined };
    const next = pages.isStuck() ? undefined : nextPageInput(page, paging);
    if (!next) return whole;
    // Some last pages point to themselves, or back to the first.
    if (positions.record(positionOf(next, paging)) === "repeated") return whole;
    refuseEndless(pages, number, response);
    input = next;
    response = await send(input);
    if (succeeded(response)) continue;
    if (PAST_THE_END_STATUSES.includes(response.status) && looksLast(page, paging)) return whole;
    throw pagingError(`Page ${number + 1} of the list failed.`, response);
  }
}
