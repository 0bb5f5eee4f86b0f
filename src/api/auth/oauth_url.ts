/** Finds the token endpoint. */
import { type JsonObject, own } from "../../base/json.ts";
import type { Server } from "../../model/http.ts";
import { CallError } from "../call.ts";
import { credential } from "./credentials.ts";

/** Where the API is: as the document has it, as configured, and for the call at hand. */
export interface Whereabouts {
  server?: Server;
  settings: JsonObject;
  baseUrl: string;
}

function expand(url: string, { server, settings }: Whereabouts): string {
  return url.replace(/\{([^}]+)\}/g, (whole, name: string) => {
    const variable = own(server?.variables, name);
    return credential(settings, variable?.setting) ?? variable?.default ?? whole;
  });
}

function basePath(url: URL): string {
  return url.pathname.replace(/\/+$/, "");
}

/** `url`, which the document puts on the origin of its own server, at the same place beside `server_url`. */
function moved(url: URL, where: Whereabouts): string {
  const home = URL.parse(expand(where.server?.url ?? "", where));
  const target = URL.parse(expand(credential(where.settings, "server_url") ?? "", where));
  if (!home || !target || home.origin !== url.origin) return url.href;
  const isBelow = url.pathname.startsWith(`${basePath(home)}/`);
  const path = isBelow ? basePath(target) + url.pathname.slice(basePath(home).length) : url.pathname;
  return target.origin + path + url.search;
}

/**
 * The addresses to try for the `configured` token URL, else the `documented` one. Documents write `/token` both for a
 * path below the server's and for one from the root, so such a URL gives both, in that order.
 */
export function tokenUrls(configured: string | undefined, documented: string, where: Whereabouts): string[] {
  const text = expand(configured?.trim() ?? documented, where);
  const absolute = URL.parse(text);
  if (absolute && /^https?:$/.test(absolute.protocol)) return [configured ? absolute.href : moved(absolute, where)];
  const base = URL.parse(`${where.baseUrl.replace(/\/+$/, "")}/`);
  const resolved = base && URL.parse(text, base);
  if (absolute || !text || !base || !resolved) {
    throw new CallError("Set token_url to the token endpoint's address, starting with https:// or http://.", {
      sent: false,
    });
  }
  if (!/^\/(?!\/)/.test(text) || text.startsWith(base.pathname)) return [resolved.href];
  return [new URL(`.${text}`, base).href, resolved.href];
}
