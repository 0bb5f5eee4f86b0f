/** How a client proves itself to a token endpoint (RFC 6749, 2.3.1), which OpenAPI has no way to say. Pure. */
import type { Flow } from "../../model/security.ts";
import { basicToken } from "../basic_auth.ts";
import { escapeComponent } from "../url.ts";

/** An OAuth2 client. */
export interface OAuthClient {
  id?: string;
  secret?: string;
  /** What the document says. */
  authentication?: Flow["authentication"];
}

/** Where a client's id and secret go. */
export type ClientWay = "form" | "basic" | "unescaped basic";

/** Each way, as an error names it. */
export const CLIENT_WAYS: Record<ClientWay, string> = {
  form: "in the form",
  basic: "in a Basic header",
  "unescaped basic": "unescaped in a Basic header",
};

/** What a token endpoint refused with. */
export interface TokenRefusal {
  status: number;
  /** The `error` of its body. */
  code?: string;
  /** Its `WWW-Authenticate` header. */
  challenge?: string;
}

/** The codes of RFC 6749, 5.2, that servers give for a client which they could not identify. */
const CLIENT_CODES = ["invalid_client", "unauthorized_client"];

/** The codes of a server that has accepted the client, and objects to the rest. */
const GRANT_CODES = ["invalid_grant", "invalid_scope", "unsupported_grant_type"];

const REFUSING_STATUSES = [400, 401, 403];

/** What follows `Basic ` for `client`; `undefined` when its id and secret go in the form. */
export function clientToken({ id = "", secret = "" }: OAuthClient, way: ClientWay): string | undefined {
  if (way === "form") return undefined;
  if (way === "unescaped basic") return basicToken(id, secret);
  // Unlike plain Basic auth, OAuth2 escapes both parts first.
  return basicToken(escapeComponent(id), escapeComponent(secret));
}

/** The ways to try for `client`, in order. There is at least one. */
export function clientWays(client: OAuthClient): ClientWay[] {
  const { id, secret, authentication } = client;
  if (!id || !secret || authentication === "form") return ["form"];
  const ways: ClientWay[] = authentication === "basic" ? ["basic"] : ["form", "basic"];
  // Many servers read the header as plain Basic auth, and so never undo the escapes.
  const hasEscapes = clientToken(client, "basic") !== clientToken(client, "unescaped basic");
  if (hasEscapes && !id.includes(":")) ways.push("unescaped basic");
  return ways;
}

/** Whether the same grant may succeed when the client proves itself in another way. */
export function refusesClient({ status, code = "", challenge = "" }: TokenRefusal, grantType: Flow["grant"]): boolean {
  if (CLIENT_CODES.includes(code)) return true;
  if (GRANT_CODES.includes(code) || !REFUSING_STATUSES.includes(status)) return false;
  if (/\bbasic\b/i.test(challenge)) return true;
  // The refusal may be of a person's password, and asking again could lock the account.
  return grantType !== "password";
}
