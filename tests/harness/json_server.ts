/** The `json-server` package on loopback: a REST server that knows nothing of Specform. */
import { createServer } from "node:http";
import jsonServer from "json-server";
import type { Json } from "../../src/base/json.ts";
import { listen } from "./api.ts";

/** A running json-server. */
export interface JsonServer {
  url: string;
  /** Makes a request behind Terraform's back and gives the response's body. Throws on an error status. */
  call(method: string, path: string, body?: Json): Promise<Json>;
  close(): Promise<void>;
}

/** Serves the named collections, empty and in memory. */
export async function startJsonServer(...collections: string[]): Promise<JsonServer> {
  const app = jsonServer.create().use(jsonServer.router(Object.fromEntries(collections.map((name) => [name, []]))));
  const { url, close } = await listen(createServer(app));
  return {
    url,
    close,
    async call(method, path, body) {
      const headers = { "content-type": "application/json" };
      const response = await fetch(url + path, { method, headers, body: JSON.stringify(body) });
      if (!response.ok) throw new Error(`${method} ${path} gave ${response.status}: ${await response.text()}`);
      return await response.json();
    },
  };
}
