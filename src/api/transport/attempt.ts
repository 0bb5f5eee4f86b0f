/** Sends one request and waits, for a limited time, for its response. */
import { Buffer } from "node:buffer";
import { classifyNetworkError } from "../deno_errors.ts";
import { abortReason, isTimeout, LONGEST_TIMER } from "../wait.ts";
import type { Attempt, Connect, WireRequest } from "../wire.ts";

/** How long a write that is under way may still respond after an interrupt. Its response may carry a new id. */
const WRITE_GRACE_MS = 5000;

/** The largest response body, after decompression. A small gzip body can unpack to more than fits in memory. */
const LARGEST_BODY_MB = 128;

const BYTES_PER_MB = 2 ** 20;

/** An attempt that ended before anything was sent, for a reason that a retry would meet again. */
export function unsent(fault: string): Attempt {
  return { bytes: new Uint8Array(), fault, permanent: true, sent: false };
}

function isValidHeader(name: string, value: string): boolean {
  try {
    new Headers([[name, value]]);
    return true;
  } catch {
    return false;
  }
}

/** How long the response to `request` is still awaited once `signal` has aborted. */
function graceMs(request: WireRequest, signal: AbortSignal): number {
  if (request.method === "GET") return 0; // A read that is dropped loses nothing.
  if (isTimeout(signal)) return 0; // The user or the document set that limit.
  return WRITE_GRACE_MS;
}

/** Aborts at the earliest of the times that it is given, and remembers why. */
class Deadline {
  /** Set once it has aborted. */
  reason?: string;
  readonly #controller = new AbortController();
  readonly #timers: ReturnType<typeof setTimeout>[] = [];

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  abortAfter(ms: number, reason: string): void {
    const abort = (): void => {
      this.reason ??= reason;
      this.#controller.abort();
    };
    this.#timers.push(setTimeout(abort, Math.min(ms, LONGEST_TIMER)));
  }

  clear(): void {
    for (const timer of this.#timers) clearTimeout(timer);
  }
}

async function receive(connect: Connect, request: WireRequest, deadline: Deadline): Promise<Attempt> {
  let response: Response | undefined;
  const chunks: Uint8Array[] = [];
  try {
    response = await connect(request, deadline.signal);
    let size = 0;
    for await (const chunk of response.body ?? []) {
      size += chunk.length;
      if (size > LARGEST_BODY_MB * BYTES_PER_MB) {
        const fault = `it is larger than the limit of ${LARGEST_BODY_MB} MB for one response`;
        return { response, bytes: new Uint8Array(), fault, permanent: true, sent: true };
      }
      chunks.push(chunk);
    }
    return { response, bytes: Buffer.concat(chunks), sent: true };
  } catch (error) {
    const { kind, message, sent } = classifyNetworkError(error);
    const cure = kind === "untrusted server" ? ". If a private authority issued it, set ca_bundle" : "";
    const fault = deadline.reason ?? message + cure;
    // The TLS failures come from how one side is configured, which no retry changes.
    const permanent = kind !== "other";
    return { response, bytes: Buffer.concat(chunks), fault, permanent, sent };
  }
}

/** Sends `request` once. `timeoutMs` covers the response's body too. Never rejects: a failure is the `fault`. */
export async function makeAttempt(
  connect: Connect,
  request: WireRequest,
  { signal, timeoutMs }: { signal: AbortSignal; timeoutMs: number },
): Promise<Attempt> {
  if (signal.aborted) return unsent(abortReason(signal));
  for (const [name, value] of Object.entries(request.headers)) {
    // The error of `fetch` would quote the value, which may be a secret.
    if (!isValidHeader(name, value)) return unsent(`the header ${name} has a character that HTTP does not allow`);
  }
  const deadline = new Deadline();
  deadline.abortAfter(timeoutMs, `it timed out after ${timeoutMs / 1000}s, the provider's request_timeout`);
  const onAbort = (): void => deadline.abortAfter(graceMs(request, signal), abortReason(signal));
  signal.addEventListener("abort", onAbort);
  try {
    return await receive(connect, request, deadline);
  } finally {
    deadline.clear();
    signal.removeEventListener("abort", onAbort);
  }
}
