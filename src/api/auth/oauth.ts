/** Keeps OAuth2 tokens, and renews them with one exchange at a time for each set of credentials. */
import { type JsonObject, own } from "../../base/json.ts";
import { type Flow, flowNeeds, type OAuthInput, type OAuthScheme } from "../../model/security.ts";
import { CallError, type CallOptions } from "../call.ts";
import { credential } from "./credentials.ts";
import { type Grant, type Issued, Refusal, requestToken, type Send } from "./oauth_grant.ts";
import { tokenUrls, type Whereabouts } from "./oauth_url.ts";

/** A token is renewed this many milliseconds before it expires, or halfway through a life too short for that. */
const MARGIN = 30_000;

/** An access token. Setting `renewAt` to 0 discards it. */
export interface Token {
  value: string;
  /** Absent when no scopes could be asked for, so that it serves every call. */
  scopes?: string[];
  renewAt: number;
}

/** What is known for one set of credentials. */
interface Session {
  tokens: Token[];
  /** The newest refresh token that the server issued. */
  refresh?: { value: string; scopes?: string[] };
  pending?: { token: Promise<Token>; signal: AbortSignal };
  /** By the scopes that were asked for. */
  refusals: Map<string, Refusal>;
}

/** The grants of one flow, as configured. */
interface Grants {
  kind: Flow["grant"];
  first: Grant;
  refreshUrls: string[];
  refreshToken?: string;
}

function covers(held: { scopes?: string[] }, needed: string[]): boolean {
  return needed.every((scope) => held.scopes?.includes(scope) ?? true);
}

function grantsOf(scheme: OAuthScheme, where: Whereabouts): Grants {
  const { settings } = where;
  const input = (name: OAuthInput): string | undefined => credential(settings, scheme.inputs[name]);
  const flow = scheme.flows.find((flow) => flowNeeds(scheme, flow).every((name) => credential(settings, name)));
  if (!flow) throw new CallError("Nothing was sent: no OAuth2 flow has its credentials.", { sent: false });
  const form: Grant["form"] = (flow.fields ?? []).map((field) => [
    field.name,
    credential(settings, field.setting) ?? field.default,
  ]);
  if (flow.grant === "password") form.unshift(["username", input("username")], ["password", input("password")]);
  return {
    kind: flow.grant,
    first: {
      urls: tokenUrls(input("token_url"), flow.url, where),
      client: { id: input("client_id"), secret: input("client_secret"), basic: flow.basic },
      form,
    },
    refreshUrls: tokenUrls(input("token_url"), flow.refreshUrl ?? flow.url, where),
    refreshToken: flow.grant === "refresh_token" ? input("refresh_token") : undefined,
  };
}

function configuredScopes(scheme: OAuthScheme, settings: JsonObject): string[] | undefined {
  const scopes = own(settings, scheme.inputs.scopes ?? "");
  return Array.isArray(scopes) ? scopes.filter((scope) => typeof scope === "string") : undefined;
}

/** `promise`, unless `signal` aborts first. */
function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const stop = (): void => {
      const why = signal.reason?.name === "TimeoutError" ? signal.reason.message : "it was interrupted";
      reject(new CallError(`Could not get an OAuth2 token: ${why}`, { sent: false }));
    };
    if (signal.aborted) stop();
    signal.addEventListener("abort", stop);
    promise.then(resolve, reject).finally(() => signal.removeEventListener("abort", stop));
  });
}

/** The tokens of one configured provider. */
export class Tokens {
  /** Every access and refresh token so far. */
  readonly issued: Set<string> = new Set();
  readonly #sessions = new Map<string, Session>();
  readonly #send: Send;

  constructor(send: Send) {
    this.#send = send;
  }

  /** A live token with the `needed` scopes, unless the settings name others. Throws a `CallError`. */
  async get(scheme: OAuthScheme, needed: string[], where: Whereabouts, options: CallOptions): Promise<Token> {
    const grants = grantsOf(scheme, where);
    const configured = configuredScopes(scheme, where.settings);
    // A refresh token carries the scopes that its owner granted.
    const scopes = configured ?? (grants.kind === "refresh_token" ? undefined : needed);
    const key = JSON.stringify(grants);
    const session: Session = this.#sessions.get(key) ?? { tokens: [], refusals: new Map() };
    this.#sessions.set(key, session);
    for (;;) {
      session.tokens = session.tokens.filter(({ renewAt }) => Date.now() < renewAt);
      const live = session.tokens.find((token) => covers(token, scopes ?? []));
      if (live) return live;
      const refusal = session.refusals.get(String(scopes));
      if (refusal) throw refusal;
      const pending = session.pending ??= {
        signal: options.signal,
        token: this.#renew(session, grants, scopes, options).finally(() => session.pending = undefined),
      };
      try {
        const token = await unlessAborted(pending.token, options.signal);
        if (covers(token, scopes ?? [])) return token;
      } catch (error) {
        // Another call's deadline, or a refusal of its scopes, says nothing about this one.
        if (options.signal.aborted || !(pending.signal.aborted || error instanceof Refusal)) throw error;
      }
    }
  }

  async #renew(session: Session, grants: Grants, scopes: string[] | undefined, options: CallOptions): Promise<Token> {
    const { kind, first } = grants;
    const scope: Grant["form"] = [["scope", scopes?.join(" ")]];
    const ask = (): Promise<Issued> =>
      requestToken(this.#send, { ...first, form: [["grant_type", kind], ...first.form, ...scope] }, options);
    const refresh = (value: string | undefined): Promise<Issued> => {
      const extra = first.form.slice(kind === "password" ? 2 : 0);
      const form: Grant["form"] = [["grant_type", "refresh_token"], ["refresh_token", value], ...extra, ...scope];
      const secrets = [...options.secrets, ...this.issued];
      return requestToken(this.#send, { ...first, urls: grants.refreshUrls, form }, { ...options, secrets });
    };
    const started = Date.now();
    let issued: Issued;
    try {
      if (kind === "refresh_token") issued = await refresh(session.refresh?.value ?? grants.refreshToken);
      else if (kind === "password" && session.refresh && covers(session.refresh, scopes ?? [])) {
        issued = await refresh(session.refresh.value).catch((error) => {
          if (!(error instanceof Refusal)) throw error;
          session.refresh = undefined;
          return ask();
        });
      } else issued = await ask();
    } catch (error) {
      if (error instanceof Refusal) session.refusals.set(String(scopes), error);
      throw error;
    }
    this.issued.add(issued.access);
    if (issued.refresh) {
      this.issued.add(issued.refresh);
      session.refresh = { value: issued.refresh, scopes };
    }
    const renewAt = started + issued.lifetime - Math.min(MARGIN, issued.lifetime / 2);
    const token = { value: issued.access, scopes, renewAt };
    session.tokens.push(token);
    return token;
  }
}
