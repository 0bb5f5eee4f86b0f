/** Asking a real server, behind Terraform's back. */
import type { Json, JsonObject } from "../../../src/base/json.ts";

/** Calls to one JSON API. Paths are relative to its base URL. */
export interface Client {
  /** The body of the response, or null without one. Throws unless the status is 2xx. */
  call<T = JsonObject>(method: string, path: string, body?: unknown): Promise<T>;
  /** What a GET returns, or `undefined` for a 404. */
  find<T = JsonObject>(path: string): Promise<T | undefined>;
}

/** A running server. */
export interface Server extends Client {
  /** Its origin, such as `http://127.0.0.1:4200`. */
  url: string;
  close(): Promise<void>;
}

type HeaderSource = () => Record<string, string> | Promise<Record<string, string>>;

/** A client of the API at `base`. `headers` is asked before each call, so that it can renew a token. */
export function clientOf(base: string, headers: HeaderSource = () => ({})): Client {
  const send = async (method: string, path: string, body?: unknown) =>
    await fetch(base + path, {
      method,
      headers: { "content-type": "application/json", ...await headers() },
      body: JSON.stringify(body),
    });
  const bodyOf = async (request: string, response: Response): Promise<Json> => {
    const text = await response.text();
    if (!response.ok) throw new Error(`${request} gave ${response.status}: ${text}`);
    return JSON.parse(text || "null");
  };
  return {
    async call<T>(method: string, path: string, body?: unknown) {
      return await bodyOf(`${method} ${path}`, await send(method, path, body)) as T;
    },
    async find<T>(path: string) {
      const response = await send("GET", path);
      if (response.status !== 404) return await bodyOf(`GET ${path}`, response) as T;
      await response.body?.cancel();
      return undefined;
    },
  };
}
