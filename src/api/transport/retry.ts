/** Decides whether a request is repeated, and after how long. */
import type { Retries } from "../../model/http.ts";
import type { Exchange } from "../wire.ts";

/** The times that hold when the document declares no retries. */
const DEFAULT = { initialInterval: 500, exponent: 1.5, maxInterval: 30_000, maxElapsedTime: 600_000 };

/** The retries of a 429, and of any other failure, when the document declares none. */
const [THROTTLED_RETRIES, FAILED_RETRIES] = [30, 4];

/** A server that has never answered is most likely a wrong address, so it gets only these waits. */
const FIRST_CONTACT = [200, 400];

const IDEMPOTENT = ["GET", "HEAD", "OPTIONS", "PUT", "DELETE"];

/** A request, and how it has fared. */
export interface Attempt {
  method: string;
  /** It carries an idempotency key. */
  keyed?: boolean;
  /** What the document declares. */
  retries?: Retries;
  /** The provider's setting, which replaces any other count. */
  maxRetries?: number;
  /** Whether its server has answered any request. */
  reached: boolean;
  /** The number that the next retry would have, from 1. */
  count: number;
  /** Milliseconds since the first attempt. */
  elapsed: number;
}

/** The milliseconds that `Retry-After` asks for. A date counts from the server's own clock. */
export function retryAfter(headers: Headers | undefined): number | undefined {
  const value = headers?.get("retry-after") ?? "";
  if (/^\d+(\.\d+)?$/.test(value)) return Number(value) * 1000 || undefined;
  const date = Date.parse(/\d:\d\d:\d\d \d{4}$/.test(value) ? `${value} GMT` : value);
  const delay = date - (Date.parse(headers?.get("date") ?? "") || Date.now());
  return delay > 0 ? delay : undefined;
}

function isWorthRepeating({ method, keyed, retries }: Attempt, { response, fault, lasting, sent }: Exchange): boolean {
  if (lasting) return false;
  const safe = Boolean(keyed) || IDEMPOTENT.includes(method);
  const connection = retries?.connection ?? true;
  if (!response) return connection && (safe || !sent);
  const { status } = response;
  // The start of a write's answer may hold an id, which a further attempt could lose.
  if (status < 300) return connection && fault !== undefined && method === "GET";
  if (retries) return retries.statuses.some((code) => code === String(status) || code === `${String(status)[0]}XX`);
  return status === 429 || safe && [502, 503, 504].includes(status);
}

/** The milliseconds to wait before repeating a request that ended in `outcome`; `undefined` when it is not repeated. */
export function retryDelay(attempt: Attempt, outcome: Exchange, random = Math.random()): number | undefined {
  const { retries, count } = attempt;
  const usual = outcome.response?.status === 429 ? THROTTLED_RETRIES : FAILED_RETRIES;
  const most = attempt.maxRetries ?? (retries ? retries.maxRetries ?? Infinity : usual);
  if (count > most || !isWorthRepeating(attempt, outcome)) return undefined;
  const { initialInterval, exponent, maxInterval, maxElapsedTime } = retries ?? DEFAULT;
  const backoff = Math.min(initialInterval * count ** exponent * (0.75 + random / 2), maxInterval);
  const delay = outcome.sent || attempt.reached
    ? retryAfter(outcome.response?.headers) ?? backoff
    : FIRST_CONTACT.at(count - 1);
  return delay !== undefined && attempt.elapsed + delay <= maxElapsedTime ? delay : undefined;
}
