/**
 * Sends the requests that `fetch` cannot: without a check of the certificate, to a server that is trusted by an exact
 * match, or to a port that browsers block. It is never left to verify a chain, since Deno's `node:tls` accepts a
 * version 1 certificate that only claims to come from a trusted authority.
 */
import * as http from "node:http";
import * as https from "node:https";
import { isIP, type Socket } from "node:net";
import type { ConnectionOptions, TLSSocket } from "node:tls";
import { notConnectedError, unusableError } from "./deno_errors.ts";
import { exactMatchError } from "./exact_match.ts";
import { ACCEPTED_CODINGS, bareHost, type WireRequest, type WireResponse } from "./exchange.ts";
import type { Route } from "./fetch_client.ts";

/** A route, and which certificates the server may have. */
export interface NodeRoute extends Route {
  accepts: "any certificate" | "exact match";
}

/** The handshake takes any certificate whose key the server has. {@link refusalOf} judges it afterwards. */
function tlsOptions(url: URL, { identity }: NodeRoute): ConnectionOptions {
  const host = bareHost(url);
  // Node would take the name from a `Host` header.
  return { ...identity, servername: isIP(host) ? "" : host, rejectUnauthorized: false };
}

/** Why nothing may be sent over `socket`, which is ready; `undefined` when the request may go. */
function refusalOf(socket: Socket, url: URL, { accepts, trusted }: NodeRoute): Error | undefined {
  if (url.protocol !== "https:" || accepts === "any certificate") return undefined;
  return exactMatchError((socket as TLSSocket).getPeerCertificate(), bareHost(url), trusted);
}

/** Throws for a proxy that the agent would pass by, or could not verify. */
function proxyOptions({ proxy, accepts }: NodeRoute): object {
  if (!proxy) return {};
  const isUsable = proxy.startsWith("http:") || (proxy.startsWith("https:") && accepts === "any certificate");
  if (isUsable) return { proxyEnv: { HTTP_PROXY: proxy, HTTPS_PROXY: proxy } };
  const scheme = new URL(proxy).protocol;
  throw unusableError(`with this port or certificate, the server needs an http:// proxy, and the proxy is ${scheme}//`);
}

function responseOf(message: http.IncomingMessage): WireResponse {
  const { rawHeaders, statusCode = 0 } = message;
  const headers = new Headers();
  for (let index = 0; index < rawHeaders.length; index += 2) headers.append(rawHeaders[index], rawHeaders[index + 1]);
  return { status: statusCode, headers, body: message };
}

/** Sends `request` on a connection of its own. A failure to connect reads as it does from `fetch`. */
export function sendByNode(request: WireRequest, route: NodeRoute, signal: AbortSignal): Promise<WireResponse> {
  const { url, method, body } = request;
  const isSecure = url.protocol === "https:";
  const client = isSecure ? https : http;
  const tls = isSecure ? tlsOptions(url, route) : {};
  const agent = new client.Agent({ ...tls, ...proxyOptions(route) });
  const bytes = typeof body === "string" ? new TextEncoder().encode(body) : body;
  const headers: Record<string, string> = { "accept-encoding": ACCEPTED_CODINGS, ...request.headers };
  // Node would send the headers at once to wait for a 100, before the certificate is judged.
  delete headers.expect;
  if (bytes) headers["content-length"] = String(bytes.length);
  return new Promise((resolve, reject) => {
    const outgoing = client.request(url, { ...tls, method, headers, agent, signal }, (message) => {
      try {
        resolve(responseOf(message));
      } catch (error) {
        message.destroy();
        reject(error);
      }
    });
    let isSent = false;
    const fail = (error: Error): void => reject(isSent ? error : notConnectedError(error.message));
    // Not even the headers leave before `end` is called.
    const sendOver = (socket: Socket): void => {
      const refusal = refusalOf(socket, url, route);
      if (refusal) {
        fail(refusal);
        outgoing.destroy();
        return;
      }
      isSent = true;
      outgoing.end(bytes);
    };
    outgoing.on("socket", (socket) => {
      // The agent hands over a proxy's tunnel only after the handshake.
      const isReady = !socket.connecting && !(socket as { secureConnecting?: boolean }).secureConnecting;
      if (isReady) sendOver(socket);
      else socket.once(isSecure ? "secureConnect" : "connect", () => sendOver(socket));
    });
    outgoing.on("error", fail);
    // A request that still waits for its tunnel reports no error when it is aborted.
    signal.addEventListener("abort", () => fail(signal.reason));
  });
}
