/** HTTPS without a check of the server's certificate, which `fetch` cannot do for one client alone. */
import { Agent, request as send } from "node:https";
import { Readable } from "node:stream";
import type { Network, WireRequest } from "../wire.ts";

const ENCODINGS: Record<string, CompressionFormat | undefined> = { gzip: "gzip", deflate: "deflate" };

/** Sends `request` on a connection of its own. A failure to connect reads as it does from `fetch`. */
export function sendUnverified(request: WireRequest, network: Network, signal: AbortSignal): Promise<Response> {
  const { url, method, body } = request;
  const options = { ...network.identity, rejectUnauthorized: false };
  const proxyEnv = network.proxy ? { HTTPS_PROXY: network.proxy } : Deno.env.toObject();
  const agent = new Agent({ ...options, proxyEnv } as typeof options);
  const bytes = typeof body === "string" ? new TextEncoder().encode(body) : body;
  const headers = { ...request.headers, ...bytes && { "content-length": String(bytes.length) } };
  return new Promise((resolve, reject) => {
    send(url, { ...options, method, headers, agent, signal }, (message) => {
      try {
        const status = message.statusCode ?? 0;
        const received = new Headers();
        const raw = message.rawHeaders;
        for (let index = 0; index < raw.length; index += 2) received.append(raw[index], raw[index + 1]);
        if ([204, 205, 304].includes(status)) {
          message.resume();
          return resolve(new Response(null, { status, headers: received }));
        }
        const stream = Readable.toWeb(message) as ReadableStream<Uint8Array<ArrayBuffer>>;
        const format = ENCODINGS[received.get("content-encoding") ?? ""];
        const decoded = format ? stream.pipeThrough(new DecompressionStream(format)) : stream;
        resolve(new Response(decoded, { status, headers: received }));
      } catch (error) {
        message.destroy();
        reject(error);
      }
    }).on("error", (error: Error & { code?: string }) => {
      const unsent = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|ERR_PROXY_TUNNEL)$/.test(error.code ?? "");
      reject(unsent ? new Error(`client error (Connect): ${error.message}`) : error);
    }).end(bytes);
  });
}
