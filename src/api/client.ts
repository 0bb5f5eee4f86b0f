/** The HTTP client of one configured provider. */
import { parseDuration } from "../model/duration.ts";
import type { Api, Operation } from "../model/http.ts";
import { type JsonObject, own, tryParseJson } from "../model/json.ts";
import type { Log } from "../model/provider.ts";
import { authenticate, type Lookup } from "./auth.ts";
import { CallError, type CallOptions, type Input, type Reply } from "./call.ts";
import { exchange } from "./exchange.ts";
import { parseFragment } from "./fragment.ts";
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

function requestTimeout(setting: Lookup): number {
  const timeout = parseDuration(setting("request_timeout") ?? "5m");
  if (timeout === undefined) {
    throw new Error('request_timeout must be a duration above zero, such as "30s" or "1m30s".');
  }
  return timeout;
}

/** Whether `text` is a web page, as a sign-in form or a proxy gives in place of the API's answer. */
function isPage(text: string, headers: Headers): boolean {
  return /^\s*<(!doctype html|html)/i.test(text) ||
    /html/.test(headers.get("content-type") ?? "") && /^\s*</.test(text);
}

/** A client. Throws for a bad `request_timeout`; nothing else is checked or sent until the first call. */
export function createClient({ api, settings, userAgent, log }: ClientOptions): Client {
  const setting: Lookup = (name) => {
    const value = own(settings, name);
    return typeof value === "string" && value ? value : undefined;
  };
  const timeout = requestTimeout(setting);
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
      const request = { method: operation.method, headers, body: draft.body };
      const { response, text, fault, sent } = await exchange(url, request, signal, timeout);
      // The text of a network error repeats the URL, whose query may hold anything.
      const reason = fault === undefined ? undefined : redact(fault.replaceAll(url, url.split("?")[0]), hidden);
      if (!response) throw new CallError(`${label} ${sent ? "got no answer" : "was not sent"}: ${reason}.`, { sent });
      const { status } = response;
      log("debug", `${label}: ${status}`);
      // A secret that is cut in two would not be recognised, so no part of such a body is shown.
      const describe = (): string =>
        reason === undefined
          ? `${label} answered ${status}: ${redact(text, hidden).slice(0, EXCERPT)}`
          : `${label} answered ${status}, but the body was cut off: ${reason}.`;
      if (status === 200 && !operation.accept?.includes("html") && isPage(text, response.headers)) {
        throw new CallError(`The response is not JSON but an HTML page. ${describe()}`, { sent: true });
      }
      return {
        status,
        url,
        headers: response.headers,
        fragment: reason === undefined ? undefined : parseFragment(text),
        describe,
        body() {
          if (reason !== undefined) throw new CallError(describe(), { sent: true });
          if (!text.trim()) return undefined;
          const json = tryParseJson(text);
          if (json !== undefined) return json;
          throw new CallError(`The response is not JSON. ${describe()}`, { sent: true });
        },
      };
    },
  };
}
