/** Sends one request and waits, for a limited time, for its response. */
import { Buffer } from "node:buffer";
import { classifyNetworkError } from "../../host/network/deno_errors.ts";
import type { Connect, SendOptions } from "../../host/network/exchange.ts";
import { abortReason, isTimeout, LONGEST_TIMER } from "../wait.ts";
import { type Attempt, LARGEST_BODY, type ResponseHead, type WireRequest } from "../wire.ts";

/** How long a write that is under way may still respond after an interrupt. Its response may carry a new id. */
const WRITE_GRACE_MS = 5000;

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

  /** Ends the attempt, and lets go of a connection whose body was not read to its end. */
  close(): void {
    for (const timer of this.#timers) clearTimeout(timer);
    this.#controller.abort();
  }
}

async function receive(connect: Connect, request: WireRequest, deadline: Deadline, once?: boolean): Promise<Attempt> {
  let response: ResponseHead | undefined;
  const chunks: Uint8Array[] = [];
  try {
    const { status, headers, body } = await connect(request, { signal: deadline.signal, once });
    response = { status, headers };
    let size = 0;
    for await (const chunk of body) {
      size += chunk.length;
      if (size > LARGEST_BODY.bytes) {
        const fault = `it is larger than the limit of ${LARGEST_BODY.text} for one response`;
        return { response, bytes: new Uint8Array(), fault, permanent: true, sent: true };
      }
      chunks.push(chunk);
    }
    return { response, bytes: Buffer.concat(chunks), sent: true };
  } catch (error) {
    const { kind, message, sent } = classifyNetworkError(error);
    const cure = kind === "untrusted server" ? ". To trust it, add it or its authority to ca_bundle" : "";
    const fault = deadline.reason ?? message + cure;
    // The failures with a name come from how one side is configured, which no retry changes.
    const permanent = kind !== "other";
    return { response, bytes: Buffer.concat(chunks), fault, permanent, sent };
  }
}

/** Sends `request` once. `timeoutMs` covers the response's body too. Never rejects: a failure is the `fault`. */
export async function makeAttempt(
  connect: Connect,
  request: WireRequest,
  { signal, once, timeoutMs }: SendOptions & { timeoutMs: number },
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
    return await receive(connect, request, deadline, once);
  } finally {
    deadline.close();
    signal.removeEventListener("abort", onAbort);
  }
}
