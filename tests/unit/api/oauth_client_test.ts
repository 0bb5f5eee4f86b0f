/** How a client proves itself to a token endpoint, one row for each rule. */
import assert from "node:assert/strict";
import { clientWays, refusesClient } from "../../../src/api/auth/oauth_client.ts";

Deno.test("the ways that a client is tried in", () => {
  assert.deepEqual(clientWays({ id: "a" }), ["form"]);
  assert.deepEqual(clientWays({ id: "a", secret: "b" }), ["form", "basic"]);
  assert.deepEqual(clientWays({ id: "a", secret: "b=" }), ["form", "basic", "unescaped basic"]);
  assert.deepEqual(clientWays({ id: "urn:a", secret: "b" }), ["form", "basic"]);
  assert.deepEqual(clientWays({ id: "a", secret: "b", authentication: "basic" }), ["basic"]);
  assert.deepEqual(clientWays({ id: "a", secret: "b=", authentication: "form" }), ["form"]);
});

Deno.test("the refusals after which another way is tried", () => {
  const rows = [
    [{ status: 400, code: "invalid_client" }, "password", true],
    [{ status: 200, code: "invalid_client" }, "client_credentials", true],
    [{ status: 400, code: "invalid_request" }, "client_credentials", true],
    [{ status: 401, challenge: 'Basic realm="a"' }, "password", true],
    [{ status: 401 }, "password", false],
    [{ status: 400, code: "invalid_grant" }, "refresh_token", false],
    [{ status: 400, code: "invalid_scope" }, "client_credentials", false],
    [{ status: 503 }, "client_credentials", false],
  ] as const;
  for (const [refusal, grant, expected] of rows) {
    assert.equal(refusesClient(refusal, grant), expected, JSON.stringify(refusal));
  }
});
