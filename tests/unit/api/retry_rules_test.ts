/** The rules that decide a retry, one row each. */
import assert from "node:assert/strict";
import { retryDelay } from "../../../src/api/transport/retry.ts";

const got = (status, headers = {}) => ({ response: { status, headers: new Headers(headers) }, sent: true });
const cutOff = { ...got(200), fault: "reset" };
const retries = {
  statuses: ["409", "5XX"],
  connection: true,
  initialInterval: 100,
  exponent: 0,
  maxInterval: 1000,
  maxElapsedTime: 5000,
};

const rows = [
  ["a success", {}, got(200), undefined],
  ["a permanent fault", {}, { sent: false, permanent: true }, undefined],
  ["a GET without a response", {}, { sent: true }, 500],
  ["a POST without a response", { method: "POST" }, { sent: true }, undefined],
  ["a POST with an idempotency key", { method: "POST", keyed: true }, { sent: true }, 500],
  ["a POST that was not sent", { method: "POST" }, { sent: false }, 500],
  ["a GET that is cut off", {}, cutOff, 500],
  ["a PUT that is cut off", { method: "PUT" }, cutOff, undefined],
  ["connection errors are declared final", { retries: { ...retries, connection: false } }, { sent: true }, undefined],
  ["a throttled POST", { method: "POST" }, got(429), 500],
  ["a 503 for a PUT", { method: "PUT" }, got(503), 500],
  ["a 503 for a POST", { method: "POST" }, got(503), undefined],
  ["a 500", {}, got(500), undefined],
  ["a declared status", { method: "POST", retries }, got(409), 100],
  ["a declared class", { retries }, got(500), 100],
  ["declared statuses replace the usual ones", { retries }, got(429), undefined],
  ["Retry-After replaces the backoff", {}, got(429, { "retry-after": "7" }), 7000],
  ["a fifth retry", { count: 5 }, got(503), undefined],
  ["a thirtieth retry when throttled", { count: 30 }, got(429), 30_000],
  ["max_retries replaces the declared count", { maxRetries: 0, retries }, got(500), undefined],
  ["a wait beyond the time limit", { retries, elapsed: 4901 }, got(500), undefined],
  ["a server that has never responded", { reached: false, count: 2 }, { sent: false }, 400],
  ["the same, a third time", { reached: false, count: 3 }, { sent: false }, undefined],
];

for (const [name, state, attempt, expected] of rows) {
  Deno.test(`retryDelay: ${name}`, () => {
    assert.equal(retryDelay({ method: "GET", reached: true, count: 1, elapsed: 0, ...state }, attempt, 0.5), expected);
  });
}
