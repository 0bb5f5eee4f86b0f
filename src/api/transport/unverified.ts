/** HTTPS without a check of the server's certificate, which `fetch` cannot do for one client alone. */
import type { IncomingMessage } from "node:http";
import { Agent, request as httpsRequest } from "node:https";
import { Readable } from "node:stream";
import { notConnectedError } from "../deno_errors.ts";
import type { Network, WireRequest } from "../wire.ts";

const ENCODINGS: Record<string, CompressionFormat | undefined> = { gzip: "gzip", deflate: "deflate" };

/** The `Response` constructor refuses a body for these. */
const STATUSES_WITHOUT_BODY = [204, 205, 304];

function headersOf({ rawHeaders }: IncomingMessage): Headers {
  const headers = new Headers();
  for (let index = 0; index < rawHeaders.length; index += 2) headers.append(rawHeaders[index], rawHeaders[index + 1]);
  return headers;
}

function responseOf(message: IncomingMessage): Response {
  const status = message.statusCode ?? 0;
  const headers = headersOf(message);
  if (STATUSES_WITHOUT_BODY.includes(status)) {
    message.resume();
    return new Response(null, { status, headers });
  }
  const stream = Readable.toWeb(message) as ReadableStream<Uint8Array<ArrayBuffer>>;
  const format = ENCODINGS[headers.get("content-encoding") ?? ""];
  const body = format ? stream.pipeThrough(new DecompressionStream(format)) : stream;
  return new Response(body, { status, headers });
}

/** Sends `request` on a connection of its own. A failure to connect reads as it does from `fetch`. */
export function sendUnverified(request: WireRequest, network: Network, signal: AbortSignal): Promise<Response> {
  const { url, method, body } = request;
  const tls = { ...network.identity, rejectUnauthorized: false };
  const proxyEnv = network.proxy ? { HTTPS_PROXY: network.proxy } : Deno.env.toObject();
  const agent = new Agent({ ...tls, proxyEnv } as typeof tls);
  const bytes = typeof body === "string" ? new TextEncoder().encode(body) : body;
  const headers = { ...request.headers };
  if (bytes) headers["content-length"] = String(bytes.length);
  return new Promise((resolve, reject) => {
    const outgoing = httpsRequest(url, { ...tls, method, headers, agent, signal }, (message) => {
      try {
        resolve(responseOf(message));
      } catch (error) {
        message.destroy();
        reject(error);
      }
    });
    // No byte of the request leaves before the TLS handshake has ended.
    let isConnected = false;
    outgoing.on("socket", (socket) => {
      // The agent hands over a proxy's tunnel only after the handshake.
      isConnected = !(socket as { secureConnecting?: boolean }).secureConnecting;
      socket.once("secureConnect", () => isConnected = true);
    });
    const fail = (error: Error): void => reject(isConnected ? error : notConnectedError(error.message));
    outgoing.on("error", fail);
    // A request that still waits for its tunnel reports no error when it is aborted.
    signal.addEventListener("abort", () => fail(signal.reason));
    outgoing.end(bytes);
  });
}
