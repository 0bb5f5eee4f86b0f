/** What the layers of the transport pass to each other. */

/** How servers are reached. Certificates and keys are PEM text. */
export interface Network {
  /** Trusted besides the system's store. */
  authorities?: string;
  identity?: { cert: string; key: string };
  skipVerify: boolean;
  /** Stands in for the proxy of the environment. */
  proxy?: string;
}

/** One request as it goes on the wire. */
export interface WireRequest {
  url: URL;
  method: string;
  /** By lower-case name. */
  headers: Record<string, string>;
  body?: string | Uint8Array;
  /** It goes to another origin than the API's, so the client certificate is not presented. */
  foreign?: boolean;
}

/** Sends a request once, follows no redirect, and gives the response with its body decompressed. */
export type Connect = (request: WireRequest, signal: AbortSignal) => Promise<Response>;

/** A response without its body. */
export type ResponseHead = Pick<Response, "status" | "headers">;

/** What came of sending one request. With a `fault`, there is either no response or only the start of its body. */
export interface Attempt {
  response?: ResponseHead;
  bytes: Uint8Array;
  /** Why the attempt ended early, as a clause. It may hold secrets. */
  fault?: string;
  /** Another attempt would meet the same fault. */
  permanent?: boolean;
  /** False when the request certainly did not reach the API. */
  sent: boolean;
}
