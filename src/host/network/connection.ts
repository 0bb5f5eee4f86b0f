/** Opens connections, for API calls and downloads alike: trust, client certificate, proxy and compression. */
import {
  classifyNetworkError,
  isBlockedPort,
  isMarkedAsAuthority,
  mayBeExactMatch,
  unusableError,
} from "./deno_errors.ts";
import type { Connect, Network, SendOptions, WireRequest, WireResponse } from "./exchange.ts";
import { FetchClient, proxyVariables, type Route } from "./fetch_client.ts";
import type { NodeRoute } from "./node_client.ts";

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

async function environmentProxy(url: URL): Promise<string | undefined> {
  const variables = proxyVariables();
  if (Object.keys(variables).length === 0) return undefined;
  const { proxyFor } = await import("./proxy.ts");
  return proxyFor(url, variables);
}

async function routeOf({ url, foreign }: WireRequest, network: Network): Promise<Route> {
  const proxy = network.proxy ?? await environmentProxy(url);
  const usesTls = url.protocol === "https:" || proxy?.startsWith("https:");
  // Reading the system's store is slow, and plain HTTP has no use for it.
  const trusted = usesTls ? await trustedCertificates(network) : [];
  return { trusted, identity: foreign ? undefined : network.identity, proxy };
}

async function viaNode(request: WireRequest, route: NodeRoute, { signal }: SendOptions): Promise<WireResponse> {
  const { sendByNode } = await import("./node_client.ts");
  signal.throwIfAborted();
  return await sendByNode(request, route, signal);
}

/** Throws unless `request` may go to its port, which the Fetch standard keeps for another protocol. */
function checkBlockedPort({ url, foreign }: WireRequest): void {
  const blocked = `port ${url.port} is one that HTTP clients block`;
  // The block exists so that a server cannot aim a client at, say, a mail port.
  if (foreign) throw unusableError(blocked);
  if (url.protocol !== "https:") return;
  throw unusableError(`${blocked}, and a certificate cannot be verified there. Serve it on another port`);
}

/** Which error to report when `fetch` has refused a certificate, and the try for an exact match has failed too. */
function moreTelling(refusal: unknown, second: unknown): unknown {
  const { kind } = classifyNetworkError(second);
  const isNoMatch = kind === "untrusted server" || kind === "unusable route";
  // A certificate from a trusted authority may be for another host, which no addition to the trusted ones would mend.
  return isNoMatch && !isMarkedAsAuthority(refusal) ? refusal : second;
}

/** The connections over one network. */
export class Connections {
  readonly #network: Network;
  readonly #fetchClient = new FetchClient();
  /** The origins that have been trusted by an exact match, which `fetch` would only refuse again. */
  readonly #matched = new Set<string>();

  constructor(network: Network) {
    this.#network = network;
  }

  readonly send: Connect = async (request, options) => {
    const response = await this.#exchange(request, options);
    const contentEncoding = response.headers.get("content-encoding");
    if (!contentEncoding) return response;
    const { decompressed } = await import("./decompress.ts");
    return { ...response, body: decompressed(response.body, contentEncoding) };
  };

  [Symbol.dispose](): void {
    this.#fetchClient.close();
  }

  async #exchange(request: WireRequest, options: SendOptions): Promise<WireResponse> {
    const { protocol, origin } = request.url;
    const route = await routeOf(request, this.#network);
    if (this.#network.skipVerify && protocol === "https:") {
      return await viaNode(request, { ...route, accepts: "any certificate" }, options);
    }
    const strict: NodeRoute = { ...route, accepts: "exact match" };
    if (this.#matched.has(origin)) return await viaNode(request, strict, options);
    try {
      return await this.#fetchClient.send(request, route, options);
    } catch (error) {
      // Both of these come before any byte of the request is sent, so a second way repeats nothing.
      if (isBlockedPort(error)) {
        checkBlockedPort(request);
        return await viaNode(request, strict, options);
      }
      if (!mayBeExactMatch(error)) throw error;
      const response = await viaNode(request, strict, options).catch((second) => {
        throw moreTelling(error, second);
      });
      this.#matched.add(origin);
      return response;
    }
  }
}
