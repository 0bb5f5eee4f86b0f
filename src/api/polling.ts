/** Repeats a call until its response meets a rule. */
import { messageOf } from "../base/error.ts";
import { canonicalJson } from "../base/json.ts";
import { matchesPattern } from "../base/pattern.ts";
import { valueAt } from "../base/pointer.ts";
import { sameValue } from "../model/value.ts";
import type { Criterion, Polling } from "../model/waiting.ts";
import { type ApiResponse, succeeded } from "./call.ts";
import { abortReason, wait } from "./wait.ts";

/** Polling that did not end in success. */
export class PollError extends Error {
  override name = "PollError";

  /** `last` is the latest successful reply. `unmet` says that the API answered, but never as the rule wants. */
  constructor(message: string, readonly last: ApiResponse | undefined, readonly unmet: boolean, cause?: unknown) {
    super(message, { cause });
  }
}

/** What holds for one wait. */
export interface PollOptions {
  signal: AbortSignal;
  /** `signal` has a time limit, which stands in for the rule's count. */
  bounded?: boolean;
  /** Picks the error replies that end the wait and are returned. */
  isFinal?(reply: ApiResponse): boolean;
  /** Picks the error replies that are waited out until there has been a successful one. */
  isEarly?(reply: ApiResponse): boolean;
}

function meets({ pointer, pattern, value = null, negated }: Criterion, reply: ApiResponse): boolean {
  const found = (pointer ? valueAt(reply.body(), pointer) : reply.status) ?? null;
  if (pattern === undefined) return sameValue(found, value) !== Boolean(negated);
  return found !== null && matchesPattern(pattern, typeof found === "string" ? found : canonicalJson(found)) === true;
}

/** Whether `criteria` speak of the status of `reply`: any success, and an error only by naming it. */
function covers(criteria: Criterion[], reply: ApiResponse): boolean {
  const ofStatus = criteria.filter(({ pointer }) => !pointer);
  return (succeeded(reply) || ofStatus.length > 0) && ofStatus.every((criterion) => meets(criterion, reply));
}

function holds(criteria: Criterion[], reply: ApiResponse): boolean {
  return criteria.length > 0 && covers(criteria, reply) && criteria.every((criterion) => meets(criterion, reply));
}

/** The first reply of `send` that meets the success criteria of `rule`, or is final. Throws a `PollError`. */
export async function poll(
  send: () => Promise<ApiResponse>,
  rule: Polling,
  options: PollOptions,
): Promise<ApiResponse> {
  const { signal, bounded, isFinal, isEarly } = options;
  const subject = `The wait for "${rule.name}"`;
  let last: ApiResponse | undefined, reply: ApiResponse | undefined;
  try {
    for (let calls = 1;; calls++) {
      await wait(1000 * (calls === 1 ? rule.delaySeconds : rule.intervalSeconds), signal);
      reply = await send();
      if (succeeded(reply)) last = reply;
      if (holds(rule.failure, reply)) {
        throw new PollError(`${subject} met its failure criteria. ${reply.describe()}`, last, succeeded(reply));
      }
      if (holds(rule.success, reply) || isFinal?.(reply)) return reply;
      if (!succeeded(reply) && !covers(rule.success, reply) && (last || !isEarly?.(reply))) {
        throw new PollError(`${subject} failed. ${reply.describe()}`, last, false);
      }
      if (!bounded && calls >= rule.limitCount) {
        throw new PollError(`${subject} reached its limit of ${calls} calls. ${reply.describe()}`, last, true);
      }
    }
  } catch (cause) {
    if (cause instanceof PollError) throw cause;
    if (!signal.aborted) throw new PollError(`${subject} failed. ${messageOf(cause)}`, last, false, cause);
    const message = `${subject} ended: ${abortReason(signal)}. ${reply?.describe() ?? ""}`.trim();
    throw new PollError(message, last, signal.reason?.name === "TimeoutError", cause);
  }
}
