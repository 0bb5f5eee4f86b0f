/** Token endpoints that want the client in a Basic header, or fail for a moment. */
import assert from "node:assert/strict";
import { acceptance, type ApiRequest, collection, crud, object, type StepResult, string } from "../../harness/mod.ts";

const harmless = ({ path }: ApiRequest) => path === "/token";
const document = (flow = {}) =>
  crud({ schema: object({ "name!": string }), operations: { delete: { security: [{ oauth: ["admin"] }] } } }, {
    security: [{ oauth: ["read"] }],
    components: {
      securitySchemes: { oauth: { type: "oauth2", flows: { clientCredentials: { tokenUrl: "/token", ...flow } } } },
    },
  });

/** Checks what each token request of a step had in its Basic header, or that it had the client in the `form`. */
const asks = (...expected: string[]) => ({ requests, run, log }: StepResult) => {
  const ways = requests.filter(harmless).map(({ headers: { authorization }, text }) => {
    assert.notEqual(Boolean(authorization), text.includes("client_secret"), "A client must use one way at a time.");
    return authorization ? atob(authorization.slice("Basic ".length)) : "form";
  });
  assert.deepEqual(ways, expected);
  assert.doesNotMatch(run.stdout + run.stderr + log, /CANARY|bWU6Q0FOQVJZ/);
};

acceptance("a token endpoint that wants Basic gets it, and its 503 is retried", (api) => {
  const held = collection(api);
  api.on("*", ({ headers }, next) => headers.authorization === "Bearer CANARY-token" ? next() : { status: 401 });
  const [escaped, plain] = ["me:CANARY%2B1", "me:CANARY+1"];
  let wanted = escaped;
  api.on("POST /token", ({ headers: { authorization } }) => {
    if (authorization === `Basic ${btoa(wanted)}`) return { json: { access_token: "CANARY-token" } };
    return { status: 401, json: { error: "invalid_client", error_description: authorization ?? "use Basic" } };
  });
  api.on("POST /token", { status: 503 }, { times: 1 });
  return {
    document: document(),
    provider: 'client_id = "me"\nclient_secret = "CANARY+1"',
    harmless,
    steps: [
      {
        config: 'resource "test_thing" "a" {\ncount = 2\nname = "n${count.index}"\n}',
        check: asks("form", "form", escaped),
      },
      {
        name: "a wrong secret",
        before: () => wanted = "me:other",
        error: /401: invalid_client: use Basic With the client's id and secret in a Basic header, it answered 401/,
        check: asks("form", escaped, plain),
      },
      {
        name: "the annotation wins",
        document: document({ "x-speakeasy-token-endpoint-authentication": "client_secret_post" }),
        error: /use Basic/,
        check: asks("form"),
      },
      {
        name: "a server that undoes no escapes, and scopes of the user's choice",
        before: () => wanted = plain,
        document: document({ "x-speakeasy-overridable-scopes": true }),
        provider: 'client_id = "me"\nclient_secret = "CANARY+1"\nscopes = ["x", "y"]',
        command: "plan",
        check: (result) => {
          asks("form", escaped, plain)(result);
          assert.match(result.requests[2].text, /scope=x%20y/);
          assert.deepEqual([...held.values()].map(({ name }) => name).sort(), ["n0", "n1"]);
        },
      },
    ],
  };
});

acceptance("the way that a token endpoint accepted is kept", (api) => {
  collection(api);
  api.on("POST /token", ({ headers }) => headers.authorization ? { json: { access_token: "t" } } : { status: 400 });
  api.on("POST /token", { status: 502 }, { times: 1 });
  api.on("POST /things", { status: 401 }, { times: 1 });
  return {
    document: document(),
    provider: 'client_id = "me"\nclient_secret = "CANARY"',
    harmless,
    steps: [{
      config: 'resource "test_thing" "a" { name = "a" }',
      check: asks("form", "form", "me:CANARY", "me:CANARY"),
    }],
  };
});
