/** Waiting that an interrupt ends. */
import { CallError } from "./call.ts";

/** In milliseconds. A timer set for longer fires at once. */
export const LONGEST_TIMER = 2 ** 31 - 1;

/** Whether `signal` aborted because time ran out, rather than for an interrupt. */
export function isTimeout({ reason }: AbortSignal): boolean {
  return reason instanceof Error && reason.name === "TimeoutError";
}

/** Why `signal` aborted, as a clause: the message of a `TimeoutError`, else that it was interrupted. */
export function abortReason(signal: AbortSignal): string {
  return isTimeout(signal) ? signal.reason.message.replace(/\.$/, "") : "it was interrupted";
}

/** Runs a call with a signal that also aborts after `ms` milliseconds, the limit that the document sets, if any. */
export async function withTimeout<T>(
  ms: number | undefined,
  signal: AbortSignal,
  call: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  if (ms === undefined) return await call(signal);
  const limit = new AbortController();
  const message = `it timed out after ${ms / 1000}s, the limit that the OpenAPI document sets for this call`;
  const timer = setTimeout(() => limit.abort(new DOMException(message, "TimeoutError")), Math.min(ms, LONGEST_TIMER));
  try {
    return await call(AbortSignal.any([signal, limit.signal]));
  } finally {
    clearTimeout(timer);
  }
}

/** Resolves after `ms` milliseconds. Rejects with a `CallError` that gives the reason as soon as `signal` aborts. */
export function wait(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const end = (): void => {
      clearTimeout(timer);
      signal.removeEventListener("abort", end);
      if (signal.aborted) reject(new CallError(`The wait ended: ${abortReason(signal)}.`, { sent: false }));
      else resolve();
    };
    const timer = setTimeout(end, Math.min(Math.max(ms, 0), LONGEST_TIMER));
    if (signal.aborted) end();
    else signal.addEventListener("abort", end);
  });
}
