/** The only way that loading reads files and URLs, so that everything a model depends on is known. */
import { fileErrorReason, rootCauseOf, withoutErrorNumber } from "../base/system_error.ts";
import { Connections } from "../host/network/connection.ts";
import { certificateFault, classifyNetworkError } from "../host/network/deno_errors.ts";
import type { Connect, WireRequest, WireResponse } from "../host/network/exchange.ts";
import { InputError } from "../model/diagnostic.ts";
import { DOWNLOAD_SECONDS, MAX_BYTES } from "./limits.ts";
import { displayName, isRemote, percentDecode, publicUrl, sourceUrl } from "./url.ts";

/** Why there are no bytes at a URL. */
export interface Unread {
  kind: "absent" | "folder" | "failed";
  /** A clause without secrets, such as "there is no such file". */
  reason: string;
}

/** What is at a URL. */
export type Content = Uint8Array | Unread;

/** A header that a download needs. */
export interface Credential {
  header: string;
  /** The value, or `$NAME` for that of an environment variable. */
  secret: string;
}

const MAX_REDIRECTS = 20;

const PUBLIC_HEADERS = { accept: "application/yaml, application/json, */*;q=0.8" };

/** The environment variable that `credential` names, unless it holds the secret itself. */
export function variableOf({ secret }: Credential): string | undefined {
  return /^\$\{?(\w+)\}?$/.exec(secret)?.[1];
}

function secretOf(credential: Credential): string | undefined {
  const variable = variableOf(credential);
  return variable ? Deno.env.get(variable) || Deno.env.get(variable.toUpperCase()) : credential.secret;
}

/** The inputs of one load. Each URL is read once; the source's credentials and query stay in here. */
export class Inputs {
  /** The URL of the source, without secrets. */
  readonly source: string;
  /** Every URL asked for, also those where nothing was found. */
  readonly asked: Set<string> = new Set();
  /** The credential that went with each URL that had one. */
  readonly sent: Map<string, Credential> = new Map();
  readonly #credentials = new Map<string, Credential>();
  readonly #given: URL;
  readonly #contents = new Map<string, Promise<Content>>();

  /** `source` is a path or a URL, as the user gave it. */
  constructor(source: string) {
    this.#given = sourceUrl(source);
    this.source = publicUrl(this.#given);
  }

  /** Sends `credential` with later downloads from the origin of `url`. If it cannot be sent, says why in a sentence. */
  authorise(url: string, credential: Credential): string | undefined {
    const secret = secretOf(credential);
    if (!secret) return `The environment variable ${variableOf(credential)} is not set.`;
    try {
      new Headers([[credential.header, secret]]);
    } catch {
      return "The name or the value of the header holds a character that HTTP does not allow.";
    }
    this.#credentials.set(new URL(url).origin, credential);
  }

  /** What is at `url`, which is noted in {@link asked}. Throws an `InputError` only past the size limit. */
  read(url: string): Promise<Content> {
    this.asked.add(url);
    return this.peek(url);
  }

  /** {@link read}, without making `url` an input. */
  peek(url: string): Promise<Content> {
    const known = this.#contents.get(url);
    if (known) return known;
    const content = isRemote(url) ? this.#download(url) : readFile(url);
    this.#contents.set(url, content);
    return content;
  }

  #download(url: string): Promise<Content> {
    const { origin } = new URL(url);
    const credential = this.#credentials.get(origin);
    if (credential) this.sent.set(url, credential);
    const foreign = origin !== this.#given.origin;
    return download(this.#authorised(url), { credential, foreign });
  }

  /** The source's query goes to the source alone, and its credentials to its own origin alone. */
  #authorised(url: string): URL {
    const target = new URL(url === this.source ? this.#given : url);
    if (target.origin === this.#given.origin && !target.username && !target.password) {
      target.username = this.#given.username;
      target.password = this.#given.password;
    }
    return target;
  }
}

async function readFile(url: string): Promise<Content> {
  try {
    const info = await Deno.stat(new URL(url));
    if (info.isDirectory) return { kind: "folder", reason: "it is a folder" };
    checkSize(url, info.size);
    // A pipe does not tell its size.
    if (!info.isFile) return await collect(url, (await Deno.open(new URL(url))).readable);
    return await Deno.readFile(new URL(url));
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory) {
      return { kind: "absent", reason: "there is no such file" };
    }
    return { kind: "failed", reason: withoutErrorNumber(fileErrorReason(error)).toLowerCase() };
  }
}

/** The headers that prove who asks. */
function credentialHeaders({ username, password }: URL, credential?: Credential): Record<string, string> {
  const headers: Record<string, string> = {};
  if (username || password) {
    const pair = new TextEncoder().encode(`${percentDecode(username)}:${percentDecode(password)}`);
    headers.authorization = `Basic ${pair.toBase64()}`;
  }
  if (credential) headers[credential.header.toLowerCase()] = (secretOf(credential) ?? "").trim();
  return headers;
}

function failureReason(error: unknown): string {
  const { kind, message } = classifyNetworkError(error);
  const isOfCertificate = kind === "untrusted server" || kind === "unfit certificate";
  const cause = isOfCertificate ? certificateFault(message) : rootCauseOf(error);
  if (kind !== "untrusted server") return `the request failed (${cause})`;
  return `the request failed (${cause}). To trust the certificate, name it or its authority in SSL_CERT_FILE`;
}

/** `foreign` says that `url` is at another origin than the source. */
async function download(
  url: URL,
  { credential, foreign }: { credential?: Credential; foreign: boolean },
): Promise<Content> {
  const headers = { ...PUBLIC_HEADERS, ...credentialHeaders(url, credential) };
  url.username = "";
  url.password = "";
  using connections = new Connections({});
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), DOWNLOAD_SECONDS * 1000);
  try {
    const response = await follow(connections.send, { url, method: "GET", headers, foreign }, abort.signal);
    const { status } = response;
    if (status < 200 || status >= 300) {
      return { kind: status === 404 ? "absent" : "failed", reason: `the server answered ${status}` };
    }
    checkSize(url.href, Number(response.headers.get("content-length")));
    return await collect(url.href, response.body);
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (abort.signal.aborted) return { kind: "failed", reason: `it did not arrive within ${DOWNLOAD_SECONDS} seconds` };
    return { kind: "failed", reason: failureReason(error) };
  } finally {
    clearTimeout(timer);
    abort.abort();
  }
}

/** Where `response`, to a request for `url`, redirects to, if that is an http(s) URL. */
function redirectOf(response: WireResponse, url: URL): URL | undefined {
  if (response.status < 300 || response.status >= 400) return undefined;
  const location = response.headers.get("location");
  if (!location) return undefined;
  const next = URL.parse(location, url);
  return next && isRemote(next.href) ? next : undefined;
}

/** Credentials stay at their origin, but follow it from http to https, as they do in calls of an API. */
function keepsCredentials(from: URL, to: URL): boolean {
  if (to.origin === from.origin) return true;
  return from.protocol === "http:" && to.protocol === "https:" && to.hostname === from.hostname;
}

/** The response at the end of any redirects. Credentials that one leaves behind do not come back. */
async function follow(send: Connect, request: WireRequest, signal: AbortSignal): Promise<WireResponse> {
  for (let hops = 0;; hops++) {
    const response = await send(request, { signal });
    const url = redirectOf(response, request.url);
    if (!url) return response;
    if (hops === MAX_REDIRECTS) throw new Error(`more than ${MAX_REDIRECTS} redirects`);
    if (keepsCredentials(request.url, url)) request = { ...request, url };
    else request = { url, method: "GET", headers: PUBLIC_HEADERS, foreign: true };
  }
}

async function collect(url: string, stream: WireResponse["body"]): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    checkSize(url, size);
    chunks.push(chunk);
  }
  return await new Blob(chunks as Uint8Array<ArrayBuffer>[]).bytes();
}

function checkSize(url: string, size: number): void {
  if (size > MAX_BYTES) {
    throw new InputError(`The file is larger than the limit of ${MAX_BYTES / 2 ** 20} MB for a document.`, {
      place: { file: displayName(url) },
    });
  }
}
