/** Certificates as people make them, and loopback servers on ports that `fetch` blocks. */
import { createServer, type RequestListener } from "node:http";
import { dirname, join } from "node:path";
import type { Api } from "./api.ts";

/** Ports that the Fetch standard blocks and that need no privilege. Tests that run at once each take a free one. */
const BLOCKED_PORTS = [10080, 6566, 6665, 6666, 6667, 6668, 6669, 6679, 6697];

async function openssl(cwd: string, line: string): Promise<void> {
  const { success, stderr } = await new Deno.Command("openssl", { cwd, args: line.trim().split(/ +/) }).output();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
}

/** What `openssl req -x509` makes with `options`: self-signed, and marked as an authority. Or one of version 1. */
export async function plainCertificate(api: Api, { options = "", isVersion1 = false } = {}) {
  const folder = await Deno.makeTempDir({ prefix: "specform-tls-" });
  api.defer(() => Deno.remove(folder, { recursive: true }));
  const request = "req -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=appliance -keyout key.pem";
  if (isVersion1) {
    await openssl(folder, `${request} -out request.pem`);
    await openssl(folder, "x509 -req -in request.pem -signkey key.pem -out cert.pem");
  } else {
    await openssl(folder, `${request} -x509 -out cert.pem ${options}`);
  }
  const certFile = join(folder, "cert.pem");
  return { certFile, cert: Deno.readTextFileSync(certFile), key: Deno.readTextFileSync(join(folder, "key.pem")) };
}

/** A certificate for `names`, such as `IP:127.0.0.1`, and that of the private authority which signed it. */
export async function issuedCertificate(api: Api, names: string) {
  const authority = await plainCertificate(api);
  const folder = dirname(authority.certFile);
  Deno.writeTextFileSync(join(folder, "names"), `subjectAltName=${names}`);
  const key = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout leaf.key";
  await openssl(folder, `req ${key} -subj /CN=leaf -out request.pem`);
  const signer = "-CA cert.pem -CAkey key.pem -CAcreateserial";
  await openssl(folder, `x509 -req -in request.pem ${signer} -extfile names -out leaf.pem`);
  const read = (name: string): string => Deno.readTextFileSync(join(folder, name));
  return { cert: read("leaf.pem"), key: read("leaf.key"), authority: authority.cert };
}

/** Serves `listener` on a blocked port until `api` closes, and gives the URL. */
export async function onBlockedPort(api: Api, listener: RequestListener): Promise<string> {
  for (const port of BLOCKED_PORTS) {
    const server = createServer(listener);
    const isFree = await new Promise((resolve) =>
      server.once("error", () => resolve(false)).listen(port, "127.0.0.1", () => resolve(true))
    );
    if (!isFree) continue;
    api.defer(() => Promise.resolve(server.close().closeAllConnections()));
    return `http://127.0.0.1:${port}`;
  }
  throw new Error("Every blocked port is in use.");
}
