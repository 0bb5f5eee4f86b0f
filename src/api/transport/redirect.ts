/** Takes a request to another address, without letting credentials leave the API's origin. */
import type { WireRequest } from "../wire.ts";

/** The headers that may go to another origin. */
const HARMLESS = ["accept", "user-agent"];

/** What must stay with the API's origin. */
export interface Credentials {
  /** The escaped `name=value` entries that sign a query. */
  query: readonly string[];
  secrets: readonly string[];
}

function decoded(entry: string): [string, string] {
  return [...new URLSearchParams(entry)][0] ?? ["", ""];
}

/** `request` sent to `link` instead, or a clause that says why it cannot be. */
export function readdress(request: WireRequest, link: string, credentials: Credentials): WireRequest | string {
  const url = URL.parse(link, request.url);
  if (!url || !/^https?:$/.test(url.protocol)) return "it points to something other than an HTTP address";
  const entries = url.search.slice(1).split("&").filter(Boolean);
  if (url.origin === request.url.origin && !request.foreign) {
    const names = credentials.query.map((entry) => decoded(entry)[0]);
    url.search = [...entries.filter((entry) => !names.includes(decoded(entry)[0])), ...credentials.query].join("&");
    [url.username, url.password] = [request.url.username, request.url.password];
    return { ...request, url };
  }
  if (request.method !== "GET") return `it points to another origin, ${url.origin}, where only a GET may follow`;
  // A server that moves a whole path tends to copy the query, with any key in it.
  url.search = entries.filter((entry) => !decoded(entry)[1] || !credentials.secrets.includes(decoded(entry)[1])).join(
    "&",
  );
  url.username = url.password = "";
  const headers = Object.fromEntries(Object.entries(request.headers).filter(([name]) => HARMLESS.includes(name)));
  return { url, method: "GET", headers, foreign: true };
}

/** Where a response sends `request` next: a request, a clause that says why it is not followed, or nowhere. */
export function redirected(
  request: WireRequest,
  { status, headers }: Pick<Response, "status" | "headers">,
  credentials: Credentials,
): WireRequest | string | undefined {
  const location = headers.get("location");
  if (location === null || ![301, 302, 303, 307, 308].includes(status)) return undefined;
  if (request.method === "GET" || status >= 307) return readdress(request, location, credentials);
  return `following it to ${location.split("?")[0]} would turn the ${request.method} into a GET. Check server_url`;
}
