/** Opens connections: trust, client certificate and proxy. */
import type { Connect, Network, WireRequest } from "../wire.ts";

let systemStore: Promise<string[]> | undefined;

/** The system's certificates, or those of `SSL_CERT_FILE` and `SSL_CERT_DIR`. By itself Deno trusts only Mozilla's. */
function systemCertificates(): Promise<string[]> {
  systemStore ??= import("node:tls").then((tls) => tls.getCACertificates("system")).catch(() => []);
  return systemStore;
}

async function trustedCertificates({ authorities }: Network): Promise<string[]> {
  const system = await systemCertificates();
  return authorities ? [...system, authorities] : system;
}

function usesTls(url: URL, { proxy }: Network): boolean {
  return url.protocol === "https:" || Boolean(proxy?.startsWith("https:"));
}

function fetchWith(client: Deno.HttpClient, request: WireRequest, signal: AbortSignal): Promise<Response> {
  const { url, method, headers, body } = request;
  return fetch(url, { method, headers, body: body as BodyInit | undefined, client, signal, redirect: "manual" });
}

/** The way to send requests over `network`. */
export function connector(network: Network): Connect {
  const pools = new Map<string, Deno.HttpClient>();
  return async (request, signal) => {
    const identity = request.foreign ? undefined : network.identity;
    if (network.skipVerify && request.url.protocol === "https:") {
      const { sendUnverified } = await import("./unverified.ts");
      return await sendUnverified(request, { ...network, identity }, signal);
    }
    const tls = usesTls(request.url, network);
    // Reading the system's store is slow, and plain HTTP has no use for it.
    const caCerts = tls ? await trustedCertificates(network) : [];
    const proxy = network.proxy ? { url: network.proxy } : undefined;
    const options = { caCerts, ...identity, proxy };

    if (request.method !== "GET") {
      // `fetch` silently repeats a request when a reused connection is reset, so each write gets one of its own.
      using client = Deno.createHttpClient(options);
      return await fetchWith(client, request, signal);
    }
    const poolName = `tls=${tls} identity=${Boolean(identity)}`;
    const pool = pools.get(poolName) ?? Deno.createHttpClient(options);
    pools.set(poolName, pool);
    return await fetchWith(pool, request, signal);
  };
}
