/** Answers a challenge of Digest authentication (RFC 7616). Pure. It is loaded only by a call that uses it. */
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { own } from "../../base/json.ts";
import type { HookRequest } from "../../model/hooks.ts";
import type { Login } from "../basic_auth.ts";
import { escapeComponent } from "../url.ts";
import { type Challenge, parseChallenges } from "./challenge.ts";

/** The names of the algorithms in `node:crypto`. */
const HASHES: Record<string, string> = { "md5": "md5", "sha-256": "sha256", "sha-512-256": "sha512-256" };

/** The qualities of protection. `auth-int` covers the body too, and is used only where it is the one on offer. */
const QUALITIES = ["auth", "auth-int"];

const COUNT_DIGITS = 8;

/** A challenge that can be answered. Its texts have one character for each byte, as headers do. */
export interface DigestChallenge {
  realm: string;
  nonce: string;
  opaque?: string;
  /** As the server spells it. */
  algorithm?: string;
  hash: string;
  /** The algorithm ends in `-sess`. */
  isSession: boolean;
  /** Absent for a server of RFC 2069. */
  qop?: string;
  userhash: boolean;
  /** The last answer was right, but its nonce was too old. */
  stale: boolean;
}

/** What makes one answer differ from the next. */
export interface NonceUse {
  /** How many requests have used the nonce, with this one. */
  count: number;
  cnonce: string;
}

function answerable({ scheme, parameters }: Challenge): DigestChallenge | undefined {
  const nonce = parameters.get("nonce");
  if (scheme !== "digest" || !nonce) return undefined;
  const algorithm = parameters.get("algorithm");
  const name = algorithm?.toLowerCase() ?? "md5";
  const hash = own(HASHES, name.replace(/-sess$/, ""));
  if (!hash) return undefined;
  const offered = parameters.get("qop")?.toLowerCase().match(/[^\s,]+/g);
  const qop = QUALITIES.find((quality) => offered?.includes(quality));
  if (offered && !qop) return undefined;
  const isTrue = (parameter: string): boolean => parameters.get(parameter)?.toLowerCase() === "true";
  return {
    realm: parameters.get("realm") ?? "",
    nonce,
    opaque: parameters.get("opaque"),
    algorithm,
    hash,
    isSession: name.endsWith("-sess"),
    qop,
    userhash: isTrue("userhash"),
    stale: isTrue("stale"),
  };
}

/** The first challenge in a `WWW-Authenticate` header that can be answered, which is the one that the server prefers. */
export function digestChallengeIn(header: string): DigestChallenge | undefined {
  return parseChallenges(header).map(answerable).find(Boolean);
}

/** One character for each byte of `data`, which is in UTF-8 if it is text. */
function asBytes(data: string | Uint8Array): string {
  return Buffer.from(data).toString("latin1");
}

function hashOf({ hash }: DigestChallenge, ...parts: string[]): string {
  return createHash(hash).update(Buffer.from(parts.join(":"), "latin1")).digest("hex");
}

function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}

function userParameters(challenge: DigestChallenge, username: string): string[] {
  if (challenge.userhash) {
    return [`username=${quoted(hashOf(challenge, asBytes(username), challenge.realm))}`, "userhash=true"];
  }
  if (/^[ -~]*$/.test(username)) return [`username=${quoted(username)}`];
  // RFC 8187 escapes four characters that a URL does not.
  const escaped = escapeComponent(username).replace(
    /['()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16)}`,
  );
  return [`username*=UTF-8''${escaped}`];
}

/** The value of the `Authorization` header with which `request` answers `challenge`. */
export function digestAuthorization(
  challenge: DigestChallenge,
  { username, password }: Login,
  { method, url, body = "" }: Omit<HookRequest, "headers">,
  { count, cnonce }: NonceUse,
): string {
  const { realm, nonce, opaque, algorithm, qop, isSession } = challenge;
  const hash = (...parts: string[]): string => hashOf(challenge, ...parts);
  const uri = url.pathname + url.search;
  const nc = count.toString(16).padStart(COUNT_DIGITS, "0");
  const ofLogin = hash(asBytes(username), realm, asBytes(password));
  const key = isSession ? hash(ofLogin, nonce, cnonce) : ofLogin;
  const ofRequest = qop === "auth-int" ? hash(method, uri, hash(asBytes(body))) : hash(method, uri);
  const response = qop ? hash(key, nonce, nc, cnonce, qop, ofRequest) : hash(key, nonce, ofRequest);

  const parameters = userParameters(challenge, username);
  parameters.push(`realm=${quoted(realm)}`, `uri=${quoted(uri)}`, `nonce=${quoted(nonce)}`);
  if (algorithm) parameters.push(`algorithm=${algorithm}`);
  if (qop) parameters.push(`qop=${qop}`, `nc=${nc}`);
  if (qop || isSession) parameters.push(`cnonce=${quoted(cnonce)}`);
  parameters.push(`response=${quoted(response)}`);
  if (opaque !== undefined) parameters.push(`opaque=${quoted(opaque)}`);
  return `Digest ${parameters.join(", ")}`;
}
