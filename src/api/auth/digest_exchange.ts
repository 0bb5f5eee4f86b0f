/** Delivers a call under Digest authentication, in which the server must first refuse one with a challenge. */
import type { HookRequest } from "../../model/hooks.ts";
import type { Login } from "../basic_auth.ts";
import type { PreparedCall } from "../transport/prepared_call.ts";
import type { Delivered, Transport } from "../transport/transport.ts";
import { digestAuthorization, type DigestChallenge, digestChallengeIn } from "./digest.ts";

const BAD_REQUEST = 400;
const UNAUTHORIZED = 401;

/** Enough for a kept nonce that has expired, a redirect, and a new nonce that goes stale during retries. */
const MOST_REPEATS = 4;

const NO_CHALLENGE = "The document asks for Digest authentication, but the response has no Digest challenge with " +
  "MD5, SHA-256 or SHA-512-256, so the password was not used. Check the security scheme in the document.";

/** A challenge, and how many requests have answered it. */
interface Nonce {
  challenge: DigestChallenge;
  count: number;
}

/** The requests of one call. */
export class DigestExchange {
  /** The call, of which each attempt is signed with the latest challenge. */
  readonly call: PreparedCall;
  /** The challenges of the call's origin that no call is using. A server may refuse counts that come out of order. */
  readonly #idle: Nonce[];
  #nonce?: Nonce;
  /** The challenge was given to this very request, so a refusal is of the password. */
  #isFresh = false;

  constructor(call: PreparedCall, login: Login, nonces: DigestNonces) {
    this.#idle = nonces.get(call.request.url.origin) ?? [];
    nonces.set(call.request.url.origin, this.#idle);
    this.#nonce = this.#idle.pop();
    const signer = { name: "Digest", sign: (request: HookRequest) => this.#sign(request, login), settings: {} };
    this.call = { ...call, hooks: { ...call.hooks, signers: [...call.hooks.signers ?? [], signer] } };
  }

  /** As {@link Transport.deliver}. The API has not acted on a request that it refused, so any method is repeated. */
  async deliver(transport: Transport): Promise<Delivered> {
    let { request } = this.call;
    let delivered = await transport.deliver(this.call);
    for (let repeats = 0; repeats < MOST_REPEATS; repeats++) {
      const { url } = delivered.request;
      // A hook may be what changed the path, and it would change it again.
      const wasRedirected = url.pathname !== request.url.pathname && !this.call.hooks.beforeRequest;
      if (!this.#learnFrom(delivered, { wasRedirected })) break;
      // An answer holds for one URL, so it must go straight to the one that asked for it.
      if (wasRedirected) request = { ...request, url };
      delivered = await transport.deliver({ ...this.call, request });
    }
    const isUnanswered = delivered.response.status === UNAUTHORIZED && !this.#nonce && !delivered.request.foreign;
    if (!isUnanswered) return delivered;
    return { ...delivered, describe: () => `${delivered.describe()}\n\n${NO_CHALLENGE}` };
  }

  /** Leaves the challenge to a later call, which is then spared the refusal. */
  end(): void {
    if (this.#nonce) this.#idle.push(this.#nonce);
  }

  /** Takes up the challenge of a response, and says whether the request is worth repeating. */
  #learnFrom({ request, response }: Delivered, { wasRedirected }: { wasRedirected: boolean }): boolean {
    // Another origin must not be given anything that was made from the password.
    if (request.foreign) return false;
    // RFC 7616 has a server refuse in this way an answer that names another URL.
    if (response.status === BAD_REQUEST) return wasRedirected && this.#nonce !== undefined;
    if (response.status !== UNAUTHORIZED) return false;
    const challenge = digestChallengeIn(response.headers.get("www-authenticate") ?? "");
    if (!challenge) return false;
    if (this.#isFresh && !challenge.stale && !wasRedirected) return false;
    const count = this.#nonce?.challenge.nonce === challenge.nonce ? this.#nonce.count : 0;
    this.#nonce = { challenge, count };
    this.#isFresh = true;
    return true;
  }

  #sign(request: HookRequest, login: Login): void {
    const nonce = this.#nonce;
    if (!nonce) return;
    const use = { count: ++nonce.count, cnonce: crypto.randomUUID().replaceAll("-", "") };
    request.headers.set("authorization", digestAuthorization(nonce.challenge, login, request, use));
  }
}

/** The challenges that a provider keeps between calls, by origin. */
export type DigestNonces = Map<string, Nonce[]>;
