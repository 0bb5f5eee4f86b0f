/** Takes a request to another URL, without letting credentials leave the API's origin. */
import { decodeEntry, isUpgrade, parseHttpUrl, splitQuery } from "../url.ts";
import type { ResponseHead, WireRequest } from "../wire.ts";
import type { Credentials } from "./prepared_call.ts";

/** The only headers that go to another origin. Any other may be a credential. */
const PUBLIC_HEADERS = ["accept", "user-agent"];

/** Redirects that repeat the request as it was. */
const KEEPS_METHOD = [307, 308];

/** Redirects that clients follow with a GET. */
const BECOMES_GET = [301, 302, 303];

const SEE_OTHER = 303;

/** The request to send next, or a clause that says why there is none. */
export type Redirection = { request: WireRequest } | { refusal: string };

/** A server that is told another name in `Host` uses that name in its links. They lead back to the same address. */
function atRealAddress(request: WireRequest, url: URL): URL {
  const { host } = request.headers;
  if (!host || URL.parse(`${url.protocol}//${host}`)?.host !== url.host) return url;
  // What is meant for https may not go out in the clear.
  if (url.protocol === "https:" && request.url.protocol === "http:") return url;
  return new URL(request.url.origin + url.pathname + url.search);
}

/** Whether `url` may be given the credentials of `request`. Once they have been removed, they do not come back. */
function keepsCredentials(request: WireRequest, url: URL): boolean {
  if (request.foreign) return false;
  return url.origin === request.url.origin || isUpgrade(request.url, url);
}

/** Whether `request` has anything that another origin would not be given, and that may be a credential. */
export function hasCredentials({ url, headers }: WireRequest, credentials: Credentials): boolean {
  if (url.username !== "" || credentials.query.length > 0) return true;
  return Object.keys(headers).some((name) => !PUBLIC_HEADERS.includes(name));
}

/** A link may lack the query's credentials or hold a stale copy, so ours replace any of the same name. */
function withCredentials(request: WireRequest, target: URL, credentials: Credentials): WireRequest {
  const names = credentials.query.map((entry) => decodeEntry(entry).name);
  const others = splitQuery(target).filter((entry) => !names.includes(decodeEntry(entry).name));
  const url = new URL(target);
  url.search = [...others, ...credentials.query].join("&");
  url.username = request.url.username;
  url.password = request.url.password;
  return { ...request, url };
}

function withoutCredentials(request: WireRequest, target: URL, credentials: Credentials): WireRequest {
  // A server that moves a whole path tends to copy the query, with any API key in it.
  const holdsCredential = (entry: string): boolean => {
    const { value } = decodeEntry(entry);
    return value !== "" && credentials.secrets.includes(value);
  };
  const url = new URL(target);
  url.search = splitQuery(target).filter((entry) => !holdsCredential(entry)).join("&");
  url.username = "";
  url.password = "";
  const headers = Object.entries(request.headers).filter(([name]) => PUBLIC_HEADERS.includes(name));
  return { url, method: "GET", headers: Object.fromEntries(headers), foreign: true };
}

/** `request` sent to `link` instead, which is a redirect's location or the URL of a next page. */
export function followLink(request: WireRequest, link: string, credentials: Credentials): Redirection {
  const linked = parseHttpUrl(link, request.url);
  if (!linked) return { refusal: "it points to something other than an HTTP address" };
  const url = atRealAddress(request, linked);
  if (keepsCredentials(request, url)) return { request: withCredentials(request, url, credentials) };
  // The body of a write may hold secrets too.
  if (request.method !== "GET") {
    return { refusal: `it points to another origin, ${url.origin}, where only a GET may follow` };
  }
  return { request: withoutCredentials(request, url, credentials) };
}

/** Where the result of a write is, when the server has carried it out and answered 303. */
export function resultUrlOf(request: WireRequest, { status, headers }: ResponseHead): URL | undefined {
  const location = headers.get("location");
  if (status !== SEE_OTHER || request.method === "GET" || location === null) return undefined;
  const url = URL.parse(location, request.url);
  if (!url) return undefined;
  // The same path at another origin is a server that has moved, as from http to https, and has done nothing.
  const hasMoved = url.origin !== request.url.origin && url.pathname === request.url.pathname;
  return hasMoved ? undefined : url;
}

/** Where a response sends `request` next; `undefined` when it is no redirect, or points to the result of a write. */
export function redirectOf(
  request: WireRequest,
  response: ResponseHead,
  credentials: Credentials,
): Redirection | undefined {
  if (resultUrlOf(request, response)) return undefined;
  const { status, headers } = response;
  const location = headers.get("location");
  if (location === null) return undefined;
  if (KEEPS_METHOD.includes(status)) return followLink(request, location, credentials);
  if (!BECOMES_GET.includes(status)) return undefined;
  if (request.method === "GET") return followLink(request, location, credentials);
  // The GET would succeed, and so would seem to confirm a write that never happened.
  const withoutQuery = location.split("?")[0];
  return { refusal: `following it to ${withoutQuery} would turn the ${request.method} into a GET. Check server_url` };
}
