/** The HTTP client of one configured provider. */
import { messageOf } from "../base/error.ts";
import { type JsonObject, own } from "../base/json.ts";
import type { Log } from "../model/contract.ts";
import type { Hooks } from "../model/hooks.ts";
import type { Api, Operation } from "../model/http.ts";
import { createAuthenticator } from "./auth/auth.ts";
import { type ApiResponse, CallError, type CallOptions, type Input } from "./call.ts";
import { readConfig } from "./config.ts";
import { parseFragment } from "./fragment.ts";
import { Masker } from "./log/redact.ts";
import { baseUrl } from "./request/base_url.ts";
import { draftRequest } from "./request/request.ts";
import { decodeBody } from "./response.ts";
import type { CallHooks, Signer } from "./transport/hooks.ts";
import { readdress } from "./transport/redirect.ts";
import { type Delivered, type Parcel, Transport } from "./transport/transport.ts";
import { withTimeout } from "./wait.ts";
import type { WireRequest } from "./wire.ts";

/** Stands for a request outside the document, such as for a token, whose answer is JSON. */
const PLAIN: Operation = { method: "POST", path: "", parameters: [], security: [], accept: "application/json" };

/** Makes calls. */
export interface Client {
  /** Resolves for a response of any status. Throws a `CallError` when there is none. */
  call(operation: Operation, input: Input, options: CallOptions): Promise<ApiResponse>;
}

/** What a client is made from. */
export interface ClientOptions {
  api: Api;
  /** The provider's attributes, with the environment's values filled in. */
  settings: JsonObject;
  userAgent: string;
  log: Log;
  hooks?: Hooks;
}

/** Whether `bytes` are a web page, as a sign-in form or a proxy gives in place of the API's answer. */
function isPage(bytes: Uint8Array, headers: Headers): boolean {
  const text = new TextDecoder().decode(bytes.subarray(0, 1024));
  return /^\s*<(!doctype html|html)/i.test(text) ||
    /html/.test(headers.get("content-type") ?? "") && /^\s*</.test(text);
}

function replyOf(operation: Operation, { request, response, bytes, fault, describe }: Delivered): ApiResponse {
  const { status, headers } = response;
  // Text or bytes may well be a stored page, unless the server itself calls them one.
  const mayBePage = operation.accept?.includes("html") ||
    operation.returns !== undefined && !headers.get("content-type")?.includes("html");
  if (status === 200 && !mayBePage && isPage(bytes, headers)) {
    throw new CallError(`The response is not JSON but an HTML page. ${describe()}`, { sent: true });
  }
  return {
    status,
    url: request.url.href,
    headers,
    fragment: fault === undefined ? undefined : parseFragment(new TextDecoder().decode(bytes)),
    describe,
    body() {
      if (fault !== undefined) throw new CallError(describe(), { sent: true });
      try {
        return decodeBody(operation, bytes, headers);
      } catch (error) {
        throw new CallError(`${messageOf(error)} ${describe()}`, { sent: true });
      }
    },
  };
}

/** `input` with the parameters that the provider's settings supply. */
function withSettings(operation: Operation, input: Input, settings: JsonObject): Input {
  const fixed = operation.parameters.flatMap((parameter) => {
    const value = parameter.setting === undefined ? null : own(settings, parameter.setting) ?? null;
    return value === null ? [] : [{ ...parameter, value }];
  });
  return { ...input, parameters: [...input.parameters, ...fixed] };
}

/** A client. Throws for a setting that cannot be used; nothing is sent until the first call. */
export function createClient({ api, settings: shared, userAgent, log, hooks = {} }: ClientOptions): Client {
  const config = readConfig(api, shared);
  const transport = new Transport(config, log);
  // The document's version is free text.
  const agent = userAgent.replace(/[^ -~]/g, "_");

  /** The request's own headers win over the extra ones, except for `Accept`. Cookies add up. */
  const withHeaders = (own: Record<string, string>, cookies: string[] = []): Record<string, string> => {
    const cookie = [config.headers.cookie, own.cookie, ...cookies].filter(Boolean).join("; ");
    const { accept } = config.headers;
    return { "user-agent": agent, ...config.headers, ...own, ...accept && { accept }, ...cookie && { cookie } };
  };
  const known = (settings: JsonObject): string[] => [...config.secrets, ...authenticator.secrets(settings)];

  const { beforeRequest, afterResponse, auth } = hooks;
  const hooksFor = (settings: JsonObject, signers?: Signer[]): CallHooks => (
    { beforeRequest, afterResponse, settings, signers }
  );

  const authenticator = createAuthenticator({
    api,
    auth,
    async send(address, { method, headers, body }, options) {
      const url = URL.parse(address);
      if (!url || !/^https?:$/.test(url.protocol)) {
        throw new CallError(`${method} ${address.split("?")[0]} was not sent: it is no HTTP address.`, { sent: false });
      }
      const secrets = (): string[] => [...options.secrets, ...known({ ...shared, ...options.settings })];
      const lowered = Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
      const delivered = await transport.deliver({
        request: { url, method, headers: withHeaders(lowered), body },
        label: `${method} ${url.pathname}`,
        signal: options.signal,
        credentials: { query: [], secrets: secrets() },
        masker: () => new Masker(secrets(), options.secretFields),
        retries: api.retries,
        hideBody: options.hideBody,
        hooks: hooksFor({ ...shared, ...options.settings }),
      });
      return replyOf(PLAIN, delivered);
    },
  });

  /** Drafts and signs a request. `key` is its idempotency key, unless the input has one. */
  async function prepare(
    operation: Operation,
    input: Input,
    options: CallOptions,
    key: string,
  ): Promise<Parcel & { renew?: () => void }> {
    const { method, errorFields } = operation;
    const { signal } = options;
    const settings = { ...shared, ...options.settings };
    const base = baseUrl(settings, api.server, operation.server);
    const draft = draftRequest(operation, withSettings(operation, input, settings));
    const keyHeader = method === "GET" ? undefined : operation.idempotencyHeader?.toLowerCase();
    if (keyHeader) draft.headers[keyHeader] ||= key;
    const unsigned = new Set(draft.query);
    const signed = await authenticator.sign(draft, operation, { settings, baseUrl: base, signal });
    const url = new URL(base + draft.path + (draft.query.length ? `?${draft.query.join("&")}` : ""));
    const credentials = {
      query: draft.query.filter((entry) => !unsigned.has(entry)),
      secrets: [...signed.secrets, ...known(settings), url.password],
    };
    const masker = (): Masker => new Masker([...options.secrets, ...credentials.secrets], options.secretFields);
    const direct: WireRequest = { url, method, headers: withHeaders(draft.headers, draft.cookies), body: draft.body };
    const request = input.url === undefined ? direct : readdress(direct, input.url, credentials);
    if (typeof request === "string") {
      const message = `The next page of ${method} ${draft.path} was not requested: ${request}.`;
      throw new CallError(masker().text(message), { sent: false });
    }
    return {
      request,
      label: `${method} ${request === direct ? draft.path : request.url.pathname}`,
      signal,
      credentials,
      masker,
      retries: operation.retries ?? api.retries,
      keyed: keyHeader !== undefined,
      errorFields,
      renew: signed.renew,
      hooks: hooksFor(settings, signed.signers),
    };
  }

  return {
    call: (operation, input, options) =>
      withTimeout(operation.timeout ?? api.timeout, options.signal, async (signal) => {
        const key = crypto.randomUUID();
        const next = (): ReturnType<typeof prepare> => prepare(operation, input, { ...options, signal }, key);
        const parcel = await next();
        const delivered = await transport.deliver(parcel);
        if (delivered.response.status !== 401 || delivered.request.foreign || !parcel.renew) {
          return replyOf(operation, delivered);
        }
        parcel.renew();
        return replyOf(operation, await transport.deliver(await next()));
      }),
  };
}
