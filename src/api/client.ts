/** The HTTP client of one configured provider. */
import { messageOf } from "../model/diagnostic.ts";
import type { Api, Operation } from "../model/http.ts";
import { type JsonObject, own, tryParseJson } from "../model/json.ts";
import type { Log } from "../model/provider.ts";
import { authenticate, type Lookup } from "./auth.ts";
import { CallError, type CallOptions, type Input, type Reply } from "./call.ts";
import { redact } from "./redact.ts";
import { draftRequest } from "./request.ts";

/** How much of an error response is shown. */
const EXCERPT = 2000;

/** Makes calls. */
export interface Client {
  /** Resolves for a response of any status. Throws a `CallError` when there is none. */
  call(operation: Operation, input: Input, options: CallOptions): Promise<Reply>;
}

/** What a client is made from. */
export interface ClientOptions {
  api: Api;
  /** The provider's attributes, with the environment's values filled in. */
  settings: JsonObject;
  userAgent: string;
  log: Log;
}

function baseUrl({ server }: Api, setting: Lookup): string {
  const url = (setting("server_url") ?? server?.url ?? "").replace(/\{([^}]+)\}/g, (whole, name: string) => {
    const variable = own(server?.variables, name);
    return (variable && setting(variable.setting)) ?? variable?.default ?? whole;
  });
  if (/^https?:$/.test(URL.parse(url)?.protocol ?? "")) return url.replace(/\/+$/, "");
  throw new CallError("Set server_url to the API's address, starting with https:// or http://.", { sent: false });
}

/** A client. Nothing is checked or sent until the first call. */
export function createClient({ api, settings, userAgent, log }: ClientOptions): Client {
  const setting: Lookup = (name) => {
    const value = own(settings, name);
    return typeof value === "string" && value ? value : undefined;
  };
  return {
    async call(operation: Operation, input: Input, { signal, secrets }: CallOptions): Promise<Reply> {
      const fixed = operation.parameters.flatMap((parameter) => {
        const value = parameter.setting === undefined ? null : own(settings, parameter.setting) ?? null;
        return value === null ? [] : [{ ...parameter, value }];
      });
      const draft = draftRequest(operation, { ...input, parameters: [...input.parameters, ...fixed] });
      const hidden = [...secrets, ...authenticate(draft, operation.security, api.schemes, setting)];
      const label = redact(`${operation.method} ${draft.path}`, hidden);
      const url = baseUrl(api, setting) + draft.path + (draft.query.length ? `?${draft.query.join("&")}` : "");
      const headers: Record<string, string> = { "user-agent": userAgent, ...draft.headers };
      if (draft.cookies.length) headers.cookie = draft.cookies.join("; ");
      let response: Response;
      let text: string;
      try {
        response = await fetch(url, {
          method: operation.method,
          headers,
          body: draft.body,
          signal,
          redirect: "manual",
        });
        text = await response.text();
      } catch (cause) {
        const reason = signal.aborted ? "it was interrupted" : redact(messageOf(cause), hidden);
        throw new CallError(`${label} got no answer: ${reason}.`, { sent: true, cause });
      }
      const { status } = response;
      log("debug", `${label}: ${status}`);
      const describe = (): string => `${label} answered ${status}: ${redact(text, hidden).slice(0, EXCERPT)}`;
      return {
        status,
        headers: response.headers,
        describe,
        body() {
          if (!text.trim()) return undefined;
          const json = tryParseJson(text);
          if (json !== undefined) return json;
          throw new CallError(`The response is not JSON. ${describe()}`, { sent: true });
        },
      };
    },
  };
}
