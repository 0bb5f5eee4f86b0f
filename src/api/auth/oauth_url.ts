/** Finds the token endpoint. */
import { type JsonObject, own } from "../../base/json.ts";
import type { Server } from "../../model/http.ts";
import { CallError } from "../call.ts";
import { isHttp, PLACEHOLDER, trimSlashes } from "../url.ts";
import { credential } from "./credentials.ts";

/** Where the API is: as the document has it, as configured, and for the call at hand. */
export interface ServerContext {
  server?: Server;
  settings: JsonObject;
  baseUrl: string;
}

/** Fills in server variables. Unlike in the API's own URL, one without a value stays as it is written. */
function fillVariables(url: string, { server, settings }: ServerContext): string {
  return url.replace(PLACEHOLDER, (placeholder, name: string) => {
    const variable = own(server?.variables, name);
    return credential(settings, variable?.setting) ?? variable?.default ?? placeholder;
  });
}

/**
 * A documented token URL on the origin of the document's server moves with `server_url`. Otherwise the credentials
 * for a private installation would go to the vendor's own host.
 */
function followServerUrl(url: URL, context: ServerContext): string {
  const documented = URL.parse(fillVariables(context.server?.url ?? "", context));
  const configured = URL.parse(fillVariables(credential(context.settings, "server_url") ?? "", context));
  if (!documented || !configured) return url.href;
  // An identity provider on a host of its own stays where it is.
  if (documented.origin !== url.origin) return url.href;
  const documentedPath = trimSlashes(documented.pathname);
  const isBelowServer = url.pathname.startsWith(`${documentedPath}/`);
  if (!isBelowServer) return configured.origin + url.pathname + url.search;
  const rest = url.pathname.slice(documentedPath.length);
  return configured.origin + trimSlashes(configured.pathname) + rest + url.search;
}

function unusableUrl(): CallError {
  const message = "Set token_url to the token endpoint's address, starting with https:// or http://.";
  return new CallError(message, { sent: false });
}

function resolveRelative(reference: string, baseUrl: string): string[] {
  const base = URL.parse(`${trimSlashes(baseUrl)}/`);
  if (!reference || !base) throw unusableUrl();
  const resolved = URL.parse(reference, base);
  if (!resolved) throw unusableUrl();
  const startsAtRoot = reference.startsWith("/") && !reference.startsWith("//");
  if (!startsAtRoot) return [resolved.href];
  // It already holds the server's path.
  if (reference.startsWith(base.pathname)) return [resolved.href];
  // Documents write `/token` both for a path below the server's and for one from the root.
  const belowServer = new URL(`.${reference}`, base);
  return [belowServer.href, resolved.href];
}

/**
 * The URLs to try in turn for the `configured` token URL, else the `documented` one. Throws a `CallError`.
 *
 * @example
 * tokenUrls(undefined, "/token", { settings: {}, baseUrl: "https://a.test/v1" })
 * // ["https://a.test/v1/token", "https://a.test/token"]
 */
export function tokenUrls(configured: string | undefined, documented: string, context: ServerContext): string[] {
  const text = fillVariables(configured?.trim() ?? documented, context);
  const absolute = URL.parse(text);
  if (!absolute) return resolveRelative(text, context.baseUrl);
  if (!isHttp(absolute)) throw unusableUrl();
  return [configured ? absolute.href : followServerUrl(absolute, context)];
}
