/** Opens connections: trust, client certificate and proxy. */
import type { Connect, Network } from "../wire.ts";

let systemStore: Promise<string[]> | undefined;

/** The system's certificates, or those of `SSL_CERT_FILE` and `SSL_CERT_DIR`. By itself Deno trusts only Mozilla's. */
function systemCertificates(): Promise<string[]> {
  return systemStore ??= import("node:tls").then((tls) => tls.getCACertificates("system")).catch(() => []);
}

/** The way to send requests over `network`. */
export function connector(network: Network): Connect {
  const pools = new Map<string, Deno.HttpClient>();
  return async (request, signal) => {
    const { url, method, headers, body, foreign } = request;
    const identity = foreign ? undefined : network.identity;
    if (network.skipVerify && url.protocol === "https:") {
      const { sendUnverified } = await import("./unverified.ts");
      return await sendUnverified(request, { ...network, identity }, signal);
    }
    const secure = url.protocol === "https:" || network.proxy?.startsWith("https:");
    const caCerts = secure ? [...await systemCertificates(), ...network.authorities ? [network.authorities] : []] : [];
    const open = (): Deno.HttpClient =>
      Deno.createHttpClient({ caCerts, ...identity, proxy: network.proxy ? { url: network.proxy } : undefined });
    // `fetch` silently repeats a request when a reused connection is reset, so each write gets a connection of its own.
    using single = method === "GET" ? undefined : open();
    const pool = `${secure} ${Boolean(identity)}`;
    if (!single && !pools.has(pool)) pools.set(pool, open());
    const client = single ?? pools.get(pool);
    return await fetch(url, {
      method,
      headers,
      body: body as BodyInit | undefined,
      client,
      signal,
      redirect: "manual",
    });
  };
}
