/** Chooses the server of a call. */
import { type JsonObject, own } from "../../base/json.ts";
import type { Server } from "../../model/http.ts";
import { CallError } from "../call.ts";

/**
 * The address that an operation's path is appended to: `server_url`, else the operation's `server`, which may be
 * relative to the `root` one, else that. Throws a `CallError` when this gives no HTTP address.
 */
export function baseUrl(settings: JsonObject, root: Server | undefined, server?: Server): string {
  const setting = (name: string | undefined): string | undefined => {
    const value = name && own(settings, name);
    return typeof value === "string" && value ? value : undefined;
  };
  const fill = (template: string, from: Server | undefined): string =>
    template.replace(/\{([^}]+)\}/g, (whole, name: string) => {
      const variable = own(from?.variables, name) ?? own(root?.variables, name);
      const value = setting(variable?.setting) ?? variable?.default;
      if (value !== undefined) return value;
      const remedy = variable?.setting ?? "server_url";
      throw new CallError(`The server's address has no value for ${whole}. Set ${remedy}.`, { sent: false });
    });
  const configured = setting("server_url");
  const address = configured ? fill(configured, root) : fill((server ?? root)?.url ?? "", server ?? root);
  const url = URL.parse(address) ?? (!configured && server && root ? URL.parse(address, fill(root.url, root)) : null);
  if (url && /^https?:$/.test(url.protocol) && !/[?#]/.test(url.href)) return url.href.replace(/\/+$/, "");
  throw new CallError("Set server_url to the API's address, starting with https:// or http://, without a query.", {
    sent: false,
  });
}
