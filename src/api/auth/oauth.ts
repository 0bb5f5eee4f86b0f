/** Keeps OAuth2 tokens, and renews them with one request at a time for each set of credentials. */
import type { OAuthScheme } from "../../model/security.ts";
import type { CallOptions } from "../call.ts";
import { isTimeout } from "../wait.ts";
import type { ClientWay } from "./oauth_client.ts";
import {
  type ConfiguredFlow,
  configureFlow,
  credentialsGrant,
  refreshGrant,
  type Scopes,
  scopesToRequest,
} from "./oauth_flow.ts";
import { type Grant, type Issued, Refusal, requestToken, type SendTokenRequest, tokenError } from "./oauth_grant.ts";
import type { ServerContext } from "./oauth_url.ts";

/** A token is renewed this long before it expires, so that it does not expire on its way to the API. */
const RENEWAL_MARGIN_MS = 30_000;

/** An access token. */
export interface Token {
  value: string;
  scopes: Scopes;
  /** In milliseconds since the epoch. */
  renewAt: number;
}

/** What is known for one set of credentials. */
interface Session {
  flow: ConfiguredFlow;
  tokens: Token[];
  /** The newest refresh token that the server issued. */
  refresh?: { value: string; scopes: Scopes };
  /** The way in which the server last accepted the client. */
  way?: ClientWay;
  /** The request under way, and the signal of the call that started it. */
  pending?: { token: Promise<Token>; signal: AbortSignal };
  /** By the scopes that were asked for. Asking again with a wrong password could lock the account. */
  refusals: Map<string, Refusal>;
}

/** Keeps `token` from being used again. */
export function discard(token: Token): void {
  token.renewAt = 0;
}

function covers(held: Scopes, wanted: Scopes): boolean {
  if (held === undefined || wanted === undefined) return true;
  return wanted.every((scope) => held.includes(scope));
}

/** How long a token is used. One whose life is too short for the margin is used for half of it. */
function usableMs(lifetimeMs: number): number {
  return lifetimeMs - Math.min(RENEWAL_MARGIN_MS, lifetimeMs / 2);
}

/** `promise`, unless `signal` aborts first. */
function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(tokenError(isTimeout(signal) ? signal.reason.message : "it was interrupted"));
    if (signal.aborted) stop();
    signal.addEventListener("abort", stop);
    promise.then(resolve, reject).finally(() => signal.removeEventListener("abort", stop));
  });
}

/** The token of a request that any call may have started; `undefined` when its failure need not be this call's. */
async function awaitShared(pending: NonNullable<Session["pending"]>, signal: AbortSignal): Promise<Token | undefined> {
  try {
    return await unlessAborted(pending.token, signal);
  } catch (error) {
    if (signal.aborted) throw error;
    // The call that started it ran out of time, and this one has not.
    if (pending.signal.aborted) return undefined;
    // It may have asked for other scopes. If not, the session now holds the refusal.
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** The tokens of one configured provider. */
export class Tokens {
  /** Every access and refresh token so far. */
  readonly issued: Set<string> = new Set();
  readonly #sessions = new Map<string, Session>();
  readonly #send: SendTokenRequest;

  constructor(send: SendTokenRequest) {
    this.#send = send;
  }

  /** A live token with the `needed` scopes, unless the settings name others. Throws a `CallError`. */
  async get(scheme: OAuthScheme, needed: string[], context: ServerContext, options: CallOptions): Promise<Token> {
    const flow = configureFlow(scheme, context);
    const scopes = scopesToRequest(scheme, flow, { settings: context.settings, needed });
    const session = this.#sessionOf(flow);
    while (true) {
      session.tokens = session.tokens.filter(({ renewAt }) => Date.now() < renewAt);
      const live = session.tokens.find((token) => covers(token.scopes, scopes));
      if (live) return live;
      const refusal = session.refusals.get(String(scopes));
      if (refusal) throw refusal;
      // Some servers revoke a refresh token once it is used, so two requests at once would spoil each other.
      session.pending ??= { token: this.#renew(session, scopes, options), signal: options.signal };
      const token = await awaitShared(session.pending, options.signal);
      if (token && covers(token.scopes, scopes)) return token;
    }
  }

  /** A resource may override the provider's settings, so one scheme can have several sets of credentials. */
  #sessionOf(flow: ConfiguredFlow): Session {
    const key = JSON.stringify(flow);
    const session = this.#sessions.get(key) ?? { flow, tokens: [], refusals: new Map() };
    this.#sessions.set(key, session);
    return session;
  }

  /** Gets a token, and records it or its refusal in `session`. */
  async #renew(session: Session, scopes: Scopes, options: CallOptions): Promise<Token> {
    const requestedAt = Date.now();
    try {
      const { access, refresh, lifetimeMs, way } = await this.#request(session, scopes, options);
      session.way = way;
      this.issued.add(access);
      if (refresh) {
        this.issued.add(refresh);
        session.refresh = { value: refresh, scopes };
      }
      const token = { value: access, scopes, renewAt: requestedAt + usableMs(lifetimeMs) };
      session.tokens.push(token);
      return token;
    } catch (error) {
      if (error instanceof Refusal) session.refusals.set(String(scopes), error);
      throw error;
    } finally {
      session.pending = undefined;
    }
  }

  async #request(session: Session, scopes: Scopes, options: CallOptions): Promise<Issued> {
    const { flow, refresh, way } = session;
    const secrets = [...options.secrets, ...this.issued];
    const ask = (grant: Grant): Promise<Issued> => requestToken(this.#send, { ...grant, way }, { ...options, secrets });
    const refreshWith = (token: string | undefined): Promise<Issued> => ask(refreshGrant(flow, scopes, token));
    // A server that rotates refresh tokens takes only the newest.
    if (flow.grantType === "refresh_token") return await refreshWith(refresh?.value ?? flow.refreshToken);

    // A refresh spares sending the password again, but cannot widen the scopes.
    if (flow.grantType === "password" && refresh && covers(refresh.scopes, scopes)) {
      try {
        return await refreshWith(refresh.value);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        // The refresh token has expired, and the password may still work.
        session.refresh = undefined;
      }
    }
    return await ask(credentialsGrant(flow, scopes));
  }
}
