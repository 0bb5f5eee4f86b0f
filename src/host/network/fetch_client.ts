/** Sends requests with `fetch`, which has HTTP/2, keeps connections, and verifies chains of certificates. */
import { ACCEPTED_CODINGS, type SendOptions, type WireRequest, type WireResponse } from "./exchange.ts";
import type { Environment } from "./proxy.ts";

const PROXY_VARIABLES = ["HTTP_PROXY", "HTTPS_PROXY", "ALL_PROXY", "NO_PROXY"]
  .flatMap((name) => [name, name.toLowerCase()]);

/** How one request reaches its server. Certificates and keys are PEM text. */
export interface Route {
  /** Trusted besides Mozilla's authorities. */
  trusted: string[];
  identity?: { cert: string; key: string };
  proxy?: string;
}

/** The proxy variables that are set. */
export function proxyVariables(): Environment {
  const entries = PROXY_VARIABLES.map((name) => [name, Deno.env.get(name)]);
  return Object.fromEntries(entries.filter(([, value]) => value));
}

/**
 * Deno applies the proxy variables to every new client, by rules of its own, and no option turns that off. So they are
 * hidden while it makes one. No other code runs in between.
 */
function createClient(options: Parameters<typeof Deno.createHttpClient>[0]): Deno.HttpClient {
  const variables = Object.entries(proxyVariables());
  for (const [name] of variables) Deno.env.delete(name);
  try {
    return Deno.createHttpClient(options);
  } finally {
    for (const [name, value = ""] of variables) Deno.env.set(name, value);
  }
}

/**
 * `fetch` unpacks all that has arrived at once, which can take a thousand times the memory. It leaves the body alone
 * when the first `Accept-Encoding` line is `identity`. The lines are one list, though some servers read only the first.
 */
const ACCEPT_PACKED = [["accept-encoding", "identity"], ["accept-encoding", ACCEPTED_CODINGS]];

/** The headers of a response to a request with its own `Accept-Encoding`, without a coding that `fetch` has undone. */
function afterUnpacking(headers: Headers, accepted: string): Headers {
  const coding = headers.get("content-encoding") ?? "";
  if (/^identity$/i.test(accepted) || !/^(gzip|br)$/i.test(coding)) return headers;
  const unpacked = new Headers(headers);
  unpacked.delete("content-encoding");
  return unpacked;
}

async function fetchWith(client: Deno.HttpClient, request: WireRequest, signal: AbortSignal): Promise<WireResponse> {
  const { url, method } = request;
  const accepted = request.headers["accept-encoding"]?.trim();
  const lines = [...accepted === undefined ? ACCEPT_PACKED : [], ...Object.entries(request.headers)];
  const body = request.body as BodyInit | undefined;
  const response = await fetch(url, { method, headers: lines, body, client, signal, redirect: "manual" });
  const headers = accepted === undefined ? response.headers : afterUnpacking(response.headers, accepted);
  return { status: response.status, headers, body: response.body ?? [] };
}

/** The connections of one network. A body is still in the coding that its response names. */
export class FetchClient {
  readonly #pools = new Map<string, Deno.HttpClient>();

  async send(request: WireRequest, route: Route, { signal, once }: SendOptions): Promise<WireResponse> {
    const { trusted, identity, proxy } = route;
    const hasHost = request.headers.host !== undefined;
    const options = {
      caCerts: trusted,
      ...identity,
      proxy: proxy ? { url: proxy } : undefined,
      allowHost: true,
      // HTTP/2 would name the URL's host too, in `:authority`, and servers refuse a request that names two.
      http2: !hasHost,
    };
    if (once || request.method !== "GET") {
      // `fetch` silently repeats a request when a reused connection is reset, so this one gets its own.
      using client = createClient(options);
      return await fetchWith(client, request, signal);
    }
    const poolName = JSON.stringify([trusted.length, Boolean(identity), proxy, hasHost]);
    const pool = this.#pools.get(poolName) ?? createClient(options);
    this.#pools.set(poolName, pool);
    return await fetchWith(pool, request, signal);
  }

  /** Closes the connections that are kept. */
  close(): void {
    for (const pool of this.#pools.values()) pool.close();
    this.#pools.clear();
  }
}
