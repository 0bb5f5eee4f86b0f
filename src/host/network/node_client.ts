/**
 * Sends the requests that `fetch` cannot: without a check of the certificate, to a server that is trusted by an exact
 * match, or to a port that browsers block. It is never left to verify a chain, since Deno's `node:tls` accepts a
 * version 1 certificate that only claims to come from a trusted authority.
 */
import * as http from "node:http";
import * as https from "node:https";
import { isIP } from "node:net";
import type { ConnectionOptions } from "node:tls";
import { notConnectedError, untrustedError, unusableError } from "./deno_errors.ts";
import { exactMatchError } from "./exact_match.ts";
import { bareHost, type WireRequest, type WireResponse } from "./exchange.ts";
import type { Route } from "./fetch_client.ts";

/** The codes of `node:tls` for a certificate that nothing trusted vouches for. */
const UNKNOWN_ISSUER = /SELF_SIGNED|UNABLE_TO_(GET|VERIFY)/;

/** A route, and which certificates the server may have. */
export interface NodeRoute extends Route {
  accepts: "any certificate" | "exact match";
}

function tlsOptions(url: URL, { accepts, trusted, identity }: NodeRoute): ConnectionOptions {
  const host = bareHost(url);
  // Node would take the name from a `Host` header.
  const common = { ...identity, servername: isIP(host) ? "" : host };
  if (accepts === "any certificate") return { ...common, rejectUnauthorized: false };
  return {
    ...common,
    ca: trusted,
    rejectUnauthorized: true,
    checkServerIdentity: (_, certificate) => exactMatchError(certificate, host, trusted),
  };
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

function connectionError(error: Error): Error {
  const isUnknown = "code" in error && UNKNOWN_ISSUER.test(String(error.code));
  return notConnectedError(isUnknown ? untrustedError("UnknownIssuer").message : error.message);
}

/** Sends `request` on a connection of its own. A failure to connect reads as it does from `fetch`. */
export function sendByNode(request: WireRequest, route: NodeRoute, signal: AbortSignal): Promise<WireResponse> {
  const { url, method, body } = request;
  const isSecure = url.protocol === "https:";
  const client = isSecure ? https : http;
  const tls = isSecure ? tlsOptions(url, route) : {};
  const agent = new client.Agent({ ...tls, ...proxyOptions(route) });
  const bytes = typeof body === "string" ? new TextEncoder().encode(body) : body;
  const headers = { ...request.headers };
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
    // No byte of the request leaves before the connection is made, and its TLS handshake has ended.
    let isConnected = false;
    outgoing.on("socket", (socket) => {
      // The agent hands over a proxy's tunnel only after the handshake.
      isConnected = !socket.connecting && !(socket as { secureConnecting?: boolean }).secureConnecting;
      socket.once(isSecure ? "secureConnect" : "connect", () => isConnected = true);
    });
    const fail = (error: Error): void => reject(isConnected ? error : connectionError(error));
    outgoing.on("error", fail);
    // A request that still waits for its tunnel reports no error when it is aborted.
    signal.addEventListener("abort", () => fail(signal.reason));
    outgoing.end(bytes);
  });
}
