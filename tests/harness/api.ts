/** A loopback HTTP server that records every request and answers as a test tells it to. */
import { Buffer } from "node:buffer";
import {
  createServer,
  type IncomingMessage,
  request as httpRequest,
  type Server,
  type ServerResponse,
} from "node:http";
import type { AddressInfo } from "node:net";
import { type Json, tryParseJson } from "../../src/base/json.ts";

/** A request as it arrived. */
export interface ApiRequest {
  method: string;
  /** The path and query, undecoded. */
  target: string;
  /** The path, undecoded. */
  path: string;
  query: URLSearchParams;
  /** By lower-case name. */
  headers: Record<string, string>;
  bytes: Uint8Array;
  text: string;
  /** The body with exact numbers, if it is JSON. */
  json: Json | undefined;
  /** The decoded values of the route's `{names}`. */
  params: Record<string, string>;
}

/** An answer. The status defaults to 200 with a body and 204 without. */
export interface Reply {
  status?: number;
  headers?: Record<string, string>;
  json?: unknown;
  /** Sent as it is, instead of `json`. */
  body?: string | Uint8Array;
  /** Drops the connection unanswered, never answers, or closes halfway through the body. */
  fault?: "reset" | "hang" | "truncate";
}

/** Answers a request. `next` gives the answer of the handlers added earlier. */
export type Handler = (request: ApiRequest, next: () => Promise<Reply>) => Reply | Promise<Reply>;

interface Route {
  pattern: string;
  handler: Handler;
  remaining: number;
}

/** The parameters of `request` under a pattern such as `GET /things/{id}`, `* /things` or `*`, if it matches. */
function match(pattern: string, request: ApiRequest): Record<string, string> | undefined {
  const [method, path] = pattern.split(" ");
  if (method !== "*" && method !== request.method) return undefined;
  if (path === undefined) return {};
  const [wanted, given] = [path.split("/"), request.path.split("/")];
  if (wanted.length !== given.length) return undefined;
  const params: Record<string, string> = {};
  for (const [index, segment] of wanted.entries()) {
    if (/^\{.+\}$/.test(segment) && given[index]) params[segment.slice(1, -1)] = decodeURIComponent(given[index]);
    else if (segment !== given[index]) return undefined;
  }
  return params;
}

async function receive(message: IncomingMessage): Promise<ApiRequest> {
  const bytes = Buffer.concat(await Array.fromAsync<Uint8Array>(message));
  const target = message.url ?? "/";
  const [path] = target.split("?");
  const text = bytes.toString();
  return {
    method: message.method ?? "GET",
    target,
    path,
    query: new URLSearchParams(target.slice(path.length)),
    headers: Object.fromEntries(Object.entries(message.headers).map(([name, value]) => [name, String(value)])),
    bytes,
    text,
    json: tryParseJson(text),
    params: {},
  };
}

function send(response: ServerResponse, reply: Reply): void {
  if (reply.fault === "hang") return;
  if (reply.fault === "reset") return void response.socket?.resetAndDestroy();
  const body = Buffer.from(reply.body ?? (reply.json === undefined ? "" : JSON.stringify(reply.json)));
  if (reply.json !== undefined) response.setHeader("content-type", "application/json");
  response.setHeader("content-length", body.length);
  for (const [name, value] of Object.entries(reply.headers ?? {})) response.setHeader(name, value);
  response.writeHead(reply.status ?? (body.length ? 200 : 204));
  if (reply.fault === "truncate") response.write(body.subarray(0, body.length >> 1), () => response.socket?.end());
  else response.end(body);
}

/** The answer of the server at `origin`. It sees the `Host` of the request, so the URLs that it makes lead back here. */
async function relay(origin: string, { method, target, headers, bytes }: ApiRequest): Promise<Reply> {
  const options = { method, headers: { ...headers, "accept-encoding": "identity" }, agent: false };
  const response = await new Promise<IncomingMessage>((resolve, reject) =>
    httpRequest(origin + target, options, resolve).on("error", reject).end(bytes)
  );
  const kept = Object.entries(response.headers).filter(([name]) => !/^(content-length|transfer-encoding)$/.test(name));
  return {
    status: response.statusCode,
    headers: Object.fromEntries(kept.map(([name, value]) => [name, String(value)])),
    body: Buffer.concat(await Array.fromAsync<Uint8Array>(response)),
  };
}

/** Starts `server` on a free loopback port. `close` also drops open connections. */
export async function listen(server: Server): Promise<{ url: string; close(): Promise<void> }> {
  await new Promise<void>((resolve, reject) => server.once("error", reject).listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

/** The API of one test. */
export class Api {
  url = "";
  /** Every request so far, in order of arrival. */
  readonly requests: ApiRequest[] = [];
  /** What handlers threw, and the requests that no route matched. Each fails the step. */
  readonly faults: unknown[] = [];
  #routes: Route[] = [];
  #cleanups: (() => Promise<void>)[] = [];

  /** Starts a server with no routes. */
  static async start(): Promise<Api> {
    const api = new Api();
    const { url, close } = await listen(createServer(async (message, response) => {
      try {
        const request = await receive(message);
        api.requests.push(request);
        send(response, await api.#answer(request, api.#routes));
      } catch (error) {
        api.faults.push(error);
        send(response, { status: 400, json: { error: "The test's API failed." } });
      }
    }));
    api.url = url;
    api.defer(close);
    return api;
  }

  /** Adds a route, which wins over earlier ones, for its first `times` requests. Returns a function that removes it. */
  on(pattern: string, answer: Handler | Reply, { times = Infinity } = {}): () => void {
    const route = { pattern, handler: typeof answer === "function" ? answer : () => answer, remaining: times };
    this.#routes = [route, ...this.#routes];
    return () => void (route.remaining = 0);
  }

  /** Resolves when the next matching request arrives, before it is answered. */
  arrival(pattern: string): Promise<ApiRequest> {
    return new Promise((resolve) => this.on(pattern, (request, next) => (resolve(request), next()), { times: 1 }));
  }

  /** Passes every request on to another loopback server, and its answer back. */
  forward(origin: string): void {
    this.on("*", (request) => relay(origin, request));
  }

  /** Runs `cleanup` when the API closes. */
  defer(cleanup: () => Promise<void>): void {
    this.#cleanups.push(cleanup);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const cleanup of this.#cleanups) await cleanup();
  }

  async #answer(request: ApiRequest, routes: Route[]): Promise<Reply> {
    for (const [index, route] of routes.entries()) {
      const params = route.remaining > 0 && match(route.pattern, request);
      if (!params) continue;
      route.remaining--;
      return await route.handler({ ...request, params }, () => this.#answer(request, routes.slice(index + 1)));
    }
    throw new Error(`The test's API has no route for ${request.method} ${request.target}`);
  }
}
