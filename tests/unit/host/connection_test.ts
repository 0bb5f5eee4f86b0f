/** Whom a connection trusts, and which ports it may reach. */
import assert from "node:assert/strict";
import { X509Certificate } from "node:crypto";
import { Connections } from "../../../src/host/network/connection.ts";
import { classifyNetworkError } from "../../../src/host/network/deno_errors.ts";
import { exactMatchError } from "../../../src/host/network/exact_match.ts";
import { Api } from "../../harness/api.ts";
import { issuedCertificate, onBlockedPort, plainCertificate } from "../../harness/awkward_servers.ts";
import { proxy, tlsFront } from "../../harness/network.ts";

/** The status, or the kind of a failure, which must have sent nothing. */
async function outcome(url, network, request = {}) {
  using connections = new Connections(network);
  try {
    const post = { url: new URL(url), method: "POST", headers: {}, ...request };
    const { status, body } = await connections.send(post, new AbortController());
    await Array.fromAsync(body);
    return status;
  } catch (error) {
    const { kind, sent, message } = classifyNetworkError(error);
    assert.equal(sent, false, message);
    return kind;
  }
}

Deno.test("a certificate is trusted by an exact match, and by nothing less", async () => {
  await using api = await Api.start();
  api.on("*", {});
  const leaf = "-addext basicConstraints=CA:FALSE";
  const rows = [
    ["", 204],
    [leaf, 204],
    ["-addext subjectAltName=IP:127.0.0.1", 204],
    ["-addext subjectAltName=DNS:other.test", "unfit certificate"],
    [`${leaf} -addext subjectAltName=DNS:other.test`, "unfit certificate"],
  ];
  const namesake = await plainCertificate(api);
  for (const [options, expected] of rows) {
    const server = await plainCertificate(api, { options });
    const url = await tlsFront(api, server);
    const gate = await proxy(api, [url]);
    for (const route of [{}, { proxy: gate.url }]) {
      api.requests.length = 0;
      assert.equal(await outcome(url, { ...route, authorities: namesake.cert }), "untrusted server", options);
      assert.equal(await outcome(url, { ...route, authorities: namesake.cert + server.cert }), expected, options);
      assert.equal(api.requests.length, expected === 204 ? 1 : 0);
    }
  }
});

Deno.test("a certificate from a private authority is trusted by either, for its own host alone", async () => {
  await using api = await Api.start();
  api.on("*", {});
  const [server, stranger] = [await issuedCertificate(api, "IP:127.0.0.1"), await issuedCertificate(api, "DNS:a.test")];
  const [url, strangerUrl] = [await tlsFront(api, server), await tlsFront(api, stranger)];
  const gate = await proxy(api, [url, strangerUrl]);
  const rows = [
    [url, server.authority, 204],
    [url, server.cert, 204],
    [url, server.cert + stranger.authority, 204],
    [url, stranger.cert, "untrusted server"],
    [strangerUrl, stranger.authority, "unfit certificate"],
    [strangerUrl, stranger.cert, "unfit certificate"],
  ];
  for (const [index, [target, authorities, expected]] of rows.entries()) {
    for (const route of [{}, { proxy: gate.url }]) {
      api.requests.length = 0;
      const request = { headers: { expect: "100-continue" }, body: "x" };
      assert.equal(await outcome(target, { ...route, authorities }, request), expected, `row ${index}`);
      assert.equal(api.requests.length, expected === 204 ? 1 : 0);
    }
  }
});

Deno.test("an exact match must be in date", async () => {
  await using api = await Api.start();
  const { cert } = await plainCertificate(api);
  const fields = new X509Certificate(cert).toLegacyObject();
  const errorWith = (dates) => exactMatchError({ ...fields, ...dates }, "127.0.0.1", [cert])?.message;
  assert.equal(errorWith({}), undefined);
  assert.match(errorWith({ valid_to: "Jan  1 00:00:00 2001 GMT" }), /Expired/);
  assert.match(errorWith({ valid_from: "Jan  1 00:00:00 2999 GMT" }), /NotValidYet/);
});

Deno.test("a certificate of version 1 is never an exact match", async () => {
  await using api = await Api.start();
  const { cert } = await plainCertificate(api, { isVersion1: true });
  const { raw } = new X509Certificate(cert);
  // Newer releases of OpenSSL make only version 3.
  if (raw.subarray(0, 16).toHex().includes("a003020102")) return;
  assert.match(exactMatchError({ raw }, "127.0.0.1", [cert]).message, /UnsupportedCertVersion/);
});

Deno.test("a blocked port is reached over http when the user named it", async () => {
  await using api = await Api.start();
  let count = 0;
  const url = await onBlockedPort(api, (_, response) => response.end(String(++count)));
  const gate = await proxy(api, [url]);
  assert.equal(await outcome(url, {}), 200);
  assert.equal(await outcome(url, { proxy: gate.url }), 200);
  assert.deepEqual(gate.seen, [`POST ${url}/`]);
  assert.equal(await outcome(url, {}, { foreign: true }), "unusable route");
  assert.equal(await outcome(url, { proxy: gate.url.replace("http", "socks5") }), "unusable route");
  assert.equal(await outcome(url.replace("http", "https"), {}), "unusable route");
  assert.equal(count, 2);
});

Deno.test("Host reaches a server that also speaks HTTP/2, and is not the name that is verified", async () => {
  await using api = await Api.start();
  for (const mark of ["CA:FALSE", "CA:TRUE"]) {
    const options = `-addext basicConstraints=${mark} -addext subjectAltName=IP:127.0.0.1`;
    const { cert, key } = await plainCertificate(api, { options });
    const answer = ({ url }) => new Response(null, { status: new URL(url).host === "site.test" ? 204 : 421 });
    await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, cert, key, onListen() {} }, answer);
    const url = `https://127.0.0.1:${server.addr.port}`;
    assert.equal(await outcome(url, { authorities: cert }, { headers: { host: "site.test" } }), 204);
  }
});
