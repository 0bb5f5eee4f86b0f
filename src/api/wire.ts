/** What the layers of the transport pass to each other. */
export type { Network, WireRequest } from "../host/network/exchange.ts";

/** The most that one response may hold after decompression, and that all the pages of one list may hold together. */
export const LARGEST_BODY = { bytes: 128 * 2 ** 20, text: "128 MB" };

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
