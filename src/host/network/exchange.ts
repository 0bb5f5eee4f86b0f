/** One request and its response, as they go over a connection. */

/** What a request accepts, unless it has an `Accept-Encoding` of its own. */
export const ACCEPTED_CODINGS = "gzip, br";

/** How servers are reached. Certificates and keys are PEM text. */
export interface Network {
  /** Trusted besides the system's store. */
  authorities?: string;
  identity?: { cert: string; key: string };
  skipVerify?: boolean;
  /** Stands in for the proxy variables of the environment. */
  proxy?: string;
}

/** One request as it goes on the wire. */
export interface WireRequest {
  url: URL;
  method: string;
  /** By lower-case name. */
  headers: Record<string, string>;
  body?: string | Uint8Array;
  /** It goes to an origin that a server named and the user did not, so the client certificate is not presented. */
  foreign?: boolean;
}

/** A response whose body is still to come. Aborting the request's signal lets go of the connection. */
export interface WireResponse {
  status: number;
  headers: Headers;
  body: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** What holds for the sending of one request. */
export interface SendOptions {
  signal: AbortSignal;
  /** Even a GET may reach the server only once. */
  once?: boolean;
}

/** Sends a request, follows no redirect, and gives the response with its body decompressed. */
export type Connect = (request: WireRequest, options: SendOptions) => Promise<WireResponse>;

/** The host of `url` as sockets and certificates have it: an IPv6 address is without its brackets. */
export function bareHost(url: URL): string {
  return url.hostname.replace(/^\[|\]$/g, "");
}

/** The port of `url`, also when it is the default of its scheme. */
export function portOf(url: URL): string {
  return url.port || (url.protocol === "https:" ? "443" : "80");
}
