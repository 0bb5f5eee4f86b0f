/** Delivers a call: pacing, redirects, retries and the log. */
import { Connections } from "../../host/network/connection.ts";
import type { Connect } from "../../host/network/exchange.ts";
import type { Log } from "../../model/contract.ts";
import { CallError, type Doubt, GATEWAY_FAILURES, isError, isServerError } from "../call.ts";
import type { Config } from "../config.ts";
import { describe } from "../log/describe.ts";
import { transcript } from "../log/transcript.ts";
import { abortReason, wait } from "../wait.ts";
import type { Attempt, ResponseHead, WireRequest } from "../wire.ts";
import { makeAttempt, unsent } from "./attempt.ts";
import { afterAttempt, beforeAttempt } from "./hooks.ts";
import { Pacer } from "./pacing.ts";
import type { PreparedCall } from "./prepared_call.ts";
import { hasCredentials, redirectOf } from "./redirect.ts";
import { isThrottled, refusedWait, repeatsUnanswered, retryDelay, type RetryState } from "./retry.ts";

/** A longer chain is taken for a loop. */
const MOST_REDIRECTS = 10;

/** Found and See Other, with which a server may point to the result of a write that it has carried out. */
const REDIRECTS_AFTER_ACTING = [302, 303];

/** An expired token, a missing object and a conflict, which the caller acts on whatever came before. */
const TELLING_STATUSES = [401, 404, 409, 410];

/** The last attempt of a call, which got a response. */
export interface Delivered extends Attempt {
  response: ResponseHead;
  /** The request that got it, after any hooks and redirects. */
  request: WireRequest;
  /** Set when a redirect cost the request its credentials. */
  doubt?: Doubt;
  describe(): string;
}

/** A call, as far as its latest attempt. */
interface Progress {
  call: PreparedCall;
  /** The request of the attempt, after any redirects. */
  request: WireRequest;
  attempt: Attempt;
  /** Counts from 1, and rises with each retry. */
  number: number;
  /** Some attempt was sent and got no response of the API's own, so the API may have acted without saying so. */
  inDoubt: boolean;
  /** Why a response that invites a retry gets none, as a clause. */
  gaveUp?: string;
}

function describeProgress({ call, request, attempt, number, gaveUp }: Progress): string {
  const { masker, hideBody, label, errorFields } = call;
  const lines = [describe({ request, attempt, masker: masker(), hideBody }, label, errorFields)];
  if (number > 1) lines.push(`That was attempt ${number}.`);
  if (gaveUp) lines.push(`It was not tried again: ${gaveUp}.`);
  return lines.join("\n");
}

/**
 * Whether `status`, to a repeated request, leaves open what an unanswered attempt did. The repeat may be refused just
 * because that attempt did its work: a POST for a name that is now taken, a PUT for an ETag that has now changed.
 */
function leavesDoubt(method: string, status: number): boolean {
  if (!isError(status)) return false;
  if (method === "POST") return true;
  return ["PUT", "PATCH"].includes(method) && !TELLING_STATUSES.includes(status);
}

/** The result of a call that is not repeated again. Throws a `CallError` when no response settles it. */
function conclude(progress: Progress): Delivered {
  const { call, request, attempt, inDoubt } = progress;
  const { response } = attempt;
  if (!response) throw new CallError(describeProgress(progress), { sent: inDoubt });
  if (inDoubt && !call.harmless && leavesDoubt(call.request.method, response.status)) {
    const doubt = "An earlier attempt got no answer from the API, and may have taken effect.";
    throw new CallError(`${describeProgress(progress)}\n${doubt}`, { sent: true });
  }
  return { ...attempt, response, request, describe: () => describeProgress(progress) };
}

/** The error of a call whose signal aborted before its next retry. */
function abortedBeforeRetry(progress: Progress): CallError {
  const { call, attempt: { response, fault }, inDoubt } = progress;
  const reason = abortReason(call.signal);
  const description = describeProgress(progress);
  const givesReason = !response && fault === reason;
  const message = givesReason ? description : `${description}\nIt was not tried again: ${reason}.`;
  // A server may fail after it has done part of the work.
  const serverFailed = response !== undefined && isServerError(response.status);
  return new CallError(message, { sent: inDoubt || serverFailed });
}

function unfollowedRedirect({ label, masker }: PreparedCall, status: number, reason: string): CallError {
  const message = `${label} answered ${status}, a redirect that was not followed: ${reason}.`;
  return new CallError(masker().text(message), { sent: REDIRECTS_AFTER_ACTING.includes(status) });
}

/** The transport of one configured provider. */
export class Transport {
  readonly #config: Config;
  readonly #connect: Connect;
  readonly #pacer: Pacer;
  /** Absent when debug lines are not kept, so that nothing is masked in vain. */
  readonly #log?: Log;
  /** The origins that have responded to any request. */
  readonly #reached = new Set<string>();

  constructor(config: Config, log: Log) {
    this.#config = config;
    this.#connect = new Connections(config.network).send;
    this.#pacer = new Pacer(config.requestsPerSecond);
    this.#log = log.verbose ? log : undefined;
  }

  /** Resolves for a response of any status. Throws a `CallError` when there is none. */
  async deliver(original: PreparedCall): Promise<Delivered> {
    const start = performance.now();
    let inDoubt = false;
    for (let number = 1;; number++) {
      const call = await beforeAttempt(original, { number, inDoubt });
      const last = await this.#followRedirects(call);
      const attempt = await afterAttempt(call, last.attempt, number);
      if (attempt.sent && !attempt.response) inDoubt = true;
      const progress: Progress = { call, request: last.request, attempt, number, inDoubt };
      const state = this.#retryState(progress, performance.now() - start);
      const delay = retryDelay(state, attempt);
      if (delay === undefined) {
        const delivered = conclude({ ...progress, gaveUp: refusedWait(state, attempt) });
        return { ...delivered, doubt: last.doubt };
      }
      await this.#waitToRetry(progress, delay);
      if (attempt.response && GATEWAY_FAILURES.includes(attempt.response.status)) inDoubt = true;
    }
  }

  #retryState({ call, number }: Progress, elapsed: number): RetryState {
    const { request: { method, url }, keyed, retries } = call;
    const { maxRetries } = this.#config;
    const reached = this.#reached.has(url.origin);
    return { method, keyed, retries, maxRetries, reached, count: number, elapsed };
  }

  async #waitToRetry(progress: Progress, delay: number): Promise<void> {
    const { call, attempt, number } = progress;
    // A rate limit holds for the whole account, so the other calls wait too.
    if (isThrottled(attempt)) this.#pacer.pause(delay);
    this.#log?.("debug", call.masker().text(`${call.label}: retry ${number} in ${Math.round(delay)} ms`));
    try {
      await wait(delay, call.signal);
    } catch {
      throw abortedBeforeRetry(progress);
    }
  }

  /** The first attempt that is not redirected, and its request. */
  async #followRedirects(call: PreparedCall): Promise<{ request: WireRequest; attempt: Attempt; doubt?: Doubt }> {
    let { request } = call;
    let doubt: Doubt | undefined;
    for (let followed = 0;; followed++) {
      const attempt = await this.#sendInTurn(request, call);
      this.#logAttempt(call, request, attempt);
      const { response } = attempt;
      if (!response) return { request, attempt };
      const redirect = redirectOf(request, response, call.credentials);
      if (!redirect) return { request, attempt, doubt };
      if ("refusal" in redirect) throw unfollowedRedirect(call, response.status, redirect.refusal);
      if (followed === MOST_REDIRECTS) {
        throw unfollowedRedirect(call, response.status, `there were already ${MOST_REDIRECTS} redirects`);
      }
      if (redirect.request.foreign && this.#isAuthenticated(request, call)) {
        doubt = { kind: "anonymous", origin: redirect.request.url.origin, redirect: response.status };
      }
      request = redirect.request;
    }
  }

  #isAuthenticated(request: WireRequest, { credentials }: PreparedCall): boolean {
    if (request.foreign) return false;
    return hasCredentials(request, credentials) || this.#config.network.identity !== undefined;
  }

  async #sendInTurn(request: WireRequest, { signal, retries }: PreparedCall): Promise<Attempt> {
    try {
      await this.#pacer.turn(signal);
    } catch {
      return unsent(abortReason(signal));
    }
    const { maxRetries, requestTimeout } = this.#config;
    const once = !repeatsUnanswered({ retries, maxRetries });
    const attempt = await makeAttempt(this.#connect, request, { signal, once, timeoutMs: requestTimeout });
    if (attempt.response) this.#reached.add(request.url.origin);
    return attempt;
  }

  #logAttempt(call: PreparedCall, request: WireRequest, attempt: Attempt): void {
    if (!this.#log) return;
    const masker = call.masker();
    const details = transcript(
      { request, attempt, masker, hideBody: call.hideBody },
      Object.keys(this.#config.headers),
    );
    this.#log("debug", `${masker.text(call.label)}: ${attempt.response?.status ?? "no answer"}\n${details}`);
  }
}
