/** A user name and a password, as Basic auth and URLs carry them. */
import { isShort } from "./log/search.ts";
import { decodeEntry } from "./url.ts";

/** Too long, or too mixed, for the name of a person or a role. An email address is neither. */
const KEY_LIKE = /^(?:[^@]{20,}|(?=.*\d)[^@]{10,})$/;

/** What follows `Basic ` in an Authorization header. */
export function basicToken(username: string, password: string): string {
  return new TextEncoder().encode(`${username}:${password}`).toBase64();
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

/** What must not be shown of the `user:password@` in `url`, which need not be valid. */
export function secretsInUrl(url: string): string[] {
  const [, username = "", password = ""] = /^\s*\w+:\/\/([^:/]*)(?::([^/]*))?@/.exec(url) ?? [];
  return basicSecrets(unescapeUserInfo(username), unescapeUserInfo(password));
}
