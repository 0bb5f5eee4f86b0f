/** Asks a token endpoint for one token (RFC 6749). */
import { messageOf } from "../../base/error.ts";
import { isJsonObject, type JsonObject } from "../../base/json.ts";
import type { Flow } from "../../model/security.ts";
import { type ApiResponse, CallError, type CallOptions, isServerError, succeeded } from "../call.ts";
import { redact } from "../log/redact.ts";
import { encodeEntry } from "../url.ts";
import { headerValue } from "./credentials.ts";
import {
  CLIENT_WAYS,
  clientToken,
  type ClientWay,
  clientWays,
  type OAuthClient,
  refusesClient,
} from "./oauth_client.ts";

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
  type: Flow["grant"];
  /** Each is tried when the one before it gives 404. */
  urls: string[];
  client: OAuthClient;
  /** The way in which the server is known to accept the client. */
  way?: ClientWay;
  form: Form;
}

/** What a token endpoint gave. */
export interface Issued {
  access: string;
  refresh?: string;
  /** Infinite when the server does not say. */
  lifetimeMs: number;
  way: ClientWay;
}

/** What a token endpoint answered when the client proved itself in one way. */
interface Answer {
  way: ClientWay;
  response: ApiResponse;
  /** The URLs that were asked, of which the last gave `response`. */
  urls: string[];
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

/** The headers and body of `grant`. */
function encodeGrant({ type, client, form }: Grant, way: ClientWay): Omit<TokenRequest, "url"> {
  const headers: Record<string, string> = {
    accept: "application/json",
    "content-type": "application/x-www-form-urlencoded",
  };
  const fields: Form = [["grant_type", type], ...form];
  const token = clientToken(client, way);
  if (token) headers.authorization = `Basic ${token}`;
  else fields.push(["client_id", client.id], ["client_secret", client.secret]);
  const body = fields.flatMap(([name, value]) => value ? encodeEntry(name, value) : []).join("&");
  return { headers, body };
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

/** The status of a response that holds no token, and the server's message. */
function describeRefusal(response: ApiResponse, secrets: string[]): string {
  const body = bodyOf(response);
  const tokens = ["access_token", "refresh_token"].flatMap((key) => textIn(body, key) ?? []);
  const status = succeeded(response) ? `${response.status} without an access_token in JSON` : `${response.status}`;
  const serverMessage = MESSAGE_KEYS.flatMap((key) => textIn(body, key) ?? []).join(": ");
  if (!serverMessage) return `${status}.`;
  return `${status}: ${redact(serverMessage, [...secrets, ...tokens], { limit: LONGEST_EXCERPT })}`;
}

/** The error for `answers`, none of which holds a token. Any of them may be the one that tells why. */
function noTokenError(answers: Answer[], secrets: string[]): CallError {
  const [first, ...others] = answers;
  const urls = redact(first.urls.map(withoutQuery).join(" and "), secrets);
  let message = `${FAILED}: POST ${urls} answered ${describeRefusal(first.response, secrets)}`;
  for (const { way, response } of others) {
    message += `\nWith the client's id and secret ${CLIENT_WAYS[way]}, it answered ${
      describeRefusal(response, secrets)
    }`;
  }
  const { status } = answers[answers.length - 1].response;
  if (status === 404) message += " Set token_url to the token endpoint's address.";
  if (isTransient(status)) return new CallError(message, { sent: false });
  return new Refusal(message, { sent: false });
}

/** Posts `grant` to each of its URLs in turn, until one is found. */
async function post(send: SendTokenRequest, grant: Grant, way: ClientWay, options: CallOptions): Promise<Answer> {
  const urls: string[] = [];
  const postTo = async (url: string): Promise<ApiResponse> => {
    urls.push(url);
    try {
      return await send({ url, ...encodeGrant(grant, way) }, options);
    } catch (error) {
      throw tokenError(redact(messageOf(error), options.secrets));
    }
  };

  const [firstUrl, ...otherUrls] = grant.urls;
  let response = await postTo(firstUrl);
  for (const url of otherUrls) {
    if (response.status !== 404) break;
    response = await postTo(url);
  }
  return { way, response, urls };
}

function issuedIn({ way, response }: Answer): Issued | undefined {
  const body = bodyOf(response);
  const token = textIn(body, "access_token");
  if (!succeeded(response) || !token) return undefined;
  const access = headerValue(token, "the token that the server issued");
  return { access, refresh: textIn(body, "refresh_token"), lifetimeMs: lifetimeOf(body), way };
}

function isClientRefused({ response }: Answer, { type }: Grant): boolean {
  const code = textIn(bodyOf(response), "error");
  const challenge = response.headers.get("www-authenticate") ?? undefined;
  return refusesClient({ status: response.status, code, challenge }, type);
}

/** Asks for a token. Throws a `CallError` without secrets, which never counts as sent. */
export async function requestToken(send: SendTokenRequest, grant: Grant, options: CallOptions): Promise<Issued> {
  const ways = grant.way ? [grant.way] : clientWays(grant.client);
  const secrets = [...options.secrets, ...ways.flatMap((way) => clientToken(grant.client, way) ?? [])];
  const answers: Answer[] = [];
  for (const way of ways) {
    // The endpoint that refused the client is known to be there.
    const urls = answers.at(-1)?.urls.slice(-1) ?? grant.urls;
    const answer = await post(send, { ...grant, urls }, way, { ...options, secrets });
    const issued = issuedIn(answer);
    if (issued) return issued;
    answers.push(answer);
    if (!isClientRefused(answer, grant)) break;
  }
  throw noTokenError(answers, secrets);
}
