/** Where requests go and what they carry: servers, headers, TLS, proxies and redirects. */
import assert from "node:assert/strict";
import { acceptance, collection, crud, object, string } from "../../harness/mod.ts";
import { certificate, otherOrigin, proxy, tlsFront } from "../../harness/network.ts";

const schema = object({ "name!": string });
const document = crud({ schema });
const thing = (name) => `resource "test_thing" "a" { name = "${name}" }`;
const hcl = (settings) =>
  Object.entries(settings).map(([name, value]) => `${name} = ${JSON.stringify(value)}`).join("\n");

acceptance("servers, their variables and server_url choose the address", (api) => {
  const things = collection(api);
  for (const prefix of ["/eu/v1", "/path/eu", "/own/v9", "/base/path"]) {
    api.on(`POST ${prefix}/things`, ({ json }) => ({ json: things.set("1", { id: "1", ...json }).get("1") }));
    api.on(`GET ${prefix}/things/1`, () => ({ json: things.get("1") }));
    api.on(`PUT ${prefix}/things/1`, ({ json }) => ({ json: Object.assign(things.get("1"), json) }));
    api.on(`DELETE ${prefix}/things/1`, {});
  }
  const variables = { proxy_url: { default: "us" }, version: { default: "v1" } };
  const update = { servers: [{ url: "/own/{edition}", variables: { edition: { default: "v9" } } }] };
  const served = crud({ schema, operations: { update } }, {
    servers: [{ url: `${api.url}/{proxy_url}/{version}`, variables }],
  });
  served.paths["/things/{id}"].servers = [{ url: `${api.url}/path/{proxy_url}`, variables }];
  return {
    document: served,
    files: { "gen.yaml": { terraform: { additionalProviderAttributes: { httpHeaders: "extras" } } } },
    // The document's proxy_url is a server variable, so the client's has another name.
    provider: `server_url = null\nproxy_url = "eu"\nprovider_proxy_url = null\nextras = { X-Team = "a b" }`,
    steps: [{
      config: thing("a"),
      writes: ["POST /eu/v1/things"],
      check({ requests: [{ headers }] }) {
        assert.equal(headers["x-team"], "a b");
        assert.match(headers["user-agent"], /^terraform-provider-test\/[\d.]+ API\/1\.0\.0 Terraform\/\d+\.\d+/);
      },
    }, {
      config: thing("b"),
      writes: ["PUT /own/v9/things/1"],
      check: ({ requests }) => assert.equal(requests[0].target, "/path/eu/things/1"),
    }, {
      provider: `server_url = "${api.url}/base/path/"`,
      config: thing("c"),
      check: ({ requests }) =>
        assert.deepEqual([...new Set(requests.map(({ path }) => path))], ["/base/path/things/1"]),
    }],
  };
});

acceptance("TLS: trust, a client certificate, skipping the check, and a proxy", async (api) => {
  collection(api);
  const [server, client] = [await certificate(api, "server"), await certificate(api, "client")];
  const server_url = await tlsFront(api, { ...server, ca: client.cert });
  const { url, seen } = await proxy(api, [server_url]);
  const proxy_url = url.replace("//", "//me:p%40ss@");
  const as = (name, tunnelled) => ({ requests }) => {
    assert.deepEqual([...new Set(requests.map(({ headers }) => headers["x-client"]))], [name]);
    if (tunnelled) assert.equal(seen.at(-1), `CONNECT ${new URL(server_url).host} Basic ${btoa("me:p@ss")}`);
  };
  const identity = { client_certificate: client.certFile, client_key: client.key };
  const refused = (settings, error) => ({ provider: hcl({ server_url, ...settings }), error, requests: [] });
  return {
    document,
    steps: [
      { config: thing("a"), ...refused({}, /was not sent.*certificate.*ca_bundle\.(?!.*attempt)/s) },
      refused({ ca_bundle: "missing.pem" }, /ca_bundle is neither PEM text nor a file/),
      refused({ client_key: client.key }, /Set both client_certificate and client_key/),
      refused({ http_headers: { "x-a": "a\nb" } }, /http_headers: the value of x-a must be one line/),
      { provider: hcl({ server_url, ca_bundle: server.cert }), check: as("nobody") },
      { provider: hcl({ server_url, ca_bundle: server.certFile, proxy_url, ...identity }), check: as("client", true) },
      {
        before: () => seen.length = 0,
        provider: hcl({ server_url, tls_skip_verify: true, proxy_url, ...identity }),
        config: thing("é"),
        writes: [["PUT /things/1", { name: "é" }]],
        check: as("client", true),
      },
    ],
  };
});

acceptance("redirects are bounded, keep a write a write, and take no credential to another origin", async (api) => {
  const things = collection(api, "/moved");
  const other = await otherOrigin(api);
  other.on("GET /copy", () => ({ json: things.get("1") }));
  const to = (status, location) => ({ status, headers: { location } });
  api.on("POST /things", to(308, "/moved"));
  api.on("* /things/1", to(307, "/moved/1"));
  const keys = { query: "key", header: "X-Key", cookie: "sid" };
  const schemes = Object.entries(keys).map(([place, name]) => [`${place}_key`, { type: "apiKey", in: place, name }]);
  const once = (pattern, reply) => () => api.on(pattern, reply, { times: 1 });
  let mend;
  return {
    document: crud({ schema }, {
      components: { securitySchemes: Object.fromEntries(schemes) },
      security: [Object.fromEntries(schemes.map(([name]) => [name, []]))],
    }),
    provider: hcl({
      query_key: "hush-q",
      header_key: "hush-h",
      cookie_key: "hush-c",
      http_headers: { "x-gate": "hush-g" },
    }),
    steps: [{
      config: thing("a"),
      writes: [["POST /things?key=hush-q", { name: "a" }], ["POST /moved?key=hush-q", { name: "a" }]],
      check({ requests: [, { headers }] }) {
        assert.deepEqual([headers["x-key"], headers.cookie, headers["x-gate"]], ["hush-h", "sid=hush-c", "hush-g"]);
      },
    }, {
      before: once("GET /things/1", to(302, `${other.url}/copy?key=hush-q&v=1`)),
      check() {
        assert.deepEqual(other.requests.map(({ target }) => target), ["/copy?v=1"]);
        assert.doesNotMatch(JSON.stringify(other.requests[0].headers), /hush/);
      },
    }, {
      before: once("PUT /things/1", to(301, "/moved/1")),
      config: thing("b"),
      error: /answered 301.*turn the PUT into a GET/,
      check: ({ requests }) => assert.equal(requests.at(-1).method, "PUT"),
    }, {
      before: once("PUT /things/1", to(307, `${other.url}/copy`)),
      error: /answered 307.*another origin/,
      check: () => assert.equal(other.requests.length, 1),
    }, {
      before: () => mend = api.on("GET /things/1", to(302, "/things/1")),
      error: /already 10 redirects/,
      check: ({ requests }) => (mend(), assert.equal(requests.length, 11)),
    }],
  };
});
