/** One exchange with a token endpoint. */
import { messageOf } from "../../base/error.ts";
import { isJsonObject, type JsonObject } from "../../base/json.ts";
import { type ApiResponse, CallError, type CallOptions, succeeded } from "../call.ts";
import { redact } from "../log/redact.ts";
import { basicToken, headerValue } from "./credentials.ts";

/** The client's own transport. With `hideBody`, neither body is logged. */
export type Send = (
  url: string,
  request: { method: string; headers: Record<string, string>; body?: string },
  options: CallOptions & { hideBody?: boolean },
) => Promise<ApiResponse>;

/** What is asked of a token endpoint. */
export interface Grant {
  /** Each is tried when the one before it answers 404. */
  urls: string[];
  client: { id?: string; secret?: string; basic?: boolean };
  /** Fields without a value are left out. */
  form: [string, string | undefined][];
}

/** What a token endpoint gave. */
export interface Issued {
  access: string;
  refresh?: string;
  /** In milliseconds; infinite when the server does not say. */
  lifetime: number;
}

/** An answer that asking again would not change. */
export class Refusal extends CallError {}

/** How much of the server's message is shown. */
const EXCERPT = 500;

function escape(text: string): string {
  return encodeURIComponent(text.toWellFormed());
}

function bodyOf(reply: ApiResponse): JsonObject {
  try {
    const body = reply.body();
    return isJsonObject(body) ? body : {};
  } catch {
    // The reason would quote the body, which may hold a token.
    return {};
  }
}

/** Asks for a token. Throws a `CallError` without secrets, which never counts as sent: the API itself saw nothing. */
export async function requestToken(send: Send, { urls, client, form }: Grant, options: CallOptions): Promise<Issued> {
  const headers: Record<string, string> = {
    accept: "application/json",
    "content-type": "application/x-www-form-urlencoded",
  };
  const secrets = [...options.secrets];
  const fields = [...form];
  if (client.basic && client.id && client.secret) {
    const token = basicToken(escape(client.id), escape(client.secret));
    headers.authorization = `Basic ${token}`;
    secrets.push(token);
  } else fields.push(["client_id", client.id], ["client_secret", client.secret]);
  const body = fields.flatMap(([name, value]) => value ? `${escape(name)}=${escape(value)}` : []).join("&");
  const post = (url: string): Promise<ApiResponse> =>
    send(url, { method: "POST", headers, body }, { ...options, secrets, hideBody: true }).catch((error) => {
      throw new CallError(`Could not get an OAuth2 token: ${redact(messageOf(error), secrets)}`, { sent: false });
    });

  const tried = [urls[0]];
  let reply = await post(urls[0]);
  while (reply.status === 404 && tried.length < urls.length) {
    tried.push(urls[tried.length]);
    reply = await post(tried[tried.length - 1]);
  }
  const answer = bodyOf(reply);
  const text = (name: string): string | undefined => typeof answer[name] === "string" && answer[name] || undefined;
  const [access, refresh] = [text("access_token"), text("refresh_token")];
  if (succeeded(reply) && access) {
    const seconds = Number(answer.expires_in);
    const lifetime = seconds > 0 ? seconds * 1000 : Infinity;
    return { access: headerValue(access, "the token that the server issued"), refresh, lifetime };
  }
  const { status } = reply;
  const places = tried.map((url) => new URL(url)).map(({ origin, pathname }) => origin + pathname).join(" and ");
  const said = ["error", "error_description", "message", "detail"].flatMap((name) => text(name) ?? []).join(": ");
  const hidden = [...secrets, access ?? "", refresh ?? ""];
  const message = `Could not get an OAuth2 token: POST ${redact(places, hidden)} answered ${status}` +
    (succeeded(reply) ? " without an access_token in JSON" : "") +
    (said ? `: ${redact(said, hidden).slice(0, EXCERPT)}` : ".") +
    (status === 404 ? " Set token_url to the token endpoint's address." : "");
  const mayPass = status >= 500 || status === 408 || status === 429;
  throw new (mayPass ? CallError : Refusal)(message, { sent: false });
}
