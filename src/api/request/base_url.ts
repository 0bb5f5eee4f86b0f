/** Chooses the server of a call. */
import { type JsonObject, own } from "../../base/json.ts";
import type { Server } from "../../model/http.ts";
import { CallError } from "../call.ts";
import { isHttp, PLACEHOLDER, trimSlashes } from "../url.ts";

function textSetting(settings: JsonObject, name: string | undefined): string | undefined {
  if (!name) return undefined;
  const value = own(settings, name);
  return typeof value === "string" && value !== "" ? value : undefined;
}

function fillVariables(template: string, variables: Server["variables"], settings: JsonObject): string {
  return template.replace(PLACEHOLDER, (placeholder, name: string) => {
    const variable = own(variables, name);
    const value = textSetting(settings, variable?.setting) ?? variable?.default;
    if (value !== undefined) return value;
    const setting = variable?.setting ?? "server_url";
    throw new CallError(`The server's address has no value for ${placeholder}. Set ${setting}.`, { sent: false });
  });
}

function chooseUrl(settings: JsonObject, root: Server | undefined, server: Server | undefined): URL | null {
  const fillRoot = (template: string): string => fillVariables(template, root?.variables, settings);
  const configured = textSetting(settings, "server_url");
  if (configured) return URL.parse(fillRoot(configured));
  if (!server) return URL.parse(fillRoot(root?.url ?? ""));

  const text = fillVariables(server.url ?? "", { ...root?.variables, ...server.variables }, settings);
  const absolute = URL.parse(text);
  if (absolute || !root) return absolute;
  return URL.parse(text, fillRoot(root.url));
}

/**
 * The URL that an operation's path is appended to: `server_url`, else the operation's `server`, which may be
 * relative to the `root` one, else that. Throws a `CallError` when this gives no HTTP URL.
 */
export function baseUrl(settings: JsonObject, root: Server | undefined, server?: Server): string {
  const url = chooseUrl(settings, root, server);
  // A path that is appended after `?` or `#` would be no path.
  if (url && isHttp(url) && !/[?#]/.test(url.href)) return trimSlashes(url.href);
  const message = "Set server_url to the API's address, starting with https:// or http://, without a query.";
  throw new CallError(message, { sent: false });
}

/** Whether `url` has the origin of `server_url`, else of the `root` server. */
export function isAtServer(url: URL, settings: JsonObject, root: Server | undefined): boolean {
  return chooseUrl(settings, root, undefined)?.origin === url.origin;
}
