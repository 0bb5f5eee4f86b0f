/** OAuth2 flows, as they arrive at the token endpoint and the API. */
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import {
  acceptance,
  type Api,
  type ApiRequest,
  collection,
  crud,
  object,
  type StepResult,
  string,
} from "../../harness/mod.ts";

const config = 'resource "test_thing" "a" { name = "a" }';
const client = 'client_id = "me"\nclient_secret = "CANARY +&"';
const CLIENT = "client_id=me&client_secret=CANARY%20%2B%26";
const harmless = ({ path }: ApiRequest) => path.endsWith("/token");

const secured = (flows: unknown, scopes: string[] = [], root = {}, operations = {}) =>
  crud({ schema: object({ "name!": string }), operations }, {
    security: [{ oauth: scopes }],
    components: { securitySchemes: { oauth: { type: "oauth2", flows } } },
    ...root,
  });

/** Serves things to holders of a live token, and tokens at `path`. Gives the live tokens. */
function authority(api: Api, path = "/token", extra = (_serial: number) => ({})) {
  const live = new Set<string>();
  let serial = 0;
  collection(api);
  for (const method of ["GET", "POST", "DELETE"]) {
    api.on(method, (request, next) => {
      const { authorization = "" } = request.headers;
      return live.has(authorization.slice("Bearer ".length)) ? next() : { status: 401, json: { authorization } };
    });
  }
  api.on(`POST ${path}`, () => {
    live.add(`CANARY-${++serial}`);
    return { json: { access_token: `CANARY-${serial}`, expires_in: 3600, ...extra(serial) } };
  });
  return live;
}

/** The bodies of a step's token requests, once it is certain that the step showed no secret. */
function forms({ requests, run, log, state }: StepResult) {
  assert.doesNotMatch(run.stdout + run.stderr + log + state.text, /CANARY/);
  return requests.filter(harmless).map(({ text }) => text);
}

acceptance("parallel calls share one token, and one renewal after a 401", (api) => {
  const live = authority(api);
  const form = `grant_type=client_credentials&scope=read%20write&${CLIENT}`;
  const revoke = () =>
    api.on("POST /things", (_, next) => {
      live.clear();
      return next();
    }, { times: 1 });
  return {
    document: secured({ clientCredentials: { tokenUrl: "/token" } }, ["read", "write"]),
    provider: client,
    harmless,
    steps: [{
      config: 'resource "test_thing" "a" {\ncount = 8\nname = "n${count.index}"\n}',
      before: revoke,
      check: (result) => {
        assert.deepEqual(forms(result), [form, form]);
        assert.equal(result.requests[0].headers["content-type"], "application/x-www-form-urlencoded");
      },
    }, {
      command: "plan",
      provider: `${client}\nscopes = ["all"]`,
      check: (result) => assert.deepEqual(forms(result), [`grant_type=client_credentials&scope=all&${CLIENT}`]),
    }, {
      before: () => live.add("CANARY-ready"),
      command: "plan",
      provider: 'oauth = "CANARY-ready"',
      check: (result) => assert.deepEqual(forms(result), []),
    }],
  };
});

acceptance("a failing token endpoint is asked once in each way, and state is kept", (api) => {
  authority(api);
  const kept = { "test_thing.a": { name: "a" }, "test_thing.b": { name: "b" } };
  const once = (result: StepResult) => assert.equal(forms(result).length, 1);
  const refuse = ({ text }: ApiRequest) => ({ status: 401, json: { error: "invalid_client", message: text } });
  return {
    document: secured({ clientCredentials: { tokenUrl: "/token" } }),
    harmless,
    steps: [
      { config, provider: 'client_id = "me"', error: /Set client_secret .*TEST_CLIENT_SECRET/s, requests: [] },
      { config: `${config}\nresource "test_thing" "b" { name = "b" }`, provider: client },
      {
        before: () => api.on("POST /token", refuse, { times: 3 }),
        error: /401: invalid_client/,
        check: (result) => assert.equal(forms(result).length, 3),
      },
      {
        before: () => api.on("POST /token", { status: 404 }, { times: 1 }),
        command: "refresh",
        error: /token answered 404.*token_url/s,
        state: kept,
        check: once,
      },
      {
        before: () => api.on("GET /things/1", { status: 401 }, { times: 2 }),
        error: /GET \/things\/1.*401/s,
        state: kept,
        check: (result) => assert.equal(forms(result).length, 2),
      },
    ],
  };
});

acceptance("the token URL moves with server_url, with a Basic client, further fields and more scopes", (api) => {
  authority(api, "/auth/token");
  api.on("POST /other/token", { status: 400, json: { error: "elsewhere" } });
  const flow = {
    tokenUrl: "http://127.0.0.1:1/v1/auth/token",
    "x-speakeasy-token-endpoint-authentication": "client_secret_basic",
    "x-speakeasy-token-endpoint-additional-properties": { audience: string, tenantId: { ...string, default: "t" } },
  };
  const form = (scope: string) => `grant_type=client_credentials&audience=a%2Fb&tenantId=t&scope=${scope}`;
  return {
    document: secured({ clientCredentials: flow }, ["read"], { servers: [{ url: "http://127.0.0.1:1/v1" }] }, {
      delete: { security: [{ oauth: ["admin"] }] },
    }),
    harmless,
    steps: [{ config, provider: `${client}\ntoken_url = "other/token"`, error: /elsewhere/ }, {
      provider: `${client}\naudience = "a/b"`,
      check: (result) => {
        assert.deepEqual(forms(result), [form("read")]);
        assert.equal(result.requests[0].headers.authorization, `Basic ${btoa("me:CANARY%20%2B%26")}`);
      },
    }],
    destroy: { check: (result) => assert.deepEqual(forms(result), [form("read"), form("admin")]) },
  };
});

const refresh = (token: string) => `grant_type=refresh_token&refresh_token=${token}`;

for (
  const [name, flows, provider, first] of [
    [
      "password",
      { password: { tokenUrl: "token" } },
      'username = "zoë"\npassword = "CANARY-p"',
      "grant_type=password&username=zo%C3%AB&password=CANARY-p",
    ],
    ["refresh-token", { authorizationCode: { tokenUrl: "token" } }, 'refresh_token = "CANARY-r"', refresh("CANARY-r")],
  ] as const
) {
  acceptance(`the ${name} flow renews before expiry with the newest refresh token`, (api) => {
    authority(api, "/token", (serial) => ({ expires_in: "0.1", refresh_token: `CANARY-r${serial}` }));
    api.on("POST /things", async (_, next) => await sleep(100).then(next));
    const after = (name: string, other: string) => `resource "test_thing" "${name}" { name = test_thing.${other}.id }`;
    return {
      document: secured(flows),
      provider,
      harmless,
      steps: [{
        config: [config, after("b", "a"), after("c", "b")].join("\n"),
        check: (result) =>
          assert.deepEqual(forms(result).slice(0, 3), [first, refresh("CANARY-r1"), refresh("CANARY-r2")]),
      }],
    };
  });
}

acceptance("inputs whose names are taken get the name of their scheme in front", (api) => {
  authority(api);
  const flow = (tokenUrl: string) => ({ type: "oauth2", flows: { password: { tokenUrl } } });
  return {
    document: secured({}, [], {
      security: [{ first: [] }, { second: [] }, { basic: [] }],
      components: {
        securitySchemes: { first: flow("/unused"), second: flow("/token"), basic: { type: "http", scheme: "basic" } },
      },
    }),
    provider: 'client_id = "one"\nsecond_client_id = "two"\nsecond_username = "u"\nsecond_password = "CANARY"',
    harmless,
    steps: [{
      config,
      check: (result) =>
        assert.deepEqual(forms(result), ["grant_type=password&username=u&password=CANARY&client_id=two"]),
    }],
  };
});
