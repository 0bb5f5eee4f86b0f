/** Security schemes beyond Bearer and Basic, and the one Authorization header that a request may have. */
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { createServer } from "node:http";
import {
  acceptance,
  type Api,
  type ApiRequest,
  collection,
  crud,
  listen,
  object,
  type StepResult,
  string,
} from "../../harness/mod.ts";
import { certificate, otherOrigin, tlsFront } from "../../harness/network.ts";

const things = (name: string, count = 2) =>
  `resource "test_thing" "a" {\ncount = ${count}\nname = "${name}\${count.index}"\n}`;
const hcl = (settings) =>
  Object.entries(settings).map(([key, value]) => `${key} = ${JSON.stringify(value)}`).join("\n");
const http = (scheme: string) => ({ type: "http", scheme });
const secured = (securitySchemes, security = Object.keys(securitySchemes).map((name) => ({ [name]: [] }))) =>
  crud({ schema: object({ "name!": string }) }, { security, components: { securitySchemes } });
const names = (held) => [...held.values()].map(({ name }) => name).sort();
const showsNoSecret = ({ run, log }: StepResult) => assert.doesNotMatch(run.stdout + run.stderr + log, /CANARY/);

/** Checks that each request of a step had `expected` as its Authorization header. */
const sends = (expected: string | undefined) => (result: StepResult) => {
  assert.deepEqual([...new Set(result.requests.map(({ headers }) => headers.authorization))], [expected]);
  showsNoSecret(result);
};

acceptance("mutualTLS is met by the client certificate", async (api) => {
  const held = collection(api);
  api.on("*", ({ headers }, next) => headers["x-client"] === "client" ? next() : { status: 401 });
  const [server, client] = [await certificate(api, "server"), await certificate(api, "client")];
  const trust = { server_url: await tlsFront(api, server), ca_bundle: server.cert };
  const identity = { ...trust, client_certificate: client.cert, client_key: client.key };
  const schemes = { mtls: { type: "mutualTLS" }, token: http("bearer") };
  return {
    document: secured(schemes, [{ mtls: [] }]),
    steps: [
      { config: things("a"), provider: hcl(trust), error: /Set client_certificate and client_key (?!.*mtls)/ },
      { provider: hcl(identity), warning: false, check: sends(undefined) },
      {
        name: "a token is sent although the certificate alone would do",
        document: secured(schemes),
        provider: hcl({ ...identity, token: "CANARY" }),
        command: "plan",
        check: sends("Bearer CANARY"),
      },
      {
        name: "the attribute of the first release is accepted, and displaces no token",
        document: secured(schemes, [{ token: [], mtls: [] }]),
        provider: hcl({ ...identity, token: "CANARY", mtls: "unused" }),
        command: "plan",
        warning: /mtls: .*Set client_certificate and client_key instead/,
        check: sends("Bearer CANARY"),
      },
    ],
    destroy: { before: () => assert.deepEqual(names(held), ["a0", "a1"]), check: () => assert.equal(held.size, 0) },
  };
});

acceptance("an http scheme is sent under its own name", (api) => {
  const held = collection(api);
  const echo = ({ headers }: ApiRequest) => ({ status: 401, json: { error: headers.authorization.split(" ")[1] } });
  return {
    document: secured({ main: http("Token") }),
    steps: [
      { config: things("a"), provider: 'main = "CANARY"', warning: false, check: sends("Token CANARY") },
      { provider: 'main = "Bearer CANARY"', command: "plan", check: sends("Bearer CANARY") },
      {
        before: () => api.on("GET", echo, { times: 1 }),
        provider: 'main = "token CANARY"',
        error: /401: \(sensitive\)/,
        check: sends("Token CANARY"),
      },
    ],
    destroy: { before: () => assert.deepEqual(names(held), ["a0", "a1"]) },
  };
});

/** Puts Digest before the routes of `api`. A nonce serves three requests, whose counts must rise. */
function demandDigest(api: Api, password: string): void {
  const sha = (text: string) => createHash("sha256").update(text).digest("hex");
  const counts = new Map<string, number>();
  const challenge = (stale: boolean) => {
    const nonce = `n${counts.size}`;
    counts.set(nonce, 0);
    const digest = `Digest realm="a, b", qop="auth", algorithm=SHA-256, nonce="${nonce}", opaque="o", stale=${stale}`;
    return { status: 401, headers: { "www-authenticate": `Basic realm="x", ${digest}` } };
  };
  api.on("*", ({ method, target, headers: { authorization } }, next) => {
    if (!authorization) return challenge(false);
    assert.match(authorization, /^Digest /);
    const field = (name: string) => new RegExp(` ${name}="?([^",]*)`).exec(authorization)?.[1] ?? "";
    const [nonce, nc] = [field("nonce"), field("nc")];
    if (field("uri") !== target) return { status: 400 };
    const parts = [sha(`me:a, b:${password}`), nonce, nc, field("cnonce"), "auth", sha(`${method}:${target}`)];
    if (field("response") !== sha(parts.join(":")) || field("opaque") !== "o") return challenge(false);
    assert.equal(parseInt(nc, 16), counts.get(nonce)! + 1);
    counts.set(nonce, parseInt(nc, 16));
    return parseInt(nc, 16) > 3 ? challenge(true) : next();
  });
}

acceptance("Digest answers the server's challenge", async (api) => {
  const held = collection(api);
  api.on("PUT /things/1", { status: 503 }, { times: 1 });
  api.on("GET /moved/{id}", ({ params }) => ({ json: held.get(params.id) }));
  api.on("GET /things/2", { status: 307, headers: { location: "/moved/2" } });
  demandDigest(api, "CANARY-é");
  const other = await otherOrigin(api);
  other.on("*", { status: 401, headers: { "www-authenticate": 'Digest realm="x", nonce="y"' } });
  const provider = 'username = "me"\npassword = "CANARY-é"';
  const once = (reply) => () => api.on("GET /things/1", reply, { times: 1 });
  const holds = (name: string) => (result: StepResult) => {
    assert.deepEqual(names(held), [0, 1, 2, 3].map((index) => name + index));
    showsNoSecret(result);
  };
  return {
    document: secured({ main: http("digest") }),
    steps: [
      {
        config: things("a", 1),
        provider: 'username = "me"\npassword = "CANARY-wrong"',
        error: /POST \/things answered 401/,
        requests: ["POST /things", "POST /things"],
      },
      { config: things("a", 4), provider, warning: false, check: holds("a") },
      { config: things("b", 4), check: holds("b") },
      {
        before: once({ status: 307, headers: { location: `${other.url}/things/1` } }),
        error: /401/,
        check: () => assert.deepEqual(other.requests.map(({ headers }) => headers.authorization), [undefined]),
      },
    ],
    destroy: { check: () => assert.equal(held.size, 0) },
  };
});

/** A front for `api` that records every Authorization header, since Node keeps only the first of several. */
async function recordingFront(api: Api): Promise<{ host: string; seen: string[][] }> {
  const seen: string[][] = [];
  const { url, close } = await listen(createServer((incoming, outgoing) => {
    seen.push(incoming.rawHeaders.filter((_, index, all) => all[index - 1]?.toLowerCase() === "authorization"));
    outgoing.writeHead(401).end();
  }));
  api.defer(close);
  return { host: new URL(url).host, seen };
}

acceptance("a request has one Authorization header, and a Basic user name has no colon", async (api) => {
  const { host, seen } = await recordingFront(api);
  const server_url = `http://gate:CANARY%40url@${host}`;
  const step = (settings, error: RegExp, expected: string[][]) => ({
    provider: hcl({ server_url, ...settings }),
    error,
    check: (result: StepResult) => {
      assert.deepEqual(seen.splice(0), expected);
      showsNoSecret(result);
    },
  });
  const unsent = /401.*password in the server's URL were not sent/;
  return {
    document: secured({ token: http("bearer"), basic: http("basic"), digest: http("Digest") }),
    steps: [
      { config: things("a", 1), ...step({ token: "CANARY" }, unsent, [["Bearer CANARY"]]) },
      step({ http_headers: { Authorization: "Key CANARY" } }, unsent, [["Key CANARY"]]),
      step({}, /401(?!.*were not sent)/, [[`Basic ${btoa("gate:CANARY@url")}`]]),
      step({ digest_username: "me", digest_password: "CANARY" }, /401.*no Digest challenge/, [[]]),
      step({ username: "a:CANARY", password: "long enough" }, /Nothing was sent: username holds a colon/, []),
      step({ server_url: `http://a%3Ab:CANARY@${host}` }, /user name in the URL of .* holds a colon/, []),
    ],
  };
});
