/** Reads every page of a list, and always ends. */
import { createHash } from "node:crypto";
import { canonicalJson, isJsonObject, type Json } from "../base/json.ts";
import { valueAt } from "../base/pointer.ts";
import type { Paging } from "../model/waiting.ts";
import { type ApiResponse, CallError, type Input, succeeded } from "./call.ts";
import { joinPage, listsIn, removeMember } from "./paging_join.ts";
import { firstPageInput, linkedPage, nextPageInput, positionOf } from "./paging_next.ts";

/** A list that goes on past this many pages is refused. */
const MAX_PAGES = 100_000;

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

/** The body of the page with this `number`; `undefined` when the list has ended before it. */
function pageBody(response: ApiResponse, number: number): Json | undefined {
  const body = response.body();
  // The first response is the caller's to judge, as it would be without paging.
  if (number === 1) return body;
  if (body === undefined && response.status === 204) return undefined;
  if (body === null || Array.isArray(body) || isJsonObject(body)) return body;
  // To take this for the end would drop the rest of the list without a word.
  throw pagingError(`Page ${number} of the list is not a page.`, response);
}

function itemsOf(body: Json, paging: Paging | undefined): Json[] {
  const holder = paging?.results ? valueAt(body, paging.results) : body;
  return listsIn(holder).flat();
}

/**
 * The first response to `request`, with the bodies of all pages joined. Without `paging`, `Link` headers are followed.
 * A first response that is no success is returned as it is. A later one throws a `CallError`.
 */
export async function readPages(
  send: (input: Input) => Promise<ApiResponse>,
  request: Input,
  paging?: Paging,
  maxPages = MAX_PAGES,
): Promise<ApiResponse> {
  const firstInput = firstPageInput(request, paging);
  const first = await send(firstInput);
  if (!succeeded(first)) return first;
  if (!paging && !linkedPage(first)) return first;

  const contents = new History();
  const positions = new History();
  positions.record(positionOf(firstInput, paging));
  let input = firstInput;
  let response = first;
  let itemsSoFar = 0;
  let joined: Json | undefined;
  let previousBody: Json | undefined;
  for (let number = 1;; number++) {
    const body = pageBody(response, number);
    if (body === undefined) break;
    const items = itemsOf(body, paging);
    // A server that ignores the position, or clamps it to the last page, gives the same items again.
    if (contents.record(items) === "repeated") break;
    // The cursor that led here must not outlive a last page which has none.
    if (paging?.next) removeMember(joined, paging.next);
    joined = joinPage(joined, body, previousBody);
    previousBody = body;
    itemsSoFar += items.length;

    const next = nextPageInput({ input, response, body, size: items.length, itemsSoFar, firstInput }, paging);
    if (!next) break;
    // Some last pages point to themselves, or back to the first.
    if (positions.record(positionOf(next, paging)) === "repeated") break;
    if (number >= maxPages) {
      throw pagingError(`The list goes on past the limit of ${maxPages.toLocaleString("en-US")} pages.`, response);
    }
    input = next;
    response = await send(input);
    if (!succeeded(response)) throw pagingError(`Page ${number + 1} of the list failed.`, response);
  }
  return { ...first, body: () => joined };
}
