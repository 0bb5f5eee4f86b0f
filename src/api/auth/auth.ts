/** Adds credentials to a request. */
import { type JsonObject, own } from "../../base/json.ts";
import type { Hooks } from "../../model/hooks.ts";
import type { Api, Operation } from "../../model/http.ts";
import { soundsSecret } from "../../model/secret.ts";
import { isConfigured, type SecurityScheme, waysToConfigure } from "../../model/security.ts";
import { type Draft, pair } from "../request/request.ts";
import type { Signer } from "../transport/hooks.ts";
import { bareToken, basicToken, credential, headerValue } from "./credentials.ts";
import { type Token, Tokens } from "./oauth.ts";
import type { Send } from "./oauth_grant.ts";

export type { Send };

/** The characters that a cookie's value may hold as they are. */
const COOKIE_VALUE = /^[!#-+\--:<-[\]-~]*$/;

/** Signs the requests of one configured provider. */
export interface Authenticator {
  /**
   * Adds the first alternative of `operation` whose credentials are all set. `renew` is present when a 401 may be cured
   * by discarding the token and signing again. Schemes with custom auth are left to `signers`. Throws a
   * `CallError`.
   */
  sign(
    draft: Draft,
    operation: Operation,
    call: { settings: JsonObject; baseUrl: string; signal: AbortSignal },
  ): Promise<{ secrets: string[]; renew?: () => void; signers: Signer[] }>;
  /** Every credential and token known, used or not. */
  secrets(settings: JsonObject): string[];
}

function secretsOf(scheme: SecurityScheme, settings: JsonObject): string[] {
  const values = (...names: (string | undefined)[]): string[] =>
    names.flatMap((name) => credential(settings, name) ?? []).map(bareToken);
  switch (scheme.kind) {
    case "apiKey":
      return values(scheme.key);
    case "bearer":
      return values(scheme.token);
    case "custom":
      return values(scheme.token, ...scheme.settings);
    case "basic": {
      const [username, password] = [credential(settings, scheme.username), credential(settings, scheme.password)];
      // Without a password, the user name is the key.
      return username ? [password ?? username, basicToken(username, password ?? "")] : values(scheme.password);
    }
    case "oauth2": {
      const { client_secret, password, refresh_token } = scheme.inputs;
      const fields = scheme.flows.flatMap((flow) => flow.fields ?? []).map(({ setting }) => setting);
      const secretFields = fields.filter((name) => soundsSecret(name) || name.endsWith("assertion"));
      return values(scheme.token, client_secret, password, refresh_token, ...secretFields);
    }
  }
}

/** Adds the credentials that the settings hold as they are. */
function addConfigured(draft: Draft, scheme: SecurityScheme, settings: JsonObject): void {
  if (scheme.kind === "basic") {
    const token = basicToken(credential(settings, scheme.username) ?? "", credential(settings, scheme.password) ?? "");
    draft.headers.authorization = `Basic ${token}`;
    return;
  }
  const setting = scheme.kind === "apiKey" ? scheme.key : scheme.token;
  const value = credential(settings, setting);
  if (setting === undefined || value === undefined) return;
  if (scheme.kind !== "apiKey") draft.headers.authorization = `Bearer ${headerValue(bareToken(value), setting)}`;
  else if (scheme.in === "header") draft.headers[scheme.name.toLowerCase()] = headerValue(value, setting);
  else if (scheme.in === "query") draft.query.push(pair(scheme.name, value));
  else draft.cookies.push(COOKIE_VALUE.test(value) ? `${scheme.name}=${value}` : pair(scheme.name, value));
}

/** The settings that belong to `scheme`. */
function settingsOf(scheme: SecurityScheme, settings: JsonObject): JsonObject {
  const names = waysToConfigure(scheme).flat();
  if (scheme.kind === "basic") names.push(scheme.password);
  if (scheme.kind === "custom") names.push(...scheme.settings);
  if (scheme.kind === "oauth2") {
    const fields = scheme.flows.flatMap((flow) => flow.fields ?? []);
    names.push(...Object.values(scheme.inputs), ...fields.map(({ setting }) => setting));
  }
  return Object.fromEntries(names.map((name) => [name, own(settings, name) ?? null]));
}

/** An authenticator that fetches its tokens through `send`. */
export function createAuthenticator(
  { api, send, auth }: { api: Api; send: Send; auth?: Hooks["auth"] },
): Authenticator {
  const tokens = new Tokens(send);
  const secrets = (settings: JsonObject): string[] =>
    [...Object.values(api.schemes).flatMap((scheme) => secretsOf(scheme, settings)), ...tokens.issued].filter(Boolean);
  return {
    secrets,
    async sign(draft, operation, { settings, baseUrl, signal }) {
      const isSet = (name: string): boolean => credential(settings, name) !== undefined;
      const chosen = operation.security.findIndex((names) =>
        names.length && names.every((name) => {
          const scheme = own(api.schemes, name);
          return scheme && isConfigured(scheme, isSet);
        })
      );
      const used: Token[] = [];
      const signers: Signer[] = [];
      for (const name of operation.security[chosen] ?? []) {
        const scheme = api.schemes[name];
        const sign = own(auth, name);
        if (sign) {
          signers.push({ name, sign, settings: settingsOf(scheme, settings) });
          continue;
        }
        if (scheme.kind !== "oauth2" || isSet(scheme.token)) {
          addConfigured(draft, scheme, settings);
          continue;
        }
        const scopes = operation.scopes?.[chosen].find((entry) => entry.scheme === name)?.names ?? [];
        const where = { server: api.server, settings, baseUrl };
        const token = await tokens.get(scheme, scopes, where, { signal, secrets: secrets(settings) });
        draft.headers.authorization = `Bearer ${token.value}`;
        used.push(token);
      }
      const renew = (): void => used.forEach((token) => token.renewAt = 0);
      return { secrets: secrets(settings), renew: used.length ? renew : undefined, signers };
    },
  };
}
