/**
 * All that the client reads from the wording of Deno's errors, which carry no code for these cases.
 * The unit test provokes each real error, so it fails when a new Deno words one differently.
 */
import { messageOf } from "../base/error.ts";

/** What an error of `fetch` means. */
export interface NetworkFailure {
  kind:
    /** No authority that we trust vouches for the server's certificate. */
    | "untrusted server"
    /** The server ended the TLS handshake, usually for a missing or unknown client certificate. */
    | "handshake refused"
    /** The peer sent something other than TLS, as a plain HTTP port does. */
    | "not TLS"
    | "other";
  /** False when the request certainly did not reach the API. */
  sent: boolean;
  /** Deno's own words, without the query of any URL. */
  message: string;
}

/** Deno says this of any failure before the connection is ready: of DNS, TCP, a proxy's tunnel or TLS. */
const NOT_CONNECTED = "client error (Connect)";

function kindOf(message: string): NetworkFailure["kind"] {
  if (message.includes("invalid peer certificate")) return "untrusted server";
  if (/received fatal alert: \w*(Certificate|UnknownCA|Handshake)/.test(message)) return "handshake refused";
  if (message.includes("corrupt message")) return "not TLS";
  return "other";
}

/** The meaning of what `fetch`, or the body of its response, threw. */
export function classifyNetworkError(error: unknown): NetworkFailure {
  // The error itself says only "fetch failed".
  const cause = error instanceof Error && error.cause ? error.cause : error;
  // Deno repeats the URL, whose query may hold an API key.
  const message = messageOf(cause).replace(/(https?:\/\/[^\s?]*)\?\S*/g, "$1");
  const kind = kindOf(message);
  // Under TLS 1.3 a refusal arrives after the client thinks itself connected, but the server has read no request.
  if (kind === "handshake refused") return { kind, message, sent: false };
  return { kind, message, sent: !message.includes(NOT_CONNECTED) };
}

/** A failure to connect, worded as `fetch` words it, so that {@link classifyNetworkError} takes it as not sent. */
export function notConnectedError(reason: string): Error {
  return new Error(`${NOT_CONNECTED}: ${reason}`);
}
