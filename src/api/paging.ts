/** Reads every page of a list, and always ends. */
import { createHash } from "node:crypto";
import { canonicalJson, isJsonObject, type Json } from "../base/json.ts";
import { type JsonPath, valueAt } from "../base/pointer.ts";
import type { PageInput, Paging } from "../model/waiting.ts";
import { type ApiResponse, CallError, type Input, succeeded } from "./call.ts";
import { joinPage, listsIn } from "./paging_join.ts";

/** A list that goes on past this many pages is refused. */
const MAX_PAGES = 100_000;

/** Names that can only mean the number of items on all pages. */
const TOTAL = /^total_?(count|items|results|elements|entries|records)$/i;

/** The objects in which a body describes its pages. */
const ENVELOPES = /^(meta|metadata|page|paging|pagination|page_?info|result_?info)$/i;

/** One page, as received. */
interface Page {
  input: Input;
  reply: ApiResponse;
  body: Json;
  /** The number of its items. */
  size: number;
}

/** The target of the link with the relation `next` in a `Link` header. */
export function nextLink(header: string): string | undefined {
  for (const [, target, parameters] of header.matchAll(/<([^<>]*)>((?:"[^"]*"|[^",<])*)/g)) {
    const rel = [...parameters.matchAll(/;\s*([^\s=;]+)\s*=\s*(?:"([^"]*)"|([^\s;]*))/g)]
      .find(([, name]) => name.toLowerCase() === "rel");
    if ((rel?.[2] ?? rel?.[3])?.toLowerCase().split(/\s+/).includes("next")) return target;
  }
  return undefined;
}

function sent(input: Input, place: PageInput | undefined): Json | undefined {
  if (place?.in === "body") return valueAt(input.body, [place.name]);
  return input.parameters.find((one) => one.name === place?.name && one.in === place.in)?.value;
}

function withPosition(input: Input, { name, in: place, text }: PageInput, position: Json): Input {
  const value = text && typeof position === "number" ? String(position) : position;
  if (place === "body") return { ...input, body: { ...isJsonObject(input.body) ? input.body : {}, [name]: value } };
  const others = input.parameters.filter((one) => one.name !== name || one.in !== place);
  return { ...input, parameters: [...others, { name, in: place, value }] };
}

/** NaN unless `json` is a number or its text. */
function countOf(json: Json | undefined): number {
  return typeof json === "number" || typeof json === "string" && json ? Number(json) : NaN;
}

function statesTotal(json: Json, count: number, size: number): boolean {
  return isJsonObject(json) && Object.entries(json).some(([key, item]) => {
    if (ENVELOPES.test(key) && isJsonObject(item)) return statesTotal(item, count, size);
    // A bare `total` may count only this page.
    return (TOTAL.test(key) || key === "total" && count > size) && countOf(item) === count;
  });
}

/** The request after `page` by counting, when `count` items have come since the position `start`. */
function nextCounted(paging: Paging, page: Page, start: number, count: number): Input | undefined {
  const { kind, position, numPages, results } = paging;
  const { input, reply, body, size } = page;
  const current = countOf(sent(input, position));
  const pages = numPages ? countOf(valueAt(body, numPages)) : NaN;
  if (!position || Number.isNaN(current) || !results && Number.isNaN(pages)) return undefined;
  if (kind === "page" && current + (start === 0 ? 1 : 0) >= pages) return undefined;
  const reached = kind === "offset" ? current + size : count;
  if (results && (countOf(reply.headers.get("x-total-count")) === reached || statesTotal(body, reached, size))) {
    return undefined;
  }
  return withPosition(input, position, kind === "page" ? current + 1 : reached);
}

/** The request after `page` by the cursor or the URL in its body. */
function nextNamed({ position, next = [] }: Paging, { input, reply, body }: Page): Input | undefined {
  const found = valueAt(body, next) ?? "";
  if (found === "" || found === false) return undefined;
  if (position) return withPosition(input, position, found);
  if (typeof found !== "string") return undefined;
  return { ...input, url: found.startsWith("?") ? new URL(found, reply.url).href : found };
}

/** The request after `page` by its `Link` header. */
function nextLinked({ input, reply, body }: Page): Input | undefined {
  const link = nextLink(reply.headers.get("link") ?? "");
  // A single object may link to its neighbour, which has a path of its own.
  if (!link || !Array.isArray(body) && !link.includes("?")) return undefined;
  return { ...input, url: URL.parse(link, reply.url)?.href ?? link };
}

/** Whether `seen` lacked `json`, which it has from now on. */
function isNew(seen: Set<string>, json: Json): boolean {
  const digest = createHash("sha256").update(canonicalJson(json)).digest("base64");
  return seen.size < seen.add(digest).size;
}

/** Removes a link that has been followed, so that it does not outlive a last page which has none. */
function forget(joined: Json, steps: JsonPath): void {
  const holder = valueAt(joined, steps.slice(0, -1));
  if (isJsonObject(holder) && steps.every((step) => typeof step === "string")) delete holder[steps[steps.length - 1]];
}

/**
 * The first reply to `request`, with the bodies of all pages joined. Without `paging`, `Link` headers are followed.
 * A first reply that is no success is returned as it is. A later one throws a `CallError`.
 */
export async function readPages(
  send: (input: Input) => Promise<ApiResponse>,
  request: Input,
  paging?: Paging,
  maxPages = MAX_PAGES,
): Promise<ApiResponse> {
  const { kind, position, results, limit, next } = paging ?? {};
  const isCounted = kind === "page" || kind === "offset";
  const start = sent(request, position) ?? (kind === "page" ? 1 : 0);
  let input = position && isCounted ? withPosition(request, position, start) : request;
  const first = await send(input);
  if (!succeeded(first) || !paging && !nextLink(first.headers.get("link") ?? "")) return first;

  const [contents, positions] = [new Set<string>(), new Set<string>()];
  const positionOf = (input: Input): Json => input.url ?? sent(input, position) ?? null;
  isNew(positions, positionOf(input));
  let [reply, count] = [first, 0];
  let joined: Json | undefined, previous: Json | undefined;
  for (let number = 1;; number++) {
    const body = reply.body();
    if (body === undefined && (number === 1 || reply.status === 204)) break;
    if (body === undefined || number > 1 && !Array.isArray(body) && !isJsonObject(body) && body !== null) {
      throw new CallError(`Page ${number} of the list is not a page. ${reply.describe()}`, { sent: true });
    }
    const items = listsIn(results ? valueAt(body, results) : body).flat();
    if (!isNew(contents, items)) break;
    if (joined !== undefined && next) forget(joined, next);
    [joined, previous] = [joinPage(joined, body, previous), body];
    count += items.length;
    if (!items.length || results && items.length < countOf(sent(input, limit))) break;

    const page = { input, reply, body, size: items.length };
    const following = !paging
      ? nextLinked(page)
      : isCounted
      ? nextCounted(paging, page, countOf(start), count)
      : nextNamed(paging, page);
    if (!following || !isNew(positions, positionOf(following))) break;
    if (number >= maxPages) {
      const most = maxPages.toLocaleString("en-US");
      throw new CallError(`The list goes on past the limit of ${most} pages. ${reply.describe()}`, { sent: true });
    }
    input = following;
    reply = await send(input);
    if (!succeeded(reply)) {
      throw new CallError(`Page ${number + 1} of the list failed. ${reply.describe()}`, { sent: true });
    }
  }
  return { ...first, body: () => joined };
}
