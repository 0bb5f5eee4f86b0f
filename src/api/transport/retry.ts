/** Decides whether a request is repeated, and after how long. */
import { type Retries, statusIsAmong } from "../../model/http.ts";
import { isSuccess } from "../call.ts";
import type { Attempt } from "../wire.ts";

/** The times, in milliseconds, that hold when the document declares no retries. */
const DEFAULT_BACKOFF = { initialInterval: 500, exponent: 1.5, maxInterval: 30_000, maxElapsedTime: 600_000 };

/** A rate limit always lifts, but a large apply may meet it many times over. */
const DEFAULT_RETRIES_WHEN_THROTTLED = 30;

const DEFAULT_RETRIES = 4;

/** A server that has never responded is most likely a wrong URL, so it gets only these waits. */
const FIRST_CONTACT_DELAYS_MS = [200, 400];

/** A wait varies by this share either way, so that resources which failed together do not retry together. */
const JITTER = 0.25;

const IDEMPOTENT_METHODS = ["GET", "HEAD", "OPTIONS", "PUT", "DELETE"];

/** Bad Gateway, Service Unavailable and Gateway Timeout: the API is restarting or overloaded. */
const TRANSIENT_STATUSES = [502, 503, 504];

/** A call, and how it has fared so far. */
export interface RetryState {
  method: string;
  /** It carries an idempotency key. */
  keyed?: boolean;
  /** What the document declares. */
  retries?: Retries;
  /** The provider's setting, which replaces any other count. */
  maxRetries?: number;
  /** Whether its server has responded to any request. */
  reached: boolean;
  /** The number that the next retry would have, from 1. */
  count: number;
  /** Milliseconds since the first attempt. */
  elapsed: number;
}

/** Whether the API turned `attempt` away with 429, Too Many Requests. */
export function isThrottled(attempt: Attempt): boolean {
  return attempt.response?.status === 429;
}

/** Milliseconds since the epoch, or NaN. HTTP's old asctime form names no zone and means GMT. */
function parseHttpDate(text: string): number {
  const isAsctime = /\d:\d\d:\d\d \d{4}$/.test(text);
  return Date.parse(isAsctime ? `${text} GMT` : text);
}

function requestedDelay(headers: Headers): number {
  const value = headers.get("retry-after") ?? "";
  const isSeconds = /^\d+(\.\d+)?$/.test(value);
  if (isSeconds) return Number(value) * 1000;
  // The server's clock may differ from ours, so a date counts from its own `Date` header.
  const now = Date.parse(headers.get("date") ?? "") || Date.now();
  return parseHttpDate(value) - now;
}

/** The milliseconds that `Retry-After` asks for; `undefined` unless it is readable and above zero. */
export function retryAfter(headers: Headers | undefined): number | undefined {
  if (!headers) return undefined;
  const delay = requestedDelay(headers);
  return delay > 0 ? delay : undefined;
}

/** Whether sending the request twice has the effect of sending it once. */
function isIdempotent({ method, keyed }: RetryState): boolean {
  return Boolean(keyed) || IDEMPOTENT_METHODS.includes(method);
}

/** Whether the settings and the document let any request be repeated after its connection failed. */
export function repeatsUnanswered({ retries, maxRetries }: Pick<RetryState, "retries" | "maxRetries">): boolean {
  if (maxRetries === 0) return false;
  return !retries || Boolean(retries.connection);
}

function repeatsConnectionFailure(state: RetryState, attempt: Attempt): boolean {
  if (!repeatsUnanswered(state)) return false;
  // The start of a write's response may hold an id, which a further attempt could lose.
  if (attempt.response) return state.method === "GET";
  if (!attempt.sent) return true;
  // The API may have acted, and a second POST would make a second object.
  return isIdempotent(state);
}

function isWorthRepeating(state: RetryState, attempt: Attempt): boolean {
  if (attempt.permanent) return false;
  if (!attempt.response) return repeatsConnectionFailure(state, attempt);
  const { status } = attempt.response;
  if (isSuccess(status)) {
    const wasCutOff = attempt.fault !== undefined;
    return wasCutOff && repeatsConnectionFailure(state, attempt);
  }
  // The document's author knows which statuses are safe to repeat, whatever the method.
  if (state.retries) return statusIsAmong(status, state.retries.statuses);
  // A throttled request was not carried out.
  if (isThrottled(attempt)) return true;
  // A gateway may have given up on a request that the API went on to carry out.
  return TRANSIENT_STATUSES.includes(status) && isIdempotent(state);
}

function mostRetries({ maxRetries, retries }: RetryState, attempt: Attempt): number {
  if (maxRetries !== undefined) return maxRetries;
  // Declared retries without a count end by their `maxElapsedTime`.
  if (retries) return retries.maxRetries ?? Infinity;
  return isThrottled(attempt) ? DEFAULT_RETRIES_WHEN_THROTTLED : DEFAULT_RETRIES;
}

/** `ms`, made a little shorter or longer by `random`, which is between 0 and 1. */
export function withJitter(ms: number, random: number): number {
  return ms * (1 - JITTER + 2 * JITTER * random);
}

function backoff({ retries, count }: RetryState, random: number): number {
  const { initialInterval, exponent, maxInterval } = retries ?? DEFAULT_BACKOFF;
  return Math.min(withJitter(initialInterval * count ** exponent, random), maxInterval);
}

function nextDelay(state: RetryState, attempt: Attempt, random: number): number | undefined {
  const isFirstContact = !attempt.sent && !state.reached;
  if (isFirstContact) return FIRST_CONTACT_DELAYS_MS.at(state.count - 1);
  return retryAfter(attempt.response?.headers) ?? backoff(state, random);
}

function mayRepeat(state: RetryState, attempt: Attempt): boolean {
  return state.count <= mostRetries(state, attempt) && isWorthRepeating(state, attempt);
}

function timeLimit({ retries }: RetryState): number {
  return (retries ?? DEFAULT_BACKOFF).maxElapsedTime;
}

/** For an attempt that {@link retryDelay} does not repeat: a clause, if only the wait that it asks for stood in the way. */
export function refusedWait(state: RetryState, attempt: Attempt): string | undefined {
  const delay = retryAfter(attempt.response?.headers);
  if (delay === undefined || !mayRepeat(state, attempt)) return undefined;
  const asked = `its Retry-After asks for a wait of ${Math.ceil(delay / 1000)}s`;
  return `${asked}, which would pass the limit of ${timeLimit(state) / 1000}s for a call and its retries`;
}

/**
 * The milliseconds to wait before the request of `attempt` is repeated; `undefined` when it is not.
 * `random` is between 0 and 1.
 */
export function retryDelay(state: RetryState, attempt: Attempt, random = Math.random()): number | undefined {
  if (!mayRepeat(state, attempt)) return undefined;
  const delay = nextDelay(state, attempt, random);
  if (delay === undefined) return undefined;
  return state.elapsed + delay <= timeLimit(state) ? delay : undefined;
}
