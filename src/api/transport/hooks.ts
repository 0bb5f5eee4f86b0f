/** Runs custom code around one attempt at a request. */
import { messageOf } from "../../base/error.ts";
import type { JsonObject } from "../../base/json.ts";
import type { HookContext, HookRequest, RequestHook, ResponseHook } from "../../model/hooks.ts";
import { CallError } from "../call.ts";
import type { Masker } from "../log/redact.ts";
import type { Exchange, WireRequest } from "../wire.ts";
import type { Credentials } from "./redirect.ts";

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

/** What hooks read and change of a call. */
interface Hooked {
  request: WireRequest;
  label: string;
  signal: AbortSignal;
  credentials: Credentials;
  masker(): Masker;
  hooks?: CallHooks;
}

function opened({ method, url, headers, body }: WireRequest): HookRequest {
  return { method, url: new URL(url), headers: new Headers(headers), body: body?.slice() };
}

function closed({ method, url, headers, body }: HookRequest): WireRequest {
  const address = URL.parse(url);
  if (!address || !/^https?:$/.test(address.protocol)) throw new Error("the URL that it set is no HTTP address.");
  if (body !== undefined && typeof body !== "string" && !(body instanceof Uint8Array)) {
    throw new Error("the body that it set is neither a string nor a Uint8Array.");
  }
  return { method: method.toUpperCase(), url: address, headers: Object.fromEntries(new Headers(headers)), body };
}

function queryOf({ url }: WireRequest): string[] {
  return url.search.slice(1).split("&").filter(Boolean);
}

/** `call` with `request`, taking the headers and query parameters that this adds for credentials. */
function signed<Call extends Hooked>(call: Call, request: WireRequest): Call {
  const before = call.request;
  const parameters = [...request.url.searchParams].filter(([name, value]) => !before.url.searchParams.has(name, value));
  const headers = Object.entries(request.headers).filter(([name, value]) => before.headers[name] !== value);
  const query = queryOf(request).filter((entry) => parameters.some(([name]) => new URLSearchParams(entry).has(name)));
  const added = [...parameters, ...headers];
  // A server may echo a token without the word before it.
  const secrets = added.flatMap(([, value]) => [value, value.replace(/^\w+ +/, "")]);
  const credentials = {
    query: [...call.credentials.query, ...query],
    secrets: [...call.credentials.secrets, ...secrets],
  };
  const masker = (): Masker => call.masker().with(secrets, added.map(([name]) => name));
  return { ...call, request, credentials, masker };
}

function failed(what: string, call: Hooked, error: unknown, sent: boolean): CallError {
  return new CallError(call.masker().text(`The custom ${what} failed on ${call.label}: ${messageOf(error)}`), { sent });
}

/**
 * `call` as it is to be sent this time. A request for another origin is left alone. Throws a `CallError`, whose `sent`
 * is `inDoubt`.
 */
export async function beforeAttempt<Call extends Hooked>(call: Call, attempt: number, inDoubt: boolean): Promise<Call> {
  const { hooks, signal } = call;
  if (!hooks || call.request.foreign) return call;
  const run = async (what: string, hook: RequestHook, settings: JsonObject): Promise<WireRequest> => {
    try {
      const request = opened(call.request);
      await hook(request, { settings, signal, attempt });
      return closed(request);
    } catch (error) {
      throw failed(what, call, error, inDoubt);
    }
  };
  if (hooks.beforeRequest) {
    call = { ...call, request: await run("beforeRequest hook", hooks.beforeRequest, hooks.settings) };
  }
  for (const { name, sign, settings } of hooks.signers ?? []) {
    call = signed(call, await run(`auth "${name}"`, sign, settings));
  }
  return call;
}

/** `outcome` as the response hook leaves it. Its exception is a `CallError`, or the fault of the outcome. */
export async function afterAttempt(call: Hooked, outcome: Exchange, attempt: number): Promise<Exchange> {
  const { hooks, signal } = call;
  if (!hooks?.afterResponse || !outcome.response || outcome.fault !== undefined) return outcome;
  const { status, headers } = outcome.response;
  const context: HookContext = { settings: hooks.settings, signal, attempt };
  try {
    const body = outcome.bytes.length ? new Uint8Array(outcome.bytes) : null;
    const given = new Response(body, { status, headers });
    const response = await hooks.afterResponse(given, { ...context, request: opened(call.request) });
    if (response === undefined) return outcome;
    if (!(response instanceof Response)) throw new Error("it returned neither a Response nor nothing.");
    const bytes = response === given ? outcome.bytes : await response.bytes();
    return { response, bytes, sent: true };
  } catch (error) {
    const failure = failed("afterResponse hook", call, error, true);
    // The answer to a POST may carry the id of a new object, which must reach the state.
    if (status >= 300 || call.request.method !== "POST" || !outcome.bytes.length) throw failure;
    return { ...outcome, fault: failure.message, lasting: true };
  }
}
