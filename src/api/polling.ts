/** Repeats a call until its response meets a rule. */
import { messageOf } from "../base/error.ts";
import { canonicalJson } from "../base/json.ts";
import { matchesPattern } from "../base/pattern.ts";
import { valueAt } from "../base/pointer.ts";
import { sameValue } from "../model/value.ts";
import type { Criterion, Polling } from "../model/waiting.ts";
import { type ApiResponse, succeeded } from "./call.ts";
import { abortReason, isTimeout, wait } from "./wait.ts";

/** Polling that did not end in success. */
export class PollError extends Error {
  override name = "PollError";
  /** The latest successful response. */
  readonly last: ApiResponse | undefined;
  /** The API responded, but never as the rule wants. */
  readonly unmet: boolean;

  constructor(message: string, options: { last: ApiResponse | undefined; unmet: boolean; cause?: unknown }) {
    super(message, { cause: options.cause });
    this.last = options.last;
    this.unmet = options.unmet;
  }
}

/** What holds for one wait. */
export interface PollOptions {
  signal: AbortSignal;
  /** `signal` has a time limit, which stands in for the rule's count. */
  bounded?: boolean;
  /** Picks the error responses that end the wait and are returned. */
  isFinal?(response: ApiResponse): boolean;
  /** Picks the error responses that are waited out until there has been a successful one. */
  isEarly?(response: ApiResponse): boolean;
}

function meets({ pointer, pattern, value = null, negated }: Criterion, response: ApiResponse): boolean {
  const found = pointer ? valueAt(response.body(), pointer) ?? null : response.status;
  if (pattern === undefined) {
    const isEqual = sameValue(found, value);
    return negated ? !isEqual : isEqual;
  }
  if (found === null) return false;
  const text = typeof found === "string" ? found : canonicalJson(found);
  return matchesPattern(pattern, text) === true;
}

/** Whether `criteria` allow the status of `response`. An error's status must be named by one of them. */
function allowsStatus(criteria: Criterion[], response: ApiResponse): boolean {
  const onStatus = criteria.filter(({ pointer }) => !pointer);
  if (onStatus.length === 0) return succeeded(response);
  return onStatus.every((criterion) => meets(criterion, response));
}

function meetsAll(criteria: Criterion[], response: ApiResponse): boolean {
  if (criteria.length === 0) return false;
  // The status comes first, because the body of an unexpected error may not be readable.
  if (!allowsStatus(criteria, response)) return false;
  return criteria.every((criterion) => meets(criterion, response));
}

/** The first response of `send` that meets the success criteria of `rule`, or is final. Throws a `PollError`. */
export async function poll(
  send: () => Promise<ApiResponse>,
  rule: Polling,
  options: PollOptions,
): Promise<ApiResponse> {
  const { signal, bounded, isFinal, isEarly } = options;
  let lastSuccess: ApiResponse | undefined;
  let response: ApiResponse | undefined;
  const failure = (problem: string, { unmet, cause }: { unmet: boolean; cause?: unknown }): PollError =>
    new PollError(`The wait for "${rule.name}" ${problem}`, { last: lastSuccess, unmet, cause });

  const isWaitedOut = (error: ApiResponse): boolean => {
    if (allowsStatus(rule.success, error)) return true;
    // A new object may give 404 at first. Once it has been read, the same error is real.
    if (lastSuccess) return false;
    return Boolean(isEarly?.(error));
  };

  try {
    for (let calls = 1;; calls++) {
      const seconds = calls === 1 ? rule.delaySeconds : rule.intervalSeconds;
      await wait(seconds * 1000, signal);
      response = await send();
      if (succeeded(response)) lastSuccess = response;
      if (meetsAll(rule.failure, response)) {
        throw failure(`met its failure criteria. ${response.describe()}`, { unmet: succeeded(response) });
      }
      if (meetsAll(rule.success, response) || isFinal?.(response)) return response;
      if (!succeeded(response) && !isWaitedOut(response)) {
        throw failure(`failed. ${response.describe()}`, { unmet: false });
      }
      if (!bounded && calls >= rule.limitCount) {
        throw failure(`reached its limit of ${calls} calls. ${response.describe()}`, { unmet: true });
      }
    }
  } catch (cause) {
    if (cause instanceof PollError) throw cause;
    if (!signal.aborted) throw failure(`failed. ${messageOf(cause)}`, { unmet: false, cause });
    const problem = `ended: ${abortReason(signal)}. ${response?.describe() ?? ""}`.trimEnd();
    throw failure(problem, { unmet: isTimeout(signal), cause });
  }
}
