/** A user name and a password, as Basic auth and URLs carry them. */
import { CallError } from "./call.ts";
import { isShort } from "./log/search.ts";
import { decodeEntry } from "./url.ts";
import type { WireRequest } from "./wire.ts";

/** Too long, or too mixed, for the name of a person or a role. An email address is neither. */
const KEY_LIKE = /^(?:[^@]{20,}|(?=.*\d)[^@]{10,})$/;

/** A user name and its password. Either may be "". */
export interface Login {
  username: string;
  password: string;
}

/** What follows `Basic ` in an Authorization header. */
export function basicToken(username: string, password: string): string {
  return new TextEncoder().encode(`${username}:${password}`).toBase64();
}

/** The Authorization header for `login`. Throws a `CallError` that names only `source`, where the user name is set. */
export function basicAuthorization({ username, password }: Login, source: string): string {
  if (!username.includes(":")) return `Basic ${basicToken(username, password)}`;
  throw new CallError(
    `Nothing was sent: ${source} holds a colon. Basic authentication cannot carry one in a user name, since the ` +
      "server takes all that follows it for the password. If that is meant, move that part to the password.",
    { sent: false },
  );
}

/** Many APIs take their key as the user name, with no password or a stand-in such as `x` or `api_token`. */
function isNameTheCredential(username: string, password: string): boolean {
  return isShort(password) || KEY_LIKE.test(username);
}

/** What must not be shown of a pair. Either part may be "". */
export function basicSecrets(username: string, password: string): string[] {
  if (username === "" && password === "") return [];
  const secrets = [password, basicToken(username, password)];
  if (isNameTheCredential(username, password)) secrets.push(username);
  return secrets.filter(Boolean);
}

/** Unlike `decodeURIComponent`, it does not throw for a stray `%`. */
function unescapeUserInfo(text: string): string {
  return decodeEntry(`=${text.replace(/[+&]/g, encodeURIComponent)}`).value;
}

/** The `user:password@` in `url`, if it has one. */
export function loginInUrl({ username, password }: URL): Login | undefined {
  if (username === "" && password === "") return undefined;
  return { username: unescapeUserInfo(username), password: unescapeUserInfo(password) };
}

/**
 * `request` with the `user:password@` of its URL as its Authorization header, unless it has that header. Left in the
 * URL, it would be sent as a second one. Throws a `CallError`.
 */
export function withoutUserInfo(request: WireRequest): WireRequest {
  const login = loginInUrl(request.url);
  if (!login) return request;
  const url = new URL(request.url);
  url.username = "";
  url.password = "";
  const authorization = request.headers.authorization ??
    basicAuthorization(login, `the user name in the URL of ${url.host}`);
  return { ...request, url, headers: { ...request.headers, authorization } };
}

/** What must not be shown of the `user:password@` in `url`, which need not be valid. */
export function secretsInUrl(url: string): string[] {
  const [, username = "", password = ""] = /^\s*\w+:\/\/([^:/]*)(?::([^/]*))?@/.exec(url) ?? [];
  return basicSecrets(unescapeUserInfo(username), unescapeUserInfo(password));
}
