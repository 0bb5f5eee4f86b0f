/** Provokes Deno's real errors on loopback. A failure after an upgrade of Deno means that their wording has changed. */
import assert from "node:assert/strict";
import { createServer } from "node:https";
import { classifyNetworkError } from "../../../src/host/network/deno_errors.ts";
import { Connections } from "../../../src/host/network/connection.ts";
import type { Network } from "../../../src/host/network/exchange.ts";
import { Api, listen } from "../../harness/api.ts";
import { certificate, proxy, refusingUrl, tlsFront } from "../../harness/network.ts";

type Target = { url: string; network?: Partial<Network> };

/** A TLS server that is trusted, and takes only a client certificate of its own choosing. */
async function demandingServer(api: Api): Promise<Target> {
  const { cert, key } = await certificate(api, "server");
  const server = createServer({ cert, key, ca: cert, requestCert: true, rejectUnauthorized: true });
  const { url, close } = await listen(server);
  api.defer(close);
  return { url: url.replace("http:", "https:"), network: { authorities: cert } };
}

const rows: [name: string, setUp: (api: Api) => Target | Promise<Target>, expected: object][] = [
  ["a closed port", async (api) => ({ url: await refusingUrl(api) }), { kind: "other", sent: false }],
  [
    "a closed port, with tls_skip_verify",
    async (api) => ({ url: (await refusingUrl(api)).replace("http:", "https:"), network: { skipVerify: true } }),
    { kind: "other", sent: false },
  ],
  [
    "a proxy that refuses the tunnel",
    async (api) => ({ url: api.url.replace("http:", "https:"), network: { proxy: (await proxy(api, [])).url } }),
    { kind: "other", sent: false },
  ],
  [
    "a self-signed certificate",
    async (api) => ({ url: await tlsFront(api, await certificate(api, "server")) }),
    { kind: "untrusted server", sent: false },
  ],
  ["a proxy with a password that refuses the tunnel, with tls_skip_verify", async (api) => {
    const url = (await proxy(api, [])).url.replace("//", "//me:hush@");
    return { url: api.url.replace("http:", "https:"), network: { proxy: url, skipVerify: true } };
  }, { kind: "other", sent: false }],
  ["a missing client certificate", demandingServer, { kind: "handshake refused", sent: false }],
  ["https to a plain port", (api) => ({ url: api.url.replace("http:", "https:") }), { kind: "not TLS", sent: false }],
  [
    "https to a plain port, with tls_skip_verify",
    (api) => ({ url: api.url.replace("http:", "https:"), network: { skipVerify: true } }),
    { kind: "not TLS", sent: false },
  ],
  ["a reset after the request, with tls_skip_verify", async (api) => {
    api.on("*", { fault: "reset" });
    return { url: await tlsFront(api, await certificate(api, "server")), network: { skipVerify: true } };
  }, { kind: "other", sent: true }],
  ["a reset after the request", (api) => {
    api.on("*", { fault: "reset" });
    return api;
  }, { kind: "other", sent: true }],
  ["a body that is cut off", (api) => {
    api.on("*", { json: { id: "1", name: "a" }, fault: "truncate" });
    return api;
  }, { kind: "other", sent: true }],
];

for (const [name, setUp, expected] of rows) {
  Deno.test(`classifyNetworkError: ${name}`, async () => {
    await using api = await Api.start();
    const { url, network } = await setUp(api);
    using connections = new Connections({ ...network });
    const request = { url: new URL(`${url}/things?key=hush`), method: "POST", headers: {} };
    const send = async () => await Array.fromAsync((await connections.send(request, new AbortController())).body);
    const error = await send().then(() => assert.fail("the request succeeded"), (error) => error);
    const { message, ...meaning } = classifyNetworkError(error);
    assert.deepEqual(meaning, expected, message);
    assert.doesNotMatch(message, /hush/);
  });
}
