/** Sends one request and waits, for a limited time, for its response. */
import { messageOf } from "../model/diagnostic.ts";

/** How long, in milliseconds, a write that is under way may still answer after an interrupt. It may carry a new id. */
const GRACE = 5000;

/** A timer set for longer fires at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** What came back. With a `fault`, there is either no response or only the start of its text. */
export interface Exchange {
  response?: Response;
  text: string;
  /** Why the exchange ended early. It may hold secrets. */
  fault?: string;
  /** False when the request certainly did not reach the API. */
  sent: boolean;
}

/** Makes the request. `timeout`, in milliseconds, covers the response's body too. Never rejects. */
export async function exchange(
  url: string,
  request: RequestInit,
  signal: AbortSignal,
  timeout: number,
): Promise<Exchange> {
  const interrupted = "it was interrupted";
  if (signal.aborted) return { text: "", fault: interrupted, sent: false };
  const isWrite = request.method !== "GET";
  // `fetch` silently repeats a request when a reused connection is reset, so each write gets a connection of its own.
  using client = isWrite ? Deno.createHttpClient({}) : undefined;
  const stop = new AbortController();
  const timers: ReturnType<typeof setTimeout>[] = [];
  let reason: string | undefined;
  const stopAfter = (wait: number, why: string): void => {
    timers.push(setTimeout(() => {
      reason ??= why;
      stop.abort();
    }, Math.min(wait, LONGEST_TIMER)));
  };
  const onInterrupt = (): void => stopAfter(isWrite ? GRACE : 0, interrupted);
  stopAfter(timeout, `it timed out after ${timeout / 1000}s, the provider's request_timeout`);
  signal.addEventListener("abort", onInterrupt);
  let response: Response | undefined;
  let text = "";
  try {
    response = await fetch(url, { ...request, client, signal: stop.signal, redirect: "manual" });
    const decoder = new TextDecoder();
    for await (const chunk of response.body ?? []) text += decoder.decode(chunk, { stream: true });
    return { response, text: text + decoder.decode(), sent: true };
  } catch (error) {
    const message = messageOf(error instanceof Error && error.cause || error);
    return { response, text, fault: reason ?? message, sent: !message.includes("client error (Connect)") };
  } finally {
    timers.forEach(clearTimeout);
    signal.removeEventListener("abort", onInterrupt);
  }
}
