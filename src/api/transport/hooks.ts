/** Runs custom code around one attempt. */
import { messageOf } from "../../base/error.ts";
import type { JsonObject } from "../../base/json.ts";
import type { HookRequest, RequestHook } from "../../model/hooks.ts";
import { CallError, isSuccess } from "../call.ts";
import type { Masker } from "../log/redact.ts";
import { parseHttpUrl, splitQuery } from "../url.ts";
import type { Attempt, WireRequest } from "../wire.ts";
import type { PreparedCall } from "./prepared_call.ts";

/** A copy, so that what a hook changes does not carry over to a retry. */
function toHookRequest({ method, url, headers, body }: WireRequest): HookRequest {
  return { method, url: new URL(url), headers: new Headers(headers), body: body?.slice() };
}

/** Throws for what a hook should not have set: the types of custom code are not checked. */
function fromHookRequest({ method, url, headers, body }: HookRequest): WireRequest {
  const parsed = parseHttpUrl(url);
  if (!parsed) throw new Error("the URL that it set is no HTTP address.");
  const isSendable = body === undefined || typeof body === "string" || body instanceof Uint8Array;
  if (!isSendable) throw new Error("the body that it set is neither a string nor a Uint8Array.");
  return { method: method.toUpperCase(), url: parsed, headers: Object.fromEntries(new Headers(headers)), body };
}

/** `call` with the request that custom auth signed. Each header and query parameter that it added is a credential. */
function withSignedRequest(call: PreparedCall, signed: WireRequest): PreparedCall {
  const unsigned = call.request;
  const parameters = [...signed.url.searchParams].filter(([name, value]) =>
    !unsigned.url.searchParams.has(name, value)
  );
  const headers = Object.entries(signed.headers).filter(([name, value]) => unsigned.headers[name] !== value);
  const isAdded = (entry: string): boolean => parameters.some(([name]) => new URLSearchParams(entry).has(name));
  const added = [...parameters, ...headers];
  const names = added.map(([name]) => name);
  // A server may echo only the token of a value such as `Bearer token`.
  const secrets = added.flatMap(([, value]) => [value, value.replace(/^\w+ +/, "")]);
  const credentials = {
    query: [...call.credentials.query, ...splitQuery(signed.url).filter(isAdded)],
    secrets: [...call.credentials.secrets, ...secrets],
  };
  const masker = (): Masker => call.masker().with(secrets, names);
  return { ...call, request: signed, credentials, masker };
}

function failureMessage(hookName: string, call: PreparedCall, error: unknown): string {
  return call.masker().text(`The custom ${hookName} failed on ${call.label}: ${messageOf(error)}`);
}

/**
 * `original` as the attempt with this `number` is to send it. Throws a `CallError`, which counts as sent when an
 * earlier attempt is `inDoubt`.
 */
export async function beforeAttempt(
  original: PreparedCall,
  { number, inDoubt }: { number: number; inDoubt: boolean },
): Promise<PreparedCall> {
  // Hooks add credentials, which must not go to another origin.
  if (original.request.foreign) return original;
  const { hooks, signal } = original;
  let call = original;
  const run = async (hookName: string, hook: RequestHook, settings: JsonObject): Promise<WireRequest> => {
    try {
      const request = toHookRequest(call.request);
      await hook(request, { settings, signal, attempt: number });
      return fromHookRequest(request);
    } catch (error) {
      throw new CallError(failureMessage(hookName, call, error), { sent: inDoubt });
    }
  };
  if (hooks.beforeRequest) {
    const request = await run("beforeRequest hook", hooks.beforeRequest, hooks.settings);
    call = { ...call, request };
  }
  // Custom auth runs last, because a signature covers the request as it is sent.
  for (const { name, sign, settings } of hooks.signers ?? []) {
    const signed = await run(`auth "${name}"`, sign, settings);
    call = withSignedRequest(call, signed);
  }
  return call;
}

/** `attempt` as the response hook leaves it. The hook's exception is a `CallError`, or the fault of the attempt. */
export async function afterAttempt(call: PreparedCall, attempt: Attempt, number: number): Promise<Attempt> {
  const { hooks, signal } = call;
  if (!hooks.afterResponse) return attempt;
  // The hook sees only whole responses.
  if (!attempt.response || attempt.fault !== undefined) return attempt;
  const { status, headers } = attempt.response;
  const hasBody = attempt.bytes.length > 0;
  try {
    const given = new Response(hasBody ? new Uint8Array(attempt.bytes) : null, { status, headers });
    const context = { settings: hooks.settings, signal, attempt: number, request: toHookRequest(call.request) };
    const response = await hooks.afterResponse(given, context);
    if (response === undefined) return attempt;
    if (!(response instanceof Response)) throw new Error("it returned neither a Response nor nothing.");
    // The hook may have read the body of the response that it hands back.
    const bytes = response === given ? attempt.bytes : await response.bytes();
    return { response, bytes, sent: true };
  } catch (error) {
    const message = failureMessage("afterResponse hook", call, error);
    // The id of a new object must reach the state, so this body is kept, like one that was cut off.
    const mayHoldNewId = call.request.method === "POST" && isSuccess(status) && hasBody;
    if (mayHoldNewId) return { ...attempt, fault: message, permanent: true };
    throw new CallError(message, { sent: true });
  }
}
