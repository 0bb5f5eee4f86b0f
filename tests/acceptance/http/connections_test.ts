/** How servers are reached: self-signed certificates, `Host`, the proxy variables, blocked ports and compression. */
import assert from "node:assert/strict";
import { createServer } from "node:http";
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { Api, listen } from "../../harness/api.ts";
import { onBlockedPort, plainCertificate } from "../../harness/awkward_servers.ts";
import { acceptance, array, collection, content, crud, object, string } from "../../harness/mod.ts";
import { certificate, otherOrigin, proxy, relay, tlsFront } from "../../harness/network.ts";

const document = crud({ schema: object({ "name!": string }) });
const things = (...names) =>
  names.map((name, index) => `resource "test_thing" "t${index}" { name = "${name}" }`).join("\n");
const hcl = (settings) =>
  Object.entries(settings).map(([name, value]) => `${name} = ${JSON.stringify(value)}`).join("\n");
const holds = (items, ...names) => () => assert.deepEqual([...items.values()].map(({ name }) => name).sort(), names);

acceptance("a certificate from plain openssl req -x509 is trusted as ca_bundle", async (api) => {
  const items = collection(api);
  const [server, namesake] = [await plainCertificate(api), await plainCertificate(api)];
  const client = await certificate(api, "client");
  const server_url = await tlsFront(api, { ...server, ca: client.cert });
  const identity = { client_certificate: client.cert, client_key: client.key };
  return {
    document,
    steps: [{
      provider: hcl({ server_url, ca_bundle: namesake.cert }),
      config: things("a", "b"),
      error: /was not sent.*UnknownIssuer.*ca_bundle\.(?!.*may exist)/s,
      requests: [],
    }, {
      provider: hcl({ server_url, ca_bundle: server.certFile, ...identity }),
      check({ requests }) {
        holds(items, "a", "b")();
        assert.ok(requests.every(({ headers }) => headers["x-client"] === "client"));
      },
    }],
  };
});

Deno.test("a download trusts what SSL_CERT_FILE names", async () => {
  await using api = await Api.start();
  api.on("GET /openapi.json", {
    body: deflateSync(JSON.stringify(document)),
    headers: { "content-encoding": "deflate" },
  });
  const [leaf, plain] = [await certificate(api, "server"), await plainCertificate(api)];
  const check = async (server, { certFile }) => {
    const url = `${await tlsFront(api, server)}/openapi.json`;
    const args = ["run", "-A", import.meta.resolve("../../../main.ts"), "check", url];
    const output = await new Deno.Command(Deno.execPath(), { args, env: { SSL_CERT_FILE: certFile } }).output();
    return `${output.code} ${new TextDecoder().decode(output.stdout)}${new TextDecoder().decode(output.stderr)}`;
  };
  assert.match(await check(leaf, leaf), /^0 /);
  assert.match(await check(plain, plain), /^0 /);
  assert.match(await check(plain, leaf), /^[1-9].*invalid peer certificate: UnknownIssuer.*SSL_CERT_FILE/s);
  assert.equal(api.requests.length, 2);
});

Deno.test("a download's password follows it from http to https on the same host, and no further", async () => {
  await using api = await Api.start();
  const [secure, other] = [await otherOrigin(api), await otherOrigin(api)];
  const server = await certificate(api, "server");
  api.on("*", { status: 301, headers: { location: `${await tlsFront(secure, server)}/openapi.json` } });
  secure.on("*", { status: 302, headers: { location: `${other.url}/openapi.json` } });
  other.on("*", { json: document });
  const url = `${api.url.replace("//", "//me:hush@")}/openapi.json`;
  const args = ["run", "-A", import.meta.resolve("../../../main.ts"), "check", url];
  const { code } = await new Deno.Command(Deno.execPath(), { args, env: { SSL_CERT_FILE: server.certFile } }).output();
  assert.equal(code, 0);
  const sent = [secure, other].map(({ requests }) => requests[0].headers.authorization);
  assert.deepEqual(sent, [`Basic ${btoa("me:hush")}`, undefined]);
});

acceptance("Host chooses the site, whose links lead back to the same address", (api) => {
  const items = collection(api, "/moved");
  api.on("* /things", { status: 307, headers: { location: "http://site.test/moved" } });
  api.on("* /things/{id}", ({ params }) => ({ status: 307, headers: { location: `/moved/${params.id}` } }));
  api.on("*", ({ headers }, next) => headers.host === "site.test" ? next() : { status: 421 });
  return {
    document,
    provider: hcl({ http_headers: { Host: "site.test" } }),
    steps: [{ config: things("a", "b"), check: holds(items, "a", "b") }],
  };
});

acceptance("Host does not go to a token endpoint at another origin", async (api) => {
  const items = collection(api);
  api.on("*", ({ headers }, next) => headers.host === "site.test" ? next() : { status: 421 });
  const authority = await otherOrigin(api);
  const token = { json: { access_token: "issued-token" } };
  authority.on("POST /token", ({ headers }) => headers.host === new URL(authority.url).host ? token : { status: 421 });
  const oauth = { type: "oauth2", flows: { clientCredentials: { tokenUrl: `${authority.url}/token`, scopes: {} } } };
  return {
    document: { ...document, security: [{ oauth: [] }], components: { securitySchemes: { oauth } } },
    provider: hcl({ client_id: "me", client_secret: "hush-hush", http_headers: { Host: "site.test" } }),
    steps: [{ config: things("a", "b"), check: holds(items, "a", "b") }],
  };
});

acceptance("a built provider follows SSL_CERT_FILE and Go's rules for the proxy variables", async (api) => {
  const items = collection(api);
  const server = await certificate(api, "server");
  const secure = await tlsFront(api, server);
  const chosen = await proxy(api, [api.url]);
  // This proxy takes every name for the test's API. Names under `localhost` are loopback, but not by Go's rules.
  const seen = [];
  const gate = await listen(createServer((incoming, outgoing) => {
    const { host, pathname } = new URL(incoming.url);
    seen.push(host);
    relay(api.url + pathname, incoming, outgoing);
  }));
  api.defer(gate.close);
  const NO_PROXY = "api.localhost:81,.api.localhost,127.0.0.1";
  return {
    document,
    built: true,
    env: {
      SSL_CERT_FILE: server.certFile,
      HTTP_PROXY: gate.url.replace("http://", ""),
      HTTPS_PROXY: gate.url,
      NO_PROXY,
    },
    steps: [{
      provider: hcl({ server_url: "http://api.localhost:82" }),
      config: things("a", "b"),
      check() {
        holds(items, "a", "b")();
        assert.deepEqual([...new Set(seen)], ["api.localhost:82"]);
      },
    }, {
      provider: hcl({ server_url: api.url.replace("127.0.0.1", "localhost") }),
      check: () => assert.deepEqual([...new Set(seen)], ["api.localhost:82"]),
    }, {
      provider: hcl({ server_url: secure }),
      config: things("a", "c"),
      check: holds(items, "a", "c"),
    }, {
      provider: hcl({ proxy_url: chosen.url }),
      check: () => assert.ok(chosen.seen.includes(`GET ${api.url}/things/1`)),
    }],
  };
});

acceptance("a port that fetch blocks is reached, or said not to be", async (api) => {
  const items = collection(api);
  const server_url = await onBlockedPort(
    api,
    (incoming, outgoing) => relay(api.url + incoming.url, incoming, outgoing),
  );
  return {
    document,
    steps: [{
      provider: hcl({ server_url: server_url.replace("http:", "https:") }),
      config: things("a", "b"),
      error: /POST \/things was not sent: port \d+ is one that HTTP clients block(?!.*(may exist|attempt))/s,
    }, { provider: hcl({ server_url }), check: holds(items, "a", "b") }],
  };
});

acceptance("compressed responses are unpacked, up to a limit for one and for all pages", (api) => {
  const items = collection(api);
  const codings = {
    bare: ["deflate", deflateRawSync],
    br: ["br", brotliCompressSync],
    deflate: ["deflate", deflateSync],
    gzip: ["gzip", gzipSync],
  };
  api.on("*", async (request, next) => {
    assert.equal(request.headers["accept-encoding"], "identity, gzip, br");
    const { status, json } = await next();
    const [coding, pack] = codings[json?.name ?? "gzip"];
    const headers = { "content-type": "application/json", "content-encoding": coding };
    return { status, headers, body: json && pack(JSON.stringify(json)) };
  });
  const padded = (json, megabytes) => gzipSync(JSON.stringify(json) + " ".repeat(megabytes * 2 ** 20), { level: 1 });
  api.on("GET /labels", ({ query }) => {
    const page = Number(query.get("page") ?? 1);
    const headers = { "content-encoding": "gzip", link: `</labels?page=${page + 1}>; rel="next"` };
    return { headers, body: padded({ labels: [`label ${page}`] }, 50) };
  });
  const listing = structuredClone(document);
  listing.paths["/labels"] = {
    get: {
      "x-speakeasy-entity-operation": "Labels#read",
      responses: { 200: { description: "A page", ...content(object({ labels: array(string) })) } },
    },
  };
  const config = things(...Object.keys(codings));
  return {
    document: listing,
    steps: [{ config, check: holds(items, ...Object.keys(codings)) }, {
      before: () =>
        api.on("GET /things/1", { body: padded({}, 129), headers: { "content-encoding": "gzip" } }, { times: 1 }),
      error: /limit of 128 MB for one response/,
      check: ({ requests }) => assert.equal(requests.filter(({ path }) => path === "/things/1").length, 1),
    }, {
      config: `${config}\ndata "test_labels" "all" {}`,
      error: /first 3 pages are larger than the limit of 128 MB for one list/,
    }, { config }],
  };
});
