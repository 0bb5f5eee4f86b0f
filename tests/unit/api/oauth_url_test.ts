import assert from "node:assert/strict";
import { tokenUrls } from "../../../src/api/auth/oauth_url.ts";

const server = { url: "https://api.test/v1" };
const own = "http://own.test/base";

Deno.test("a token URL follows server_url only from the document's own origin", () => {
  const urls = (documented: string, configured?: string) =>
    tokenUrls(configured, documented, { server, settings: { server_url: own }, baseUrl: own });
  assert.deepEqual(urls("https://api.test/v1/token?a=1"), [`${own}/token?a=1`]);
  assert.deepEqual(urls("https://api.test/v10/token"), ["http://own.test/v10/token"]);
  assert.deepEqual(urls("https://login.test/token"), ["https://login.test/token"]);
  assert.deepEqual(urls("/token", "https://api.test/v1/token"), ["https://api.test/v1/token"]);
  assert.deepEqual(urls("token"), [`${own}/token`]);
  assert.deepEqual(urls("/token"), [`${own}/token`, "http://own.test/token"]);
  assert.deepEqual(urls("/base/token"), [`${own}/token`]);
  assert.throws(() => urls(""), /Set token_url/);
  assert.throws(() => urls("/token", "ftp://own.test"), /Set token_url/);
});
