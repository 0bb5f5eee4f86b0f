/**
 * All that the client reads from the wording of Deno's errors, which carry no code for these cases.
 * The unit test provokes each real error, so it fails when a new Deno words one differently.
 */
import { messageOf } from "../../base/error.ts";

/** What an error of `fetch` means. */
export interface NetworkFailure {
  kind:
    /** No authority that we trust vouches for the server's certificate. */
    | "untrusted server"
    /** The server's certificate has expired, is for another host, or is of a kind that cannot be verified. */
    | "unfit certificate"
    /** The request cannot be sent to that port or through that proxy. */
    | "unusable route"
    /** The server ended the TLS handshake, usually for a missing or unknown client certificate. */
    | "handshake refused"
    /** The peer sent something other than TLS, as a plain HTTP port does. */
    | "not TLS"
    | "other";
  /** False when the request certainly did not reach the API. */
  sent: boolean;
  /** Deno's own words, without the credentials or query of any URL. */
  message: string;
}

/** Deno says this of any failure before the connection is ready: of DNS, TCP, a proxy's tunnel or TLS. */
const NOT_CONNECTED = "client error (Connect)";

const INVALID_CERTIFICATE = "invalid peer certificate";

/** The faults of a certificate that no further authority would mend. */
const UNFIT = /expired|not valid (for|yet)|NotValid(ForName|Yet)|UnsupportedCertVersion/i;

/** The faults that `fetch` finds in a certificate even when that very certificate is trusted. */
const DESPITE_EXACT_MATCH = /CaUsedAsEndEntity|UnknownIssuer|BadSignature|not valid for name|NotValidForName/;

class UnusableRouteError extends Error {}

/** What `message` finds wrong with a certificate. The URL before that may hold any word. */
function reasonIn(message: string): string {
  return message.split(`${INVALID_CERTIFICATE}: `)[1] ?? "";
}

function causeOf(error: unknown): string {
  // The error itself says only "fetch failed".
  return messageOf(error instanceof Error && error.cause ? error.cause : error);
}

function kindOf(message: string): NetworkFailure["kind"] {
  if (message.includes(INVALID_CERTIFICATE)) {
    return UNFIT.test(reasonIn(message)) ? "unfit certificate" : "untrusted server";
  }
  if (/received fatal alert: \w*(Certificate|UnknownCA|Handshake)/.test(message)) return "handshake refused";
  if (message.includes("corrupt message")) return "not TLS";
  return "other";
}

/** The meaning of what `fetch`, or the body of its response, threw. */
export function classifyNetworkError(error: unknown): NetworkFailure {
  if (error instanceof UnusableRouteError) return { kind: "unusable route", message: error.message, sent: false };
  // Deno repeats the URL, whose query may hold an API key.
  const withoutQuery = causeOf(error).replace(/(https?:\/\/[^\s?]*)\?\S*/g, "$1");
  // A tunnel that fails is named with the proxy's password.
  const message = withoutQuery.replace(/(:\/\/)[^\s/]*@/g, "$1");
  const kind = kindOf(message);
  // Under TLS 1.3 a refusal arrives after the client thinks itself connected, but the server has read no request.
  if (kind === "handshake refused") return { kind, message, sent: false };
  return { kind, message, sent: !message.includes(NOT_CONNECTED) };
}

/** A failure to connect, worded as `fetch` words it, so that {@link classifyNetworkError} takes it as not sent. */
export function notConnectedError(reason: string): Error {
  return new Error(`${NOT_CONNECTED}: ${reason}`);
}

/** A refusal of the server's certificate, worded as `fetch` words it. */
export function untrustedError(reason: string): Error {
  return new Error(`${INVALID_CERTIFICATE}: ${reason}`);
}

/** The error of a request that is not sent, for a `reason` that a retry would meet again. */
export function unusableError(reason: string): Error {
  return new UnusableRouteError(reason);
}

/** Whether `fetch` refused the URL for its port, as the Fetch standard has it refuse 25 or 10080. */
export function isBlockedPort(error: unknown): boolean {
  return /^Fetch failed: Requests to port \d+ are blocked/.test(causeOf(error));
}

/** Whether `fetch` refused the server's certificate for a reason that leaves open whether it is a trusted one. */
export function mayBeExactMatch(error: unknown): boolean {
  return DESPITE_EXACT_MATCH.test(reasonIn(causeOf(error)));
}

/** Whether `fetch` refused the server's certificate as that of an authority, which it does before it asks who signed it. */
export function isMarkedAsAuthority(error: unknown): boolean {
  return reasonIn(causeOf(error)).includes("CaUsedAsEndEntity");
}

/** The part of a failure's `message` that is about the certificate. */
export function certificateFault(message: string): string {
  return `${INVALID_CERTIFICATE}: ${reasonIn(message)}`;
}
