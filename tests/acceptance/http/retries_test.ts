/** Which requests are repeated, with what, and for how long. */
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { acceptance, collection, crud, object, string } from "../../harness/mod.ts";
import { refusingUrl } from "../../harness/network.ts";

const schema = object({ "name!": string });
const things = (...names) => names.map((name) => `resource "test_thing" "${name}" { name = "${name}" }`).join("\n");
const backoff = { initialInterval: 10, maxInterval: 20 };
const posts = (requests, name) => requests.filter(({ method, json }) => method === "POST" && json.name === name);

acceptance("by default only what is safe is repeated", async (api) => {
  collection(api);
  const failures = {
    seconds: () => ({ status: 429, headers: { "retry-after": "1" } }),
    date: () => ({ status: 429, headers: { "retry-after": new Date(Date.now() + 2000).toUTCString() } }),
    distant: () => ({ status: 429, headers: { "retry-after": "86400" } }),
    busy: () => ({ status: 503 }),
    reset: () => ({ fault: "reset" }),
  };
  api.on(
    "POST /things",
    ({ json: { name } }, next) => posts(api.requests, name).length > 1 ? next() : failures[name](),
  );
  return {
    document: crud({ schema }),
    steps: [{
      provider: `server_url = "${await refusingUrl(api)}"`,
      config: things("a"),
      error: /POST \/things was not sent.*refused.*attempt 3/s,
    }, {
      provider: "",
      config: things(...Object.keys(failures)),
      error: [/answered 429/, /answered 503/, /got no answer.*may exist/s],
      check: ({ requests }) =>
        assert.deepEqual(Object.keys(failures).map((name) => posts(requests, name).length), [2, 2, 1, 1, 1]),
    }, {
      before() {
        api.on("GET /things/1", { status: 502 }, { times: 1 });
        api.on("GET /things/2", async (_, next) => ({ ...await next(), fault: "truncate" }), { times: 1 });
      },
      config: things("seconds", "date"),
      check: ({ requests }) => assert.equal(requests.length, 4),
    }, {
      before: () => api.on("GET /things/1", { status: 429 }, { times: 1 }),
      provider: "max_retries = 0",
      error: /answered 429/,
    }],
  };
});

acceptance("declared retries hold at the root and per operation, but never for an unanswered POST", (api) => {
  collection(api);
  api.on("POST /things", { status: 500 }, { times: 2 });
  const failing = (pattern, reply, times = 1) => () => api.on(pattern, reply, { times });
  const retries = { strategy: "attempt-count-backoff", maxRetries: 2, statusCodes: ["5XX", 409], backoff };
  return {
    document: crud({ schema, operations: { delete: { "x-speakeasy-retries": { strategy: "none" } } } }, {
      "x-speakeasy-retries": retries,
    }),
    steps: [
      { config: things("a"), writes: Array(3).fill(["POST /things", { name: "a" }]) },
      { before: failing("GET /things/1", { status: 409 }, 3), error: /answered 409.*attempt 3/s },
      {
        before: failing("POST /things", { fault: "reset" }),
        config: things("a", "b"),
        error: /may exist/,
        writes: ["POST /things"],
      },
      { before: failing("DELETE /things/1", { status: 503 }), config: "", error: /503/, writes: ["DELETE /things/1"] },
      {
        before: failing("GET /things/1", { status: 409 }, 4),
        provider: "max_retries = 4",
        writes: ["DELETE /things/1"],
      },
    ],
  };
});

acceptance("a call's timeout covers its retries, and an interrupt ends a wait", (api) => {
  collection(api);
  const create = {
    "x-speakeasy-timeout": 300,
    "x-speakeasy-retries": { strategy: "backoff", statusCodes: [429], backoff },
  };
  return {
    document: crud({ schema, operations: { create } }),
    steps: [{
      before: () => api.on("POST /things", { status: 429 }),
      config: things("a"),
      error: /timed out after 0.3s/,
    }, {
      document: crud({ schema }),
      before: () => api.on("POST /things", { status: 429, headers: { "retry-after": "500" } }),
      interrupt: () => api.arrival("POST /things").then(() => sleep(200)),
      error: /answered 429.*interrupted/s,
      writes: ["POST /things"],
    }],
  };
});
