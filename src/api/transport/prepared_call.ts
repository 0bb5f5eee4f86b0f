/** What the client hands to the transport. */
import type { JsonObject } from "../../base/json.ts";
import type { RequestHook, ResponseHook } from "../../model/hooks.ts";
import type { Retries } from "../../model/http.ts";
import type { Masker } from "../log/redact.ts";
import type { WireRequest } from "../wire.ts";

/** What must stay with the API's origin. */
export interface Credentials {
  /** The escaped `name=value` entries that sign a query. */
  query: readonly string[];
  secrets: readonly string[];
}

/** Custom auth for one scheme, with that scheme's settings. */
export interface Signer {
  name: string;
  sign: RequestHook;
  settings: JsonObject;
}

/** The custom code of one call. */
export interface CallHooks {
  beforeRequest?: RequestHook;
  afterResponse?: ResponseHook;
  signers?: Signer[];
  settings: JsonObject;
}

/** A signed request, and all that decides how it is delivered and described. */
export interface PreparedCall {
  request: WireRequest;
  /** The method and path, as messages name the call. */
  label: string;
  signal: AbortSignal;
  credentials: Credentials;
  /** Makes a new masker. Called only when something is shown. */
  masker(): Masker;
  retries?: Retries;
  /** The request carries an idempotency key. */
  keyed?: boolean;
  /** It changes no object, as a token request does not, so an attempt without an answer leaves no doubt. */
  harmless?: boolean;
  /** The bodies hold secrets under any name, as those of a token request do. */
  hideBody?: boolean;
  /** Where the document says that an error's body has its message. */
  errorFields?: string[][];
  hooks: CallHooks;
}
