/** The HTTP side of the model. It says nothing of Terraform. */
import type { Secured, Security } from "./security.ts";
import type { Serialisation } from "./serialisation.ts";

/** When a request is repeated. Times are in milliseconds. */
export interface Retries {
  /** Codes such as `503`, or classes such as `5XX`. They are repeated whatever the method. */
  statuses: string[];
  /** Whether a request that got no answer is repeated, where that is safe. */
  connection?: boolean;
  maxRetries?: number;
  /** Retry `n` waits `initialInterval × n^exponent`, up to `maxInterval`. */
  initialInterval: number;
  exponent: number;
  maxInterval: number;
  maxElapsedTime: number;
}

/** What the API says for all operations, and an operation may replace. */
export interface Delivery {
  server?: Server;
  retries?: Retries;
  /** The milliseconds that one call may take, with all its retries. */
  timeout?: number;
}

/** The settings that every provider has, by their usual names. */
export type ClientSetting =
  | "http_headers"
  | "ca_bundle"
  | "client_certificate"
  | "client_key"
  | "tls_skip_verify"
  | "proxy_url"
  | "request_timeout"
  | "max_retries"
  | "requests_per_second";

/** One call of the API. */
export interface Operation extends Serialisation, Secured, Delivery {
  /** Upper case. */
  method: string;
  /** A template such as `/hives/{id}`, without a fragment. */
  path: string;
  /** The header parameter by which the API recognises a repeated request. */
  idempotencyHeader?: string;
  /** Where error responses hold their message: property names, passing through lists. */
  errorFields?: string[][];
  /** The error statuses that the document declares with an HTML body, and with a JSON one. */
  htmlErrors?: string[];
  jsonErrors?: string[];
  /** The statuses of the redirects that the document declares. */
  redirects?: string[];
}

/** Whether `statuses` has `status`: by itself, by its class, such as `5XX`, or as `default`. */
export function statusIsAmong(status: number, statuses: string[] = []): boolean {
  const code = String(status);
  return [code, `${code[0]}XX`, "default"].some((name) => statuses.includes(name));
}

/** A base URL, with `{variables}`. */
export interface Server {
  url: string;
  /** For each variable, the setting that overrides it and its default. */
  variables?: Record<string, { setting?: string; default?: string }>;
}

/** What all operations share. */
export interface Api extends Security, Delivery {
  /** The attributes of the settings that do not go by their usual names. */
  renamed?: Partial<Record<ClientSetting, string>>;
  /** The settings that supply a required parameter, so that a call which takes one cannot be made without it. */
  requiredSettings?: string[];
  /** The version that the document gives itself. */
  documentVersion: string;
}
