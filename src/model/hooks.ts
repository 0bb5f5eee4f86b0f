/** Custom code that the HTTP client calls. */
import type { JsonObject } from "../base/json.ts";

/** A request about to be sent. A hook changes it in place. */
export interface HookRequest {
  method: string;
  url: URL;
  headers: Headers;
  body?: string | Uint8Array;
}

/** What a hook gets besides the message. */
export interface HookContext {
  /** The provider's attributes; for custom auth, those of its scheme. */
  settings: JsonObject;
  signal: AbortSignal;
  /** Counts from 1, and rises with each retry. */
  attempt: number;
}

/** Changes a request, before each attempt. */
export type RequestHook = (request: HookRequest, context: HookContext) => void | Promise<void>;

/** Sees each whole response, before a retry is decided. One that it returns takes the place of the server's. */
export type ResponseHook = (
  response: Response,
  context: HookContext & { request: HookRequest },
) => Response | void | Promise<Response | void>;

/** The hooks of a provider. */
export interface Hooks {
  beforeRequest?: RequestHook;
  afterResponse?: ResponseHook;
  /** By the name of a security scheme, in place of its usual handling. Runs last, and what it adds is secret. */
  auth?: Record<string, RequestHook>;
}
