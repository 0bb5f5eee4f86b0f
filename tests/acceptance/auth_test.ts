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
    ["an API key in a cookie", { type: "apiKey", in: "cookie", name: "sid" }, `main_auth = "${SECRET}"`, {
      cookie: `sid=${SECRET}`,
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

acceptance("schemes combine, and an operation may use a subset or a scheme that the root lacks", (api) => {
  collection(api);
  const schemes = { key: header, token: bearer, version: { type: "apiKey", in: "query", name: "admin" } };
  const operations = { read: { security: [{ key: [] }] }, delete: { security: [{ version: [] }] } };
  const both = { "x-api-key": "CANARY-k", authorization: "Bearer CANARY-t" };
  return {
    document: secured(schemes, [{ key: [], token: [] }], operations),
    steps: [
      { config, provider: 'key = "CANARY-k"', error: /Set token in the provider block.*TEST_TOKEN/s, requests: [] },
      {
        provider: 'key = "CANARY-k"\ntoken = "CANARY-t"\nversion_value = "CANARY-a"',
        check: ({ requests }) => assert.deepEqual(credentials(requests[0]), both),
      },
      { command: "plan", check: sends({ "x-api-key": "CANARY-k" }) },
    ],
    destroy: { check: ({ requests }) => assert.deepEqual(credentials(requests.at(-1)!), { "?admin": "CANARY-a" }) },
  };
});

acceptance("a trailing newline is dropped, and a credential that no header can carry is named but not shown", (api) => {
  collection(api);
  const refused = (value: string): Step => ({
    config,
    provider: `key = "${value}"`,
    error: /key holds a line break/,
    requests: [],
    check: ({ run, log }) => assert.doesNotMatch(run.stdout + run.stderr + log, /CANARY/),
  });
  return {
    document: secured({ key: header }, [{ key: [] }]),
    steps: [
      refused("CANARY\\r\\nX-Other: 1"),
      refused("CANARY€"),
      { provider: 'key = "CANARY\\r\\n"', check: sends({ "x-api-key": "CANARY" }) },
    ],
  };
});

acceptance("a custom scheme has an attribute for each property, and needs the required ones", (api) => {
  collection(api);
  const custom = {
    type: "http",
    scheme: "custom",
    "x-speakeasy-custom-security-scheme": {
      schema: object({ "keyId!": string, "signingKey!": string, realm: string }),
    },
  };
  return {
    document: secured({ signature: custom }, [{ signature: [] }]),
    steps: [
      { config, provider: 'key_id = "CANARY-i"', error: /Set signing_key .*TEST_SIGNING_KEY/s, requests: [] },
      { provider: 'key_id = "CANARY-i"\nsigning_key = "CANARY-s"', check: sends({}) },
    ],
  };
});

acceptance("credentials fall back to the environment, and the configuration wins", (api) => {
  collection(api);
  const variables = "terraform:\n  environmentVariables:\n    - { env: MY_KEY, providerAttribute: key }\n";
  const schemes = { key: header, token: bearer, sid: { type: "apiKey", in: "cookie", name: "sid" } };
  const found = { "x-api-key": "CANARY-k", cookie: "sid=CANARY-s" };
  return {
    built: true,
    document: secured(schemes, [{ key: [], token: [], sid: [] }]),
    files: { "gen.yaml": variables },
    env: { MY_KEY: "CANARY-k\n", TEST_KEY: "unused", TEST_TOKEN: "CANARY-t" },
    steps: [
      {
        config,
        command: "plan",
        error: /Could not configure the provider: Set sid .*TEST_SID/s,
        requests: [],
        // Validation, which comes first, has passed without the credential.
        check: ({ log }) => assert.match(log, /ValidateProviderConfig.*ConfigureProvider/s),
      },
      { provider: 'sid = "CANARY-s"', check: sends({ ...found, authorization: "Bearer CANARY-t" }) },
      {
        command: "plan",
        provider: 'sid = "CANARY-s"\ntoken = "CANARY-c"',
        check: sends({ ...found, authorization: "Bearer CANARY-c" }),
      },
    ],
  };
});
