/** Sends one request and waits, for a limited time, for its response. */
import { Buffer } from "node:buffer";
import { messageOf } from "../../base/error.ts";
import { abortReason, isTimeout, LONGEST_TIMER } from "../wait.ts";
import type { Connect, Exchange, WireRequest } from "../wire.ts";

/** How long, in milliseconds, a write that is under way may still answer after an interrupt. It may carry a new id. */
const GRACE = 5000;

/** The largest response body, in megabytes after decompression. */
const LARGEST_BODY = 128;

/** An exchange that ended before anything was sent, for a reason that will not pass. */
export function unsent(fault: string): Exchange {
  return { bytes: new Uint8Array(), fault, lasting: true, sent: false };
}

/** The first header that HTTP cannot carry. */
function badHeader({ headers }: WireRequest): string | undefined {
  return Object.entries(headers).find((header) => {
    try {
      return !new Headers([header]);
    } catch {
      return true;
    }
  })?.[0];
}

/** Makes the request. `timeout`, in milliseconds, covers the response's body too. Never rejects. */
export async function exchange(
  connect: Connect,
  request: WireRequest,
  signal: AbortSignal,
  timeout: number,
): Promise<Exchange> {
  if (signal.aborted) return unsent(abortReason(signal));
  const header = badHeader(request);
  if (header !== undefined) return unsent(`the header ${header} has a character that HTTP does not allow`);
  const stop = new AbortController();
  const timers: ReturnType<typeof setTimeout>[] = [];
  let reason: string | undefined;
  const stopAfter = (wait: number, why: string): void => {
    timers.push(setTimeout(() => {
      reason ??= why;
      stop.abort();
    }, Math.min(wait, LONGEST_TIMER)));
  };
  const onAbort = (): void => stopAfter(request.method === "GET" || isTimeout(signal) ? 0 : GRACE, abortReason(signal));
  stopAfter(timeout, `it timed out after ${timeout / 1000}s, the provider's request_timeout`);
  signal.addEventListener("abort", onAbort);
  let response: Response | undefined;
  const chunks: Uint8Array[] = [];
  try {
    response = await connect(request, stop.signal);
    let size = 0;
    for await (const chunk of response.body ?? []) {
      if ((size += chunk.length) > LARGEST_BODY * 2 ** 20) {
        return {
          ...unsent(`it is larger than the limit of ${LARGEST_BODY} MB for one response`),
          response,
          sent: true,
        };
      }
      chunks.push(chunk);
    }
    return { response, bytes: Buffer.concat(chunks), sent: true };
  } catch (error) {
    // The text of a network error repeats the URL, whose query may hold anything.
    const message = messageOf(error instanceof Error && error.cause || error).replace(
      /(https?:\/\/[^\s?]*)\?\S*/g,
      "$1",
    );
    const untrusted = /invalid peer certificate/.test(message);
    const refused = /received fatal alert: \w*(Certificate|UnknownCA|Handshake)/.test(message);
    return {
      response,
      bytes: Buffer.concat(chunks),
      fault: reason ?? message + (untrusted ? ". If a private authority issued it, set ca_bundle" : ""),
      lasting: untrusted || refused || /corrupt message/.test(message),
      sent: !refused && !message.includes("client error (Connect)"),
    };
  } finally {
    timers.forEach(clearTimeout);
    signal.removeEventListener("abort", onAbort);
  }
}
