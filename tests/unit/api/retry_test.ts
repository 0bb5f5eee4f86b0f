/** The decisions of the transport: waits, page links and masking. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { createClient } from "../../../src/api/client.ts";
import { Masker, redact } from "../../../src/api/log/redact.ts";
import { retryAfter, retryDelay } from "../../../src/api/transport/retry.ts";
import { Api } from "../../harness/api.ts";
import { otherOrigin } from "../../harness/network.ts";

const answer = (status, headers = {}) => ({ response: { status, headers: new Headers(headers) }, sent: true });
const attempt = { method: "GET", reached: true, count: 1, elapsed: 0 };
const retries = {
  statuses: ["5XX"],
  connection: true,
  initialInterval: 100,
  exponent: 2,
  maxInterval: 1000,
  maxElapsedTime: 5000,
};

Deno.test("the wait grows, varies by a quarter, and is capped", () => {
  const delays = (count) => [0, 1].map((random) => retryDelay({ ...attempt, retries, count }, answer(500), random));
  assert.deepEqual([1, 2, 9].map(delays), [[75, 125], [300, 500], [1000, 1000]]);
  assert.equal(retryDelay({ ...attempt, retries, elapsed: 4990 }, answer(500)), undefined);
});

Deno.test("Retry-After is seconds or a date by the server's clock", () => {
  const date = "Sun, 06 Nov 1994 08:49:30 GMT";
  const values = ["7", "Sun, 06 Nov 1994 08:49:37 GMT", "Sun Nov  6 08:49:37 1994", "0", "soon", date];
  assert.deepEqual(
    values.map((value) => retryAfter(new Headers({ date, "retry-after": value }))),
    [7000, 7000, 7000, undefined, undefined, undefined],
  );
});

Deno.test("an unanswered POST or PATCH is repeated only with a key, or if it was never sent", () => {
  for (const method of ["POST", "PATCH"]) {
    const repeats = (keyed, sent) => retryDelay({ ...attempt, method, retries, keyed }, { sent }) !== undefined;
    assert.deepEqual([repeats(false, true), repeats(true, true), repeats(false, false)], [false, true, true]);
  }
});

Deno.test("a secret is masked at any offset of a base64 text", async () => {
  await fc.assert(
    fc.property(fc.string(), fc.stringMatching(/^[a-z]{12,30}$/), fc.string(), (before, secret, after) => {
      assert.match(redact(btoa(before + secret + after), [secret]), /\(sensitive\)/);
    }),
    { seed: 1 },
  );
});

Deno.test("values are masked by name in JSON and in forms", () => {
  const masker = new Masker([], ["pin"]);
  assert.deepEqual(
    masker.json({ a: [{ pin: 1234, n: 1 }], inner: '{"password":"x"}', errors: { password: "short" } }),
    {
      a: [{ pin: "(sensitive)", n: 1 }],
      inner: '{"password":"(sensitive)"}',
      errors: { password: "short" },
    },
  );
  assert.equal(
    masker.form("a=1&user%5Bpin%5D=2&client_secret=long+one"),
    "a=1&user%5Bpin%5D=(sensitive)&client_secret=(sensitive)",
  );
  assert.equal(masker.text("bad long one"), "bad (sensitive)");
});

Deno.test("a page link keeps credentials on the API's origin only", async () => {
  await using api = await Api.start();
  const other = await otherOrigin(api);
  for (const server of [api, other]) server.on("*", { json: [] });
  const client = createClient({
    api: {
      documentVersion: "",
      credentials: [],
      schemes: { key: { kind: "apiKey", in: "query", name: "k", key: "key" } },
    },
    settings: { server_url: `${api.url}/v1`, key: "hush", http_headers: { "x-gate": "hush" } },
    userAgent: "test",
    log() {},
  });
  const list = { method: "GET", path: "/things", parameters: [], security: [["key"]] };
  const page = (url) =>
    client.call(list, { parameters: [], url }, { signal: new AbortController().signal, secrets: [] });
  await page("?page=2");
  await page(`${other.url}/more?page=3&k=hush`);
  await assert.rejects(page("data:,[]"), /other than an HTTP address/);
  const seen = ({ requests }) => requests.map(({ target, headers }) => [target, headers["x-gate"]]);
  assert.deepEqual([seen(api), seen(other)], [[["/v1/things?page=2&k=hush", "hush"]], [["/more?page=3", undefined]]]);
});

Deno.test("a stored page is text, but a page served in place of the answer is an error", async () => {
  await using api = await Api.start();
  const client = createClient({
    api: { documentVersion: "", credentials: [], schemes: {} },
    settings: { server_url: api.url },
    userAgent: "test",
    log() {},
  });
  const read = { method: "GET", path: "/file", parameters: [], security: [], accept: "text/plain", returns: "text" };
  const servedAs = (type) => {
    api.on("*", { body: "<html>", headers: { "content-type": type } });
    return client.call(read, { parameters: [] }, { signal: new AbortController().signal, secrets: [] });
  };
  assert.equal((await servedAs("text/plain")).body(), "<html>");
  await assert.rejects(servedAs("text/html"), /an HTML page/);
});
