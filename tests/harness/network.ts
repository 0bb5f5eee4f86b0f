/** Loopback neighbours of a test's API: a second origin, a TLS front, a proxy and a port that refuses. */
import { once } from "node:events";
import { createServer, type IncomingMessage, request, type ServerResponse } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { connect } from "node:net";
import { join } from "node:path";
import type { TLSSocket } from "node:tls";
import { Api, listen } from "./api.ts";

/** Passes a request on to `url`, and its answer back. */
export function relay(url: string, incoming: IncomingMessage, outgoing: ServerResponse): void {
  const onward = request(url, { method: incoming.method, headers: incoming.headers, agent: false }, (answer) => {
    answer.pipe(outgoing.writeHead(answer.statusCode ?? 502, answer.headers));
  });
  incoming.pipe(onward.on("error", () => outgoing.destroy()));
}

/** Another API, on another port, that closes with `api`. */
export async function otherOrigin(api: Api): Promise<Api> {
  const other = await Api.start();
  api.defer(() => other[Symbol.asyncDispose]());
  return other;
}

/** A self-signed certificate for 127.0.0.1, as text and as files. Needs `openssl`. */
export async function certificate(api: Api, name: string) {
  const folder = await Deno.makeTempDir({ prefix: "specform-tls-" });
  api.defer(() => Deno.remove(folder, { recursive: true }));
  const [certFile, keyFile] = [join(folder, "cert.pem"), join(folder, "key.pem")];
  const fixed = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -addext subjectAltName=IP:127.0.0.1";
  const args = [...fixed.split(" "), "-addext", "basicConstraints=CA:FALSE", "-subj", `/CN=${name}`];
  const made = await new Deno.Command("openssl", { args: [...args, "-out", certFile, "-keyout", keyFile] }).output();
  if (!made.success) throw new Error(new TextDecoder().decode(made.stderr));
  return { certFile, keyFile, cert: Deno.readTextFileSync(certFile), key: Deno.readTextFileSync(keyFile) };
}

/** Serves `api` over TLS. The name in a client's certificate arrives as the header `x-client`. */
export async function tlsFront(api: Api, options: { cert: string; key: string; ca?: string }): Promise<string> {
  const server = createTlsServer({ ...options, requestCert: true, rejectUnauthorized: false }, (incoming, outgoing) => {
    incoming.headers["x-client"] = (incoming.socket as TLSSocket).getPeerCertificate()?.subject?.CN ?? "nobody";
    relay(api.url + incoming.url, incoming, outgoing);
  });
  const { url, close } = await listen(server);
  api.defer(close);
  return url.replace("http:", "https:");
}

/** A proxy that reaches only `origins`. `seen` has the method, target and credentials of each request to it. */
export async function proxy(api: Api, origins: string[]): Promise<{ url: string; seen: string[] }> {
  const seen: string[] = [];
  const note = ({ method, url, headers }: IncomingMessage) =>
    seen.push(`${method} ${url} ${headers["proxy-authorization"] ?? ""}`.trim());
  const server = createServer((incoming, outgoing) => {
    note(incoming);
    if (origins.includes(URL.parse(incoming.url ?? "")?.origin ?? "")) relay(incoming.url!, incoming, outgoing);
    else outgoing.writeHead(403).end();
  }).on("connect", (incoming, socket) => {
    note(incoming);
    const target = origins.map((origin) => new URL(origin)).find(({ host }) => host === incoming.url);
    if (!target) return void socket.destroy();
    const onward = connect(Number(target.port), target.hostname, () => {
      socket.write("HTTP/1.1 200 OK\r\n\r\n");
      onward.pipe(socket).pipe(onward);
    });
    const drop = () => void (onward.destroy(), socket.destroy());
    onward.on("error", drop);
    socket.on("error", drop);
    api.defer(() => Promise.resolve(drop()));
  });
  const { url, close } = await listen(server);
  api.defer(() => Promise.resolve(void close()));
  return { url, seen };
}

/** An address that refuses connections. Its port is held by a connection to `api`, so no server can take it. */
export async function refusingUrl(api: Api): Promise<string> {
  const socket = connect(Number(new URL(api.url).port), "127.0.0.1").on("error", () => {});
  await once(socket, "connect");
  api.defer(() => Promise.resolve(void socket.destroy()));
  return `http://127.0.0.1:${socket.localPort}`;
}
