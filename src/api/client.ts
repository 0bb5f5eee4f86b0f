/** The HTTP client of one configured provider. */
import { type JsonObject, own } from "../base/json.ts";
import type { Log } from "../model/contract.ts";
import type { Hooks } from "../model/hooks.ts";
import type { Api, Operation } from "../model/http.ts";
import { Authenticator } from "./auth/auth.ts";
import type { DigestNonces } from "./auth/digest_exchange.ts";
import type { TokenRequest } from "./auth/oauth_grant.ts";
import { adviceOnUnauthorized, URL_LOGIN_UNSENT } from "./auth/unauthorized.ts";
import { type Login, loginInUrl, withoutUserInfo } from "./basic_auth.ts";
import { type ApiResponse, CallError, type CallOptions, type Input } from "./call.ts";
import { type Config, readConfig } from "./config.ts";
import { Masker } from "./log/redact.ts";
import { baseUrl, isAtServer } from "./request/base_url.ts";
import { draftRequest } from "./request/request.ts";
import { responseOf } from "./response.ts";
import { finalResponse } from "./see_other.ts";
import type { CallHooks, PreparedCall, Signer } from "./transport/prepared_call.ts";
import { followLink } from "./transport/redirect.ts";
import { type Delivered, Transport } from "./transport/transport.ts";
import { parseHttpUrl } from "./url.ts";
import { withTimeout } from "./wait.ts";
import { loadXml } from "./xml/parse.ts";
import { secretXmlNames } from "./xml/secret_names.ts";

/** Makes calls. */
export interface Client {
  /** Resolves for a response of any status. Throws a `CallError` when there is none. */
  call(operation: Operation, input: Input, options: CallOptions): Promise<ApiResponse>;
}

/** The client that holds the provider's credentials. */
export interface SigningClient extends Client {
  /** Its credentials, and every token that it has been issued so far. */
  secrets(): string[];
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

/** A prepared call that may have been signed with OAuth2 tokens. */
interface SignedCall extends PreparedCall {
  discardTokens?: () => void;
  digest?: Login;
  /** It carries the credentials of no security scheme. */
  isAnonymous: boolean;
  /** The server's URL has a user name or a password, whose place other credentials have taken. */
  dropsUrlLogin: boolean;
}

/** The response to a call, and whether it is the API's refusal of the credentials. */
interface Answered {
  response: ApiResponse;
  wasUnauthorized: boolean;
}

/** `input` with the parameters that the provider's settings supply. Throws a `CallError` for one that is lacking. */
function withSettings({ requiredSettings }: Api, operation: Operation, input: Input, settings: JsonObject): Input {
  const parameters = [...input.parameters];
  for (const parameter of operation.parameters) {
    if (parameter.setting === undefined) continue;
    const value = own(settings, parameter.setting) ?? null;
    if (value !== null) {
      parameters.push({ ...parameter, value });
    } else if (requiredSettings?.includes(parameter.setting)) {
      const need = `it needs the parameter "${parameter.name}". Set ${parameter.setting} in the provider block`;
      throw new CallError(`${operation.method} ${operation.path} was not sent: ${need}.`, { sent: false });
    }
  }
  return { ...input, parameters };
}

/** The lower-case name of the header that makes `operation` safe to repeat. A GET needs none. */
function idempotencyHeaderOf({ method, idempotencyHeader }: Operation): string | undefined {
  return method === "GET" ? undefined : idempotencyHeader?.toLowerCase();
}

/** The masker of a call. It learns a JSON body's secrets from the request as it is sent, and an XML body's here. */
function maskerOf({ xml }: Operation, input: Input, secrets: string[], fields: readonly string[] = []): Masker {
  if (!xml) return new Masker(secrets, fields);
  const masker = new Masker(secrets, [...fields, ...secretXmlNames(xml, fields)]);
  masker.json(input.body ?? null);
  return masker;
}

/** `call` for the page at `link`, in place of the operation's own path and query. */
function forPage(call: SignedCall, link: string): SignedCall {
  const followed = followLink(call.request, link, call.credentials);
  if ("refusal" in followed) {
    const message = `The next page of ${call.label} was not requested: ${followed.refusal}.`;
    throw new CallError(call.masker().text(message), { sent: false });
  }
  const { request } = followed;
  return { ...call, request, label: `${request.method} ${request.url.pathname}` };
}

class HttpClient implements SigningClient {
  readonly #api: Api;
  readonly #settings: JsonObject;
  readonly #userAgent: string;
  readonly #hooks: Hooks;
  readonly #config: Config;
  readonly #transport: Transport;
  readonly #authenticator: Authenticator;
  readonly #nonces: DigestNonces = new Map();

  constructor({ api, settings, userAgent, log, hooks = {} }: ClientOptions) {
    this.#api = api;
    this.#settings = settings;
    // It holds the document's version, which is free text.
    this.#userAgent = userAgent.replace(/[^ -~]/g, "_");
    this.#hooks = hooks;
    this.#config = readConfig(api, settings);
    this.#transport = new Transport(this.#config, log);
    this.#authenticator = new Authenticator({
      api,
      customAuth: hooks.auth,
      send: (request, options) => this.#requestToken(request, options),
    });
  }

  call(operation: Operation, input: Input, options: CallOptions): Promise<ApiResponse> {
    const timeout = operation.timeout ?? this.#api.timeout;
    return withTimeout(timeout, options.signal, (signal) => this.#call(operation, input, { ...options, signal }));
  }

  secrets(): string[] {
    return this.#knownSecrets(this.#settings);
  }

  async #call(operation: Operation, input: Input, options: CallOptions): Promise<ApiResponse> {
    // The log masks an error by its elements, before the response is read.
    if (operation.xml) await loadXml();
    const idempotencyKey = crypto.randomUUID();
    const call = await this.#prepare(operation, input, options, idempotencyKey);
    let answered = await this.#send(call, operation);
    if (answered.wasUnauthorized && call.discardTokens) {
      // A token may be revoked before it expires, so a new one gets one try.
      call.discardTokens();
      answered = await this.#send(await this.#prepare(operation, input, options, idempotencyKey), operation);
    }
    const { response, wasUnauthorized } = answered;
    if (!wasUnauthorized) return response;
    const advice: string[] = [];
    if (call.isAnonymous) advice.push(adviceOnUnauthorized(this.#api, operation));
    if (call.dropsUrlLogin) advice.push(URL_LOGIN_UNSENT);
    return { ...response, describe: () => [response.describe(), ...advice].join("\n\n") };
  }

  async #send(call: SignedCall, operation: Operation): Promise<Answered> {
    if (!call.digest) return await this.#answered(await this.#transport.deliver(call), call, operation);
    const { DigestExchange } = await import("./auth/digest_exchange.ts");
    const exchange = new DigestExchange(call, call.digest, this.#nonces);
    try {
      return await this.#answered(await exchange.deliver(this.#transport), exchange.call, operation);
    } finally {
      exchange.end();
    }
  }

  async #answered(delivered: Delivered, call: PreparedCall, expected: Operation): Promise<Answered> {
    // Another origin was given no credentials, so its 401 says nothing of ours.
    const wasUnauthorized = delivered.response.status === 401 && !delivered.request.foreign;
    const response = await finalResponse(delivered, { transport: this.#transport, call, expected });
    return { response, wasUnauthorized };
  }

  /** Drafts and signs a request. An idempotency key in the input wins over `idempotencyKey`. */
  async #prepare(
    operation: Operation,
    input: Input,
    options: CallOptions,
    idempotencyKey: string,
  ): Promise<SignedCall> {
    const { method, errorFields } = operation;
    const { signal } = options;
    const settings = { ...this.#settings, ...options.settings };
    const base = baseUrl(settings, this.#api.server, operation.server);
    const draft = draftRequest(operation, withSettings(this.#api, operation, input, settings));
    const idempotencyHeader = idempotencyHeaderOf(operation);
    if (idempotencyHeader) draft.headers[idempotencyHeader] ||= idempotencyKey;

    const unsignedQuery = new Set(draft.query);
    const signed = await this.#authenticator.sign(draft, operation, { settings, baseUrl: base, signal });
    const headers = this.#allHeaders(draft.headers, draft.cookies);
    const query = draft.query.length > 0 ? `?${draft.query.join("&")}` : "";
    const url = new URL(base + draft.path + query);
    const credentials = {
      query: draft.query.filter((entry) => !unsignedQuery.has(entry)),
      secrets: [...this.#knownSecrets(settings), url.password],
    };
    const dropsUrlLogin = loginInUrl(url) !== undefined && (headers.authorization ?? signed.digest) !== undefined;
    const request = withoutUserInfo({ url, method, headers, body: draft.body });
    // Digest keeps the password off the wire, so nothing else goes out while it waits for its challenge.
    if (signed.digest) delete request.headers.authorization;
    const call: SignedCall = {
      request,
      label: `${method} ${draft.path}`,
      signal,
      credentials,
      masker: () => maskerOf(operation, input, [...options.secrets, ...credentials.secrets], options.secretFields),
      retries: operation.retries ?? this.#api.retries,
      keyed: idempotencyHeader !== undefined,
      errorFields,
      hooks: this.#callHooks(settings, signed.signers),
      discardTokens: signed.discardTokens,
      digest: signed.digest,
      isAnonymous: signed.isAnonymous,
      dropsUrlLogin,
    };
    return input.url === undefined ? call : forPage(call, input.url);
  }

  /** Posts to a token endpoint, with the same proxy, headers, retries and hooks as any call. */
  async #requestToken(request: TokenRequest, options: CallOptions): Promise<ApiResponse> {
    const url = parseHttpUrl(request.url);
    if (!url) {
      const withoutQuery = request.url.split("?")[0];
      throw new CallError(`POST ${withoutQuery} was not sent: it is no HTTP address.`, { sent: false });
    }
    const settings = { ...this.#settings, ...options.settings };
    const secrets = (): string[] => [...options.secrets, ...this.#knownSecrets(settings)];
    const headers = this.#allHeaders(request.headers);
    // A configured `Host` names the API, which an identity provider at another address would not know.
    if (headers.host && !isAtServer(url, settings, this.#api.server)) delete headers.host;
    const delivered = await this.#transport.deliver({
      request: withoutUserInfo({ url, method: "POST", headers, body: request.body }),
      label: `POST ${url.pathname}`,
      signal: options.signal,
      credentials: { query: [], secrets: secrets() },
      masker: () => new Masker(secrets(), options.secretFields),
      retries: this.#api.retries,
      // A second token does no harm, so the request is as safe to repeat as one with an idempotency key.
      keyed: true,
      harmless: true,
      hideBody: true,
      hooks: this.#callHooks(settings),
    });
    return responseOf({ accept: "application/json" }, delivered);
  }

  /** A request's own headers, which win over those of `http_headers`, with two exceptions. */
  #allHeaders(requestHeaders: Record<string, string>, cookies: string[] = []): Record<string, string> {
    const configured = this.#config.headers;
    const headers: Record<string, string> = { "user-agent": this.#userAgent, ...configured, ...requestHeaders };
    // Every request has an `Accept`, so a configured one would otherwise never be sent.
    if (configured.accept) headers.accept = configured.accept;
    // Cookies add up.
    const cookie = [configured.cookie, requestHeaders.cookie, ...cookies].filter(Boolean).join("; ");
    if (cookie) headers.cookie = cookie;
    return headers;
  }

  #knownSecrets(settings: JsonObject): string[] {
    return [...this.#config.secrets, ...this.#authenticator.secrets(settings)];
  }

  #callHooks(settings: JsonObject, signers?: Signer[]): CallHooks {
    const { beforeRequest, afterResponse } = this.#hooks;
    return { beforeRequest, afterResponse, settings, signers };
  }
}

/** A client. Throws for a setting that cannot be used; nothing is sent until the first call. */
export function createClient(options: ClientOptions): SigningClient {
  return new HttpClient(options);
}
