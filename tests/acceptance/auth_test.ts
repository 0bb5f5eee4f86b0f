/** Credentials, as they arrive at the API. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { acceptance, type ApiRequest, collection, crud, object, type Step, string } from "../harness/mod.ts";

const SECRET = "CANARY+/=&x";
const BASIC = Buffer.from(`zoë:${SECRET}:1`).toString("base64");
const config = 'resource "test_thing" "a" { name = "a" }';
const schema = object({ "name!": string });

const secured = (securitySchemes: Record<string, unknown>, security: unknown[], operations = {}) =>
  crud({ schema, operations }, { security, components: { securitySchemes } });

/** Every place in a request that could hold a credential. */
const credentials = ({ headers, query }: ApiRequest) =>
  Object.fromEntries([
    ...Object.entries(headers).filter(([name]) => ["authorization", "x-api-key", "cookie"].includes(name)),
    ...[...query].map(([name, value]) => [`?${name}`, value]),
  ]);

/** Checks that each request of a step carried exactly `expected`, and that no secret shows anywhere else. */
const sends = (expected: Record<string, string>): Step["check"] => ({ requests, run, log, state }) => {
  assert.ok(requests.length);
  for (const request of requests) assert.deepEqual(credentials(request), expected);
  assert.doesNotMatch(run.stdout + run.stderr + log + state.text, new RegExp(`CANARY|${BASIC.slice(0, 16)}`));
};

const header = { type: "apiKey", in: "header", name: "X-API-Key" };
const bearer = { type: "http", scheme: "bearer" };

for (
  const [kind, scheme, provider, expected] of [
    ["an API key in a header", header, `main_auth = "${SECRET}"`, { "x-api-key": SECRET }],
    ["an API key in the query", { type: "apiKey", in: "query", name: "key" }, `main_auth = "${SECRET}"`, {
      "?key": SECRET,
    }],
    ["a bearer token", bearer, `main_auth = "${SECRET}"`, { authorization: `Bearer ${SECRET}` }],
    ["basic authentication", { type: "http", scheme: "basic" }, `username = "zoë"\npassword = "${SECRET}:1"`, {
      authorization: `Basic ${BASIC}`,
    }],
  ] as const
) {
  acceptance(`${kind} is sent with every request, and is never shown`, (api) => {
    collection(api);
    const echo = (request: ApiRequest) => ({ status: 401, json: { refused: credentials(request) } });
    return {
      document: secured({ mainAuth: scheme }, [{ mainAuth: [] }]),
      provider,
      steps: [
        { config, check: sends(expected) },
        { before: () => api.on("GET", echo, { times: 1 }), error: /401.*refused/, check: sends(expected) },
      ],
      destroy: { check: sends(expected) },
    };
  });
}

acceptance("a credential is required, and a token that says Bearer is not prefixed again", (api) => {
  collection(api);
  return {
    document: secured({ token: bearer }, [{ token: [] }]),
    steps: [
      { config, error: /token/, requests: [] },
      { provider: `token = "Bearer ${SECRET}"`, check: sends({ authorization: `Bearer ${SECRET}` }) },
    ],
  };
});

acceptance("the first configured alternative is used, and a public operation gets none", (api) => {
  collection(api);
  return {
    document: secured({ key: header, token: bearer }, [{ key: [] }, { token: [] }], { create: { security: [] } }),
    provider: 'token = "CANARY-t"',
    steps: [
      { config, check: ({ requests }) => assert.deepEqual(credentials(requests[0]), {}) },
      { command: "plan", check: sends({ authorization: "Bearer CANARY-t" }) },
      { command: "plan", provider: 'token = "CANARY-t"\nkey = "CANARY-k"', check: sends({ "x-api-key": "CANARY-k" }) },
    ],
  };
});
