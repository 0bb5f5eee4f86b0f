/** One request to a token endpoint (RFC 6749). */
import { messageOf } from "../../base/error.ts";
import { isJsonObject, type JsonObject } from "../../base/json.ts";
import { basicToken } from "../basic_auth.ts";
import { type ApiResponse, CallError, type CallOptions, isServerError, succeeded } from "../call.ts";
import { redact } from "../log/redact.ts";
import { encodeEntry, escapeComponent } from "../url.ts";
import { headerValue } from "./credentials.ts";

/** A POST to a token endpoint. */
export interface TokenRequest {
  url: string;
  /** By lower-case name. */
  headers: Record<string, string>;
  body: string;
}

/** Sends through the client's own transport, and logs neither body. */
export type SendTokenRequest = (request: TokenRequest, options: CallOptions) => Promise<ApiResponse>;

/** The fields of a form. Those without a value are left out. */
export type Form = [name: string, value: string | undefined][];

/** What is asked of a token endpoint. */
export interface Grant {
  /** Each is tried when the one before it gives 404. */
  urls: string[];
  /** With `basic`, the id and secret go in the Authorization header rather than in the form. */
  client: { id?: string; secret?: string; basic?: boolean };
  form: Form;
}

/** What a token endpoint gave. */
export interface Issued {
  access: string;
  refresh?: string;
  /** Infinite when the server does not say. */
  lifetimeMs: number;
}

/** A failure that asking again would not change. */
export class Refusal extends CallError {}

const FAILED = "Could not get an OAuth2 token";

/** How many characters of the server's message are shown. */
const LONGEST_EXCERPT = 500;

/** The members of an error's body that are shown: the standard's two, and those that frameworks use instead. */
const MESSAGE_KEYS = ["error", "error_description", "message", "detail"];

/** The error of a call that got no token. It never counts as sent, since the API itself saw nothing. */
export function tokenError(reason: string): CallError {
  return new CallError(`${FAILED}: ${reason}`, { sent: false });
}

/** The headers and body of `grant`, and the secrets that encoding it has made. */
function encodeGrant({ client, form }: Grant): Omit<TokenRequest, "url"> & { secrets: string[] } {
  const headers: Record<string, string> = {
    accept: "application/json",
    "content-type": "application/x-www-form-urlencoded",
  };
  const fields = [...form];
  const secrets: string[] = [];
  if (client.basic && client.id && client.secret) {
    // Unlike plain Basic auth, OAuth2 escapes both parts first.
    const token = basicToken(escapeComponent(client.id), escapeComponent(client.secret));
    headers.authorization = `Basic ${token}`;
    secrets.push(token);
  } else {
    fields.push(["client_id", client.id], ["client_secret", client.secret]);
  }
  const body = fields.flatMap(([name, value]) => value ? encodeEntry(name, value) : []).join("&");
  return { headers, body, secrets };
}

function bodyOf(response: ApiResponse): JsonObject {
  try {
    const body = response.body();
    return isJsonObject(body) ? body : {};
  } catch {
    // The reason would quote the body, which may hold a token.
    return {};
  }
}

function textIn(body: JsonObject, key: string): string | undefined {
  const value = body[key];
  return typeof value === "string" && value !== "" ? value : undefined;
}

function lifetimeOf(body: JsonObject): number {
  // Some servers give the number as a string.
  const seconds = Number(body.expires_in);
  return seconds > 0 ? seconds * 1000 : Infinity;
}

/** A server's failure, Request Timeout and Too Many Requests say nothing of the credentials. */
function isTransient(status: number): boolean {
  return isServerError(status) || status === 408 || status === 429;
}

function withoutQuery(url: string): string {
  const { origin, pathname } = new URL(url);
  return origin + pathname;
}

/** The error for a response that holds no token. `tried` are the URLs that were asked. */
function noTokenError(response: ApiResponse, tried: string[], secrets: string[]): CallError {
  const { status } = response;
  const body = bodyOf(response);
  const urls = tried.map(withoutQuery).join(" and ");
  const serverMessage = MESSAGE_KEYS.flatMap((key) => textIn(body, key) ?? []).join(": ");
  let message = `${FAILED}: POST ${redact(urls, secrets)} answered ${status}`;
  if (succeeded(response)) message += " without an access_token in JSON";
  message += serverMessage ? `: ${redact(serverMessage, secrets, { limit: LONGEST_EXCERPT })}` : ".";
  if (status === 404) message += " Set token_url to the token endpoint's address.";
  if (isTransient(status)) return new CallError(message, { sent: false });
  return new Refusal(message, { sent: false });
}

/** Asks for a token. Throws a `CallError` without secrets, which never counts as sent. */
export async function requestToken(send: SendTokenRequest, grant: Grant, options: CallOptions): Promise<Issued> {
  const encoded = encodeGrant(grant);
  const secrets = [...options.secrets, ...encoded.secrets];
  const tried: string[] = [];
  const post = async (url: string): Promise<ApiResponse> => {
    tried.push(url);
    try {
      return await send({ url, headers: encoded.headers, body: encoded.body }, { ...options, secrets });
    } catch (error) {
      throw tokenError(redact(messageOf(error), secrets));
    }
  };

  const [firstUrl, ...otherUrls] = grant.urls;
  let response = await post(firstUrl);
  for (const url of otherUrls) {
    if (response.status !== 404) break;
    response = await post(url);
  }
  const body = bodyOf(response);
  const access = textIn(body, "access_token");
  const refresh = textIn(body, "refresh_token");
  if (!succeeded(response) || !access) throw noTokenError(response, tried, [...secrets, access ?? "", refresh ?? ""]);
  return { access: headerValue(access, "the token that the server issued"), refresh, lifetimeMs: lifetimeOf(body) };
}
