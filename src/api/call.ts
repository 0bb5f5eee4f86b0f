/** What goes into a call of the API, and what comes out. */
import type { Json, JsonObject } from "../base/json.ts";
import type { Parameter } from "../model/serialisation.ts";

/** The values of one request. Parameters without a value are absent. */
export interface Input {
  parameters: (Pick<Parameter, "name" | "in"> & { value: Json })[];
  body?: Json;
  /** A link to the next page, absolute or relative. It stands in for the operation's path and query. */
  url?: string;
}

/** What holds for one call. */
export interface CallOptions {
  signal: AbortSignal;
  /** Masked, besides the credentials, wherever the call is logged or described. */
  secrets: readonly string[];
  /** The wire names of fields whose values are masked too, whatever they turn out to be. */
  secretFields?: readonly string[];
  /** Laid over the provider's settings. */
  settings?: JsonObject;
}

/** Why a response that lacks an object may not be the API's word that it is gone. */
export type Doubt =
  /** An error in HTML, as proxies give, and many web frameworks too; or such a page as the 200 of a DELETE. */
  | { kind: "HTML page"; looksLikeProxy: boolean }
  /** A redirect with that status led to another origin, and the credentials stayed behind. */
  | { kind: "anonymous"; origin: string; redirect: number }
  /** The last page that could be reached says that there are more. */
  | { kind: "unfinished list" }
  /** Nothing says how to page the list, and its body tells of more: in so many words, or else by a total. */
  | { kind: "first page"; isStated: boolean };

/** A response of any status. */
export interface ApiResponse {
  status: number;
  /** The URL that responded, after any redirects. It may hold credentials, so it is never shown. */
  url: string;
  headers: Headers;
  /**
   * The absolute URL in the `Location` of a 303 that answered a write. The rest is then the response to a GET of that
   * URL, or a 204 when the GET failed. It may hold credentials, so it is never shown.
   */
  seeOther?: string;
  /** The decoded body; `undefined` when it is empty. Throws a {@link CallError} when it is not what was asked for. */
  body(): Json | undefined;
  /**
   * The body as text, whatever was asked for; `undefined` when it is no text, or was cut off. A success that is read as
   * XML gives the text of its JSON.
   */
  text?(): string | undefined;
  doubt?: Doubt;
  /** As much of the body as can be read, when it was cut off or is nested too deep. */
  fragment?: Json;
  /** The method, path, status and the server's message, with secrets masked. */
  describe(): string;
}

/** A call that gave no usable response. Its message has no secret. */
export class CallError extends Error {
  override name = "CallError";
  /** Whether the API may have acted on the request. */
  readonly sent: boolean;

  constructor(message: string, options: { sent: boolean; cause?: unknown }) {
    super(message, { cause: options.cause });
    this.sent = options.sent;
  }
}

/** Bad Gateway and Gateway Timeout: the API behind the gateway may have gone on to act. */
export const GATEWAY_FAILURES: number[] = [502, 504];

/** Whether `status` is 2xx. */
export function isSuccess(status: number): boolean {
  return status >= 200 && status < 300;
}

/** Whether `status` is 4xx or 5xx. */
export function isError(status: number): boolean {
  return status >= 400;
}

/** Whether `status` is 5xx. */
export function isServerError(status: number): boolean {
  return status >= 500;
}

/** Whether the status of a response is 2xx. */
export function succeeded({ status }: ApiResponse): boolean {
  return isSuccess(status);
}
