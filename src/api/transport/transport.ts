/** Delivers a request: pacing, redirects, retries and the log. */
import type { Log } from "../../model/contract.ts";
import type { Retries } from "../../model/http.ts";
import { CallError } from "../call.ts";
import type { Config } from "../config.ts";
import { type Account, describe, transcript } from "../log/describe.ts";
import type { Masker } from "../log/redact.ts";
import { abortReason, wait } from "../wait.ts";
import type { Connect, Exchange, WireRequest } from "../wire.ts";
import { exchange, unsent } from "./attempt.ts";
import { connector } from "./connection.ts";
import { afterAttempt, beforeAttempt, type CallHooks } from "./hooks.ts";
import { Pacer } from "./pacing.ts";
import { type Credentials, redirected } from "./redirect.ts";
import { retryDelay } from "./retry.ts";

const MOST_REDIRECTS = 10;

/** A request, and all that decides how it is delivered and described. */
export interface Parcel {
  request: WireRequest;
  /** The method and path. */
  label: string;
  signal: AbortSignal;
  credentials: Credentials;
  /** Called only when something is shown. */
  masker(): Masker;
  retries?: Retries;
  /** The request carries an idempotency key. */
  keyed?: boolean;
  hideBody?: boolean;
  errorFields?: string[][];
  hooks?: CallHooks;
}

/** The last response to a parcel, and the request that got it. */
export interface Delivered extends Exchange {
  response: NonNullable<Exchange["response"]>;
  request: WireRequest;
  describe(): string;
}

type Leg = Pick<Account, "request" | "outcome">;

/** The transport of one configured provider. */
export class Transport {
  readonly #config: Config;
  readonly #connect: Connect;
  readonly #pacer: Pacer;
  /** Absent when debug lines are not kept. */
  readonly #log?: Log;
  readonly #reached = new Set<string>();

  constructor(config: Config, log: Log) {
    this.#config = config;
    this.#connect = connector(config.network);
    this.#pacer = new Pacer(config.requestsPerSecond);
    this.#log = log.verbose ? log : undefined;
  }

  /** Resolves for a response of any status. Throws a `CallError` when there is none. */
  async deliver(original: Parcel): Promise<Delivered> {
    const { signal, retries, keyed } = original;
    const start = performance.now();
    /** Whether the API may have acted on an attempt without saying so. */
    let inDoubt = false;
    for (let count = 1;; count++) {
      const parcel: Parcel = await beforeAttempt(original, count, inDoubt);
      const { method, url } = parcel.request;
      const leg = await this.#follow(parcel);
      leg.outcome = await afterAttempt(parcel, leg.outcome, count);
      const { response, sent } = leg.outcome;
      inDoubt ||= sent && !response;
      const told = (): string => this.#describe(parcel, leg) + (count > 1 ? `\nThat was attempt ${count}.` : "");
      const delay = retryDelay({
        method,
        keyed,
        retries,
        maxRetries: this.#config.maxRetries,
        reached: this.#reached.has(url.origin),
        count,
        elapsed: performance.now() - start,
      }, leg.outcome);
      if (delay === undefined) {
        // A refusal of the repeat says nothing of the attempt that went unanswered.
        const unsettled = inDoubt && method === "POST" && (response?.status ?? 0) >= 400;
        if (!response || unsettled) throw new CallError(told(), { sent: inDoubt });
        return { ...leg.outcome, response, request: leg.request, describe: told };
      }
      if (response?.status === 429) this.#pacer.pause(delay);
      this.#log?.("debug", parcel.masker().text(`${parcel.label}: retry ${count} in ${Math.round(delay)} ms`));
      await wait(delay, signal).catch(() => {
        const message = signal.aborted && !response && leg.outcome.fault === abortReason(signal)
          ? told()
          : `${told()}\nIt was not tried again: ${abortReason(signal)}.`;
        throw new CallError(message, { sent: inDoubt || (response?.status ?? 0) >= 500 });
      });
    }
  }

  #describe({ masker, hideBody, label, errorFields }: Parcel, leg: Leg): string {
    return describe({ ...leg, masker: masker(), hideBody }, label, errorFields);
  }

  /** One attempt, through its redirects. */
  async #follow(parcel: Parcel): Promise<Leg> {
    let { request } = parcel;
    for (let count = 0;; count++) {
      const outcome = await this.#send(parcel, request);
      const { response } = outcome;
      const next = response && redirected(request, response, parcel.credentials);
      if (!response || next === undefined) return { request, outcome };
      if (typeof next === "string" || count === MOST_REDIRECTS) {
        const why = typeof next === "string" ? next : `there were already ${MOST_REDIRECTS} redirects`;
        const message = `${parcel.label} answered ${response.status}, a redirect that was not followed: ${why}.`;
        throw new CallError(parcel.masker().text(message), { sent: [302, 303].includes(response.status) });
      }
      request = next;
    }
  }

  async #send({ signal, masker, hideBody, label }: Parcel, request: WireRequest): Promise<Exchange> {
    const outcome = await this.#pacer.turn(signal).then(
      () => exchange(this.#connect, request, signal, this.#config.requestTimeout),
      () => unsent(abortReason(signal)),
    );
    if (outcome.response) this.#reached.add(request.url.origin);
    if (this.#log) {
      const account = { request, outcome, masker: masker(), hideBody };
      const details = transcript(account, Object.keys(this.#config.headers));
      this.#log("debug", `${account.masker.text(label)}: ${outcome.response?.status ?? "no answer"}\n${details}`);
    }
    return outcome;
  }
}
