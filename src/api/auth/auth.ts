/** Adds credentials to a request. */
import { type JsonObject, own } from "../../base/json.ts";
import type { Hooks } from "../../model/hooks.ts";
import type { Api, Operation } from "../../model/http.ts";
import { soundsSecret } from "../../model/secret.ts";
import { isConfigured, type OAuthScheme, type SecurityScheme, waysToConfigure } from "../../model/security.ts";
import { basicAuthorization, basicSecrets, type Login } from "../basic_auth.ts";
import type { Draft } from "../request/request.ts";
import type { Signer } from "../transport/prepared_call.ts";
import { encodeEntry } from "../url.ts";
import { credential, headerValue, withoutBearer, withoutScheme } from "./credentials.ts";
import { discard, type Token, Tokens } from "./oauth.ts";
import type { SendTokenRequest } from "./oauth_grant.ts";

/** The characters that a cookie's value may hold as they are (RFC 6265). */
const COOKIE_VALUE = /^[!#-+\--:<-[\]-~]*$/;

type SchemeOf<Kind> = SecurityScheme & { kind: Kind };

/** What is left to do for a request that has been signed. */
export interface Signed {
  /** The schemes with custom auth, which sign each attempt anew. */
  signers: Signer[];
  /** No security requirement of the operation could be met, or it has none. */
  isAnonymous: boolean;
  /** Present when the request carries OAuth2 tokens, so that new ones may cure a 401. */
  discardTokens?: () => void;
  /** Present when the request is to answer a Digest challenge. */
  digest?: Login;
}

/** The settings that fill the extra fields of a token request. */
function fieldSettings({ flows }: OAuthScheme): string[] {
  return flows.flatMap((flow) => flow.fields ?? []).map(({ setting }) => setting);
}

function secretsOf(scheme: SecurityScheme, settings: JsonObject): string[] {
  const valuesOf = (...names: (string | undefined)[]): string[] =>
    names.flatMap((name) => credential(settings, name) ?? []).map(withoutBearer);
  switch (scheme.kind) {
    case "apiKey": {
      const values = valuesOf(scheme.key);
      if (scheme.name.toLowerCase() !== "authorization") return values;
      // A server may echo only the token of a value such as `Token abc`.
      return [...new Set([...values, ...values.map((value) => value.replace(/^\w+ +/, ""))])];
    }
    case "bearer":
      return valuesOf(scheme.token).map((value) => withoutScheme(value, scheme.prefix ?? "Bearer"));
    case "digest":
      return valuesOf(scheme.token, scheme.password);
    case "mutualTLS":
      return valuesOf(scheme.token);
    case "custom":
      return valuesOf(scheme.token, ...scheme.settings);
    case "basic":
      return basicSecrets(credential(settings, scheme.username) ?? "", credential(settings, scheme.password) ?? "");
    case "oauth2": {
      const { client_secret, password, refresh_token } = scheme.inputs;
      // A `client_assertion` is a signed token that stands in for the client's secret.
      const secretFields = fieldSettings(scheme).filter((name) => soundsSecret(name) || name.endsWith("assertion"));
      return valuesOf(scheme.token, client_secret, password, refresh_token, ...secretFields);
    }
  }
}

/** The secrets among the credentials that `settings` hold. */
export function configuredSecrets({ schemes }: Api, settings: JsonObject): string[] {
  return Object.values(schemes).flatMap((scheme) => secretsOf(scheme, settings));
}

function loginOf({ username, password }: SchemeOf<"basic" | "digest">, settings: JsonObject): Login {
  return { username: credential(settings, username) ?? "", password: credential(settings, password) ?? "" };
}

/** The login of `scheme`, if that is Digest and both parts are set. */
function digestLogin(scheme: SecurityScheme, settings: JsonObject): Login | undefined {
  if (scheme.kind !== "digest") return undefined;
  const login = loginOf(scheme, settings);
  return login.username && login.password ? login : undefined;
}

function addBasic(draft: Draft, scheme: SchemeOf<"basic">, settings: JsonObject): void {
  draft.headers.authorization = basicAuthorization(loginOf(scheme, settings), scheme.username);
}

function addApiKey(draft: Draft, scheme: SchemeOf<"apiKey">, settings: JsonObject): void {
  const { name, key } = scheme;
  const value = credential(settings, key);
  if (value === undefined) return;
  if (scheme.in === "header") draft.headers[name.toLowerCase()] = headerValue(value, key);
  else if (scheme.in === "query") draft.query.push(encodeEntry(name, value));
  // Not every server unescapes cookies, so a value is escaped only when it must be.
  else if (COOKIE_VALUE.test(value)) draft.cookies.push(`${name}=${value}`);
  else draft.cookies.push(encodeEntry(name, value));
}

function addToken(
  draft: Draft,
  { token: setting, prefix }: { token?: string; prefix?: string },
  settings: JsonObject,
): void {
  const value = credential(settings, setting);
  if (setting === undefined || value === undefined) return;
  // Some documents name the token's format, such as JWT, for the scheme. A value that says `Bearer` knows better.
  const saysBearer = withoutBearer(value) !== value.trim();
  const name = prefix === undefined || saysBearer ? "Bearer" : prefix;
  draft.headers.authorization = `${name} ${headerValue(withoutScheme(value, name), setting)}`;
}

/** Adds the credentials that the settings hold as they are. */
function addConfigured(draft: Draft, scheme: SecurityScheme, settings: JsonObject): void {
  // The connection presents the certificate, and its stand-in must not displace the token of another scheme.
  if (scheme.kind === "mutualTLS" && draft.headers.authorization !== undefined) return;
  if (scheme.kind === "basic") addBasic(draft, scheme, settings);
  else if (scheme.kind === "apiKey") addApiKey(draft, scheme, settings);
  else addToken(draft, scheme, settings);
}

/** The names of the settings that belong to `scheme`. */
export function settingNames(scheme: SecurityScheme): string[] {
  // The certificate and its key are the client's.
  if (scheme.kind === "mutualTLS") return [scheme.token];
  const names = waysToConfigure(scheme).flat();
  if (scheme.kind === "basic") names.push(scheme.password);
  if (scheme.kind === "custom") names.push(...scheme.settings);
  if (scheme.kind === "oauth2") names.push(...Object.values(scheme.inputs), ...fieldSettings(scheme));
  return names;
}

/** The settings of `scheme`, which are all that its custom auth is given. */
function settingsOf(scheme: SecurityScheme, settings: JsonObject): JsonObject {
  return Object.fromEntries(settingNames(scheme).map((name) => [name, own(settings, name) ?? null]));
}

/** Signs the requests of one configured provider. */
export class Authenticator {
  readonly #api: Api;
  readonly #customAuth: Hooks["auth"];
  readonly #tokens: Tokens;

  constructor({ api, customAuth, send }: { api: Api; customAuth: Hooks["auth"]; send: SendTokenRequest }) {
    this.#api = api;
    this.#customAuth = customAuth;
    this.#tokens = new Tokens(send);
  }

  /** Every credential and token known, used or not. */
  secrets(settings: JsonObject): string[] {
    return [...configuredSecrets(this.#api, settings), ...this.#tokens.issued].filter(Boolean);
  }

  /**
   * Adds to `draft` the first security requirement of `operation` whose credentials are all set, if there is one.
   * Throws a `CallError`.
   */
  async sign(
    draft: Draft,
    operation: Operation,
    { settings, baseUrl, signal }: { settings: JsonObject; baseUrl: string; signal: AbortSignal },
  ): Promise<Signed> {
    const chosen = this.#choose(operation.security, settings);
    const signers: Signer[] = [];
    const tokens: Token[] = [];
    let digest: Login | undefined;
    for (const name of operation.security[chosen] ?? []) {
      const scheme = this.#api.schemes[name];
      const sign = own(this.#customAuth, name);
      const login = digestLogin(scheme, settings);
      if (sign) {
        signers.push({ name, sign, settings: settingsOf(scheme, settings) });
      } else if (login) {
        digest = login;
      } else if (scheme.kind === "oauth2" && credential(settings, scheme.token) === undefined) {
        const scopes = operation.scopes?.[chosen].find((entry) => entry.scheme === name)?.names ?? [];
        const context = { server: this.#api.server, settings, baseUrl };
        const token = await this.#tokens.get(scheme, scopes, context, { signal, secrets: this.secrets(settings) });
        draft.headers.authorization = `Bearer ${token.value}`;
        tokens.push(token);
      } else {
        addConfigured(draft, scheme, settings);
      }
    }
    const isAnonymous = chosen < 0;
    if (tokens.length === 0) return { signers, isAnonymous, digest };
    return { signers, isAnonymous, discardTokens: () => tokens.forEach(discard) };
  }

  /** The index of the alternative to use; -1 when none can be met. */
  #choose(alternatives: string[][], settings: JsonObject): number {
    const met = alternatives.filter((requirement) => this.#canMeet(requirement, settings));
    // The certificate is presented in any case, so it must not win over a later alternative whose credentials are set.
    const addsCredentials = (names: string[]): boolean =>
      names.some((name) => this.#api.schemes[name].kind !== "mutualTLS");
    return alternatives.indexOf(met.find(addsCredentials) ?? met[0]);
  }

  #canMeet(requirement: string[], settings: JsonObject): boolean {
    // An empty requirement allows anonymous calls. It must not win over a later one whose credentials are set.
    if (requirement.length === 0) return false;
    const isSet = (setting: string): boolean => credential(settings, setting) !== undefined;
    return requirement.every((name) => {
      const scheme = own(this.#api.schemes, name);
      return scheme !== undefined && isConfigured(scheme, isSet);
    });
  }
}
