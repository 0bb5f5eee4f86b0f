/** Reads and checks the client's own settings. */
import { parseDuration } from "../base/duration.ts";
import { messageOf } from "../base/error.ts";
import { isJsonObject, type Json, type JsonObject, own } from "../base/json.ts";
import { isNumeric, numberText } from "../base/number.ts";
import { fileErrorReason } from "../base/system_error.ts";
import type { Api, ClientSetting } from "../model/http.ts";
import { secretsInUrl } from "./basic_auth.ts";
import { parseHttpUrl } from "./url.ts";
import type { Network } from "./wire.ts";

/** A header's value that is shorter than this is no secret, and masking it would garble every message. */
const SHORTEST_SECRET = 4;

const DEFAULT_REQUEST_TIMEOUT = "5m";

/** A token of RFC 9110. */
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;

/** The client's settings, ready for use. */
export interface Config {
  /** By lower-case name. */
  headers: Record<string, string>;
  network: Network;
  /** In milliseconds. */
  requestTimeout: number;
  maxRetries?: number;
  requestsPerSecond?: number;
  /** The secrets among these settings. */
  secrets: string[];
}

/** A setting under the name that the user knows it by. `value` is absent when it is null or "". */
interface Setting {
  name: string;
  value?: Json;
}

function headersOf({ name, value }: Setting): Record<string, string> {
  if (!isJsonObject(value)) return {};
  const entries = Object.entries(value).filter(([, given]) => given !== null);
  return Object.fromEntries(entries.map(([header, given]) => {
    const text = String(given).trim();
    if (!HEADER_NAME.test(header)) throw new Error(`${name}: ${JSON.stringify(header)} is not a header name.`);
    if (/[^\t -~]/.test(text)) throw new Error(`${name}: the value of ${header} must be one line of ASCII text.`);
    return [header.toLowerCase(), text];
  }));
}

/** Any extra header may be a credential, such as that of a gateway. */
function secretsIn(headers: Record<string, string>): string[] {
  // A server may echo only the token of a value such as `Bearer token`.
  const values = Object.values(headers).flatMap((value) => [value, value.replace(/^\w+ /, "")]);
  return values.filter((value) => value.length >= SHORTEST_SECRET);
}

/** Any setting that is a URL may have a password in it: that of the server, the proxy or the token endpoint. */
export function secretsInUrls(settings: JsonObject): string[] {
  return Object.values(settings).flatMap((value) => typeof value === "string" ? secretsInUrl(value) : []);
}

function readPemFile(name: string, path: string): string {
  try {
    return Deno.readTextFileSync(path);
  } catch (error) {
    throw new Error(`${name} is neither PEM text nor a file that can be read: ${fileErrorReason(error)}.`);
  }
}

/** The PEM text that a setting holds or names. No error shows the value, which may be a mangled key. */
function pemOf({ name, value }: Setting, kind: "CERTIFICATE" | "PRIVATE KEY"): string | undefined {
  if (typeof value !== "string") return undefined;
  const text = value.includes("-----BEGIN") ? value : readPemFile(name, value);
  if (new RegExp(`-----BEGIN (RSA |EC )?${kind}-----`).test(text)) return text;
  const wanted = kind === "CERTIFICATE" ? "certificate" : "unencrypted private key";
  throw new Error(`${name} holds no ${wanted} in PEM form.`);
}

function identityOf(certificate: Setting, privateKey: Setting): Network["identity"] {
  const cert = pemOf(certificate, "CERTIFICATE");
  const key = pemOf(privateKey, "PRIVATE KEY");
  if (!cert && !key) return undefined;
  if (!cert || !key) throw new Error(`Set both ${certificate.name} and ${privateKey.name}, or neither.`);
  try {
    Deno.createHttpClient({ cert, key }).close();
  } catch (error) {
    throw new Error(`${certificate.name} and ${privateKey.name} are not a usable pair: ${messageOf(error)}.`);
  }
  return { cert, key };
}

function proxyOf({ name, value }: Setting): URL | undefined {
  if (typeof value !== "string") return undefined;
  const url = parseHttpUrl(value);
  if (url) return url;
  throw new Error(`${name} must be a URL that starts with http:// or https://.`);
}

function durationOf({ name, value = DEFAULT_REQUEST_TIMEOUT }: Setting): number {
  const duration = parseDuration(String(value));
  if (duration !== undefined) return duration;
  throw new Error(`${name} must be a duration above zero, such as "30s" or "1m30s", not ${JSON.stringify(value)}.`);
}

/** A value from the environment has not been through validation. */
function numberOf({ name, value }: Setting, wanted: string, fits: (value: number) => boolean): number | undefined {
  if (!isNumeric(value)) return undefined;
  const number = Number(numberText(value));
  if (fits(number)) return number;
  throw new Error(`${name} must be ${wanted}, not ${number}.`);
}

/** The client's part of the provider's `settings`. Throws an error that names a setting which cannot be used. */
export function readConfig({ renamed }: Api, settings: JsonObject): Config {
  const setting = (usual: ClientSetting): Setting => {
    const name = renamed?.[usual] ?? usual;
    const value = own(settings, name);
    return { name, value: value === null || value === "" ? undefined : value };
  };
  const headers = headersOf(setting("http_headers"));
  const proxy = proxyOf(setting("proxy_url"));
  return {
    headers,
    network: {
      authorities: pemOf(setting("ca_bundle"), "CERTIFICATE"),
      identity: identityOf(setting("client_certificate"), setting("client_key")),
      skipVerify: setting("tls_skip_verify").value === true,
      proxy: proxy?.href,
    },
    requestTimeout: durationOf(setting("request_timeout")),
    maxRetries: numberOf(setting("max_retries"), "a whole number from 0", (n) => Number.isInteger(n) && n >= 0),
    requestsPerSecond: numberOf(setting("requests_per_second"), "above zero", (n) => n > 0),
    secrets: [...secretsIn(headers), ...secretsInUrls(settings)],
  };
}
