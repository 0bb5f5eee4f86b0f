/** Waiting that an interrupt ends. */
import { CallError } from "./call.ts";

/** A timer set for longer fires at once. */
export const LONGEST_TIMER = 2 ** 31 - 1;

/** Why `signal` aborted, as a clause: the message of a `TimeoutError`, else that it was interrupted. */
export function abortReason({ reason }: AbortSignal): string {
  const timedOut = reason instanceof Error && reason.name === "TimeoutError";
  return timedOut ? reason.message.replace(/\.$/, "") : "it was interrupted";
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
