/** One phase of one instance: makes its calls and folds each response into the working state. */
import { type ApiResponse, CallError, type Input, succeeded } from "../../api/call.ts";
import type { Client } from "../../api/client.ts";
import { readPages } from "../../api/paging.ts";
import { poll, PollError } from "../../api/polling.ts";
import { JqError, loadJqFor } from "../../base/jq.ts";
import { type Json, own } from "../../base/json.ts";
import { attributeAt } from "../../model/attribute.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Binding } from "../../model/mapping.ts";
import type { Block, Key, Step } from "../../model/model.ts";
import { member, memberAt, type Path, sameValue, UNKNOWN, type Value, withMember } from "../../model/value.ts";
import { linedUp } from "../compare/align.ts";
import type { CustomCode } from "../custom_code.ts";
import { isAbout } from "../keys.ts";
import { encodeRequest } from "../mapping/request.ts";
import { type DecodeOptions, decodeResponse, ResponseMismatchError } from "../mapping/response.ts";
import { withWriteOnly } from "../mapping/write_only.ts";
import type { ObservedObject } from "../observed.ts";
import { type Finding, reconcile } from "../plan/reconcile.ts";
import { secretsIn } from "../secrets/find.ts";
import type { PrivateState } from "../state/private_state.ts";
import { atFirstPage, secretFields, settingsIn } from "./call_values.ts";
import type { Blank } from "./clearing.ts";
import { findingWarning } from "./diagnostics.ts";

/** What a phase starts from. */
export interface Start {
  client: Client;
  signal: AbortSignal;
  /** `signal` has a time limit, so waits need no other. */
  bounded?: boolean;
  /** Absent where there is no history. */
  prior?: Value;
  /** Absent when nothing is planned, as in a refresh. */
  planned?: Value;
  config?: Value;
  privateState?: PrivateState;
  custom?: CustomCode;
}

/** How to call one step. */
export interface StepOptions {
  /** Sent as if they were configured. */
  blanks?: Blank[];
  /** What the server has. Defaults to the state. */
  prior?: Value;
  /** Where parameters come from. Defaults to the state. */
  addressed?: Value;
  /** To polling, a missing object has yet to appear, or is the answer. Otherwise it is an error. */
  missing?: "early" | "final";
  /** Nothing was written, so polling starts at once, and a rule that is not met is only a warning. */
  refreshing?: boolean;
}

/** A response that is not a success. */
export class StatusError extends Error {
  override name = "StatusError";

  constructor(readonly reply: ApiResponse) {
    super(reply.describe());
  }
}

/** The working state of a phase. */
export class Run {
  /** The best knowledge so far. It holds no unknown, so it can be saved whenever the phase ends. */
  state: Value;
  privateState: PrivateState;
  /** The last response left out something that a read would tell. */
  incomplete = true;
  readonly #findings = new Map<string, Finding[]>();
  readonly #unrecognised = new Set<string>();
  /** The root attributes that a response of this phase gave a value. */
  readonly #told = new Set<string>();
  readonly #awaited = new WeakSet<ApiResponse>();
  readonly #unready: Diagnostic[] = [];
  #history: Value | undefined;

  constructor(
    readonly entity: Block & { keys?: Key[]; missingCodes?: number[]; read?: Step[] },
    readonly start: Start,
  ) {
    this.#history = start.prior;
    this.state = start.prior ?? null;
    this.privateState = { ...start.privateState, recordOnly: undefined };
    if (start.planned !== undefined) this.#fold({});
  }

  /** Whether `reply` says that the object is not there. */
  isMissing(reply: ApiResponse): boolean {
    return this.entity.missingCodes?.includes(reply.status) ?? false;
  }

  /** Calls `step`, for all its pages and until its polling rule is met. Throws a `PollError` when that fails. */
  async call(step: Step, options: StepOptions = {}): Promise<ApiResponse> {
    const { polling } = step;
    if (!polling) return await this.#callOnce(step, options);
    const { signal, bounded } = this.start;
    const { missing, refreshing } = options;
    try {
      const reply = await poll(
        () => this.#callOnce(step, options),
        refreshing ? { ...polling, delaySeconds: 0 } : polling,
        {
          signal,
          bounded,
          isFinal: (reply) => missing === "final" && this.isMissing(reply),
          isEarly: (reply) => missing === "early" && this.isMissing(reply),
        },
      );
      this.#awaited.add(reply);
      return reply;
    } catch (error) {
      // Terraform refreshes before it destroys, so an object that is failed or stuck must stay readable.
      if (!refreshing || !(error instanceof PollError) || !error.unmet || !error.last) throw error;
      this.#unready.push({ severity: "warning", summary: "The object is not ready", detail: error.message });
      return error.last;
    }
  }

  /** Whether `reply` is a success, or an error status that polling waited for. */
  accepts(reply: ApiResponse): boolean {
    return succeeded(reply) || this.#awaited.has(reply);
  }

  async #callOnce(
    step: Step,
    { prior = this.state, addressed = this.state, blanks = [] }: StepOptions,
  ): Promise<ApiResponse> {
    const { client, signal } = this.start;
    const { type } = this.entity;
    const { operation, paging } = step;
    const blanked = (root: Value): Value =>
      blanks.reduce((held, { names, value }) => withMember(held, names, value), root);
    const config = blanked(linedUp(type, this.start.config ?? null, this.state));
    await loadJqFor(step);
    const options = {
      signal,
      secrets: [this.state, prior, config].flatMap((value) => secretsIn(type, value)),
      secretFields: secretFields(type, step),
      settings: settingsIn(type, this.state),
    };
    const call = (input: Input): Promise<ApiResponse> => client.call(operation, input, options);
    const send = (keys: Value): Promise<ApiResponse> => {
      const source = withWriteOnly(type, { value: atFirstPage(step, blanked(this.state), config), prior, config });
      const input = encodeRequest(
        step,
        source,
        withWriteOnly(type, { ...source, config, value: atFirstPage(step, keys, config) }).value,
      );
      return paging || operation.method === "GET" ? readPages(call, input, paging) : call(input);
    };
    const reply = await send(addressed);
    const { addresses } = this.privateState;
    if (!addresses || !this.isMissing(reply)) return reply;
    // State must spell a key as it was planned, but the object may answer only to the server's spelling.
    const respell = (keys: Value, { name, path }: Key): Value =>
      withMember(keys, path, own(addresses, name) ?? memberAt(keys, path));
    return await send((this.entity.keys ?? []).reduce(respell, addressed));
  }

  /** Folds a successful `reply` into the state. Throws a `StatusError` or a `CallError` for one that is not accepted. */
  absorb(step: Step, reply: ApiResponse, options: DecodeOptions): void {
    if (!this.accepts(reply)) throw new StatusError(reply);
    if (!succeeded(reply)) return;
    const { responses } = step;
    // An undeclared success most likely looks like a declared one.
    const binding = own(responses, String(reply.status)) ?? responses["2XX"] ?? Object.values(responses).find(Boolean);
    const isDeclared = own(responses, String(reply.status)) !== null;
    if (binding && options.partial && reply.fragment !== undefined) this.#salvageKeys(binding, reply.fragment, options);
    const body = binding && (isDeclared || /json/.test(reply.headers.get("content-type") ?? ""))
      ? reply.body()
      : undefined;
    this.incomplete = true;
    if (!binding || body === undefined) {
      if (options.partial || !binding || !isDeclared) return;
      throw new CallError(`The response has no body. ${reply.describe()}`, { sent: true });
    }
    try {
      const { observed, unrecognised } = decodeResponse(binding, body, options);
      for (const where of unrecognised) this.#unrecognised.add(where);
      this.see(this.#isOfAnother(step, observed) ? this.#news(observed) : observed);
    } catch (cause) {
      if (cause instanceof JqError) {
        if (options.partial) this.#salvageKeys(binding, body, options);
        throw new CallError(`${cause.message} ${reply.describe()}`, { sent: true, cause });
      }
      if (!(cause instanceof ResponseMismatchError)) throw cause;
      throw new CallError(`The response is not as documented: ${cause.message}. ${reply.describe()}`, {
        sent: true,
        cause,
      });
    }
  }

  /** Records that the part of the object which `step` reads is not there. */
  seeNothing(step: Step): void {
    const binding = Object.values(step.responses).find(Boolean);
    if (!binding) return;
    const empty = binding.mapping.kind === "single" || binding.mapping.kind === "array" ? [] : {};
    this.see(
      this.#news(decodeResponse(binding, empty, { partial: false, lenient: true, pick: () => undefined }).observed),
    );
  }

  /** Folds what the server said into the state. */
  see(observed: ObservedObject): void {
    const before = this.state;
    this.#fold(observed);
    for (const [name, value] of Object.entries(observed)) if (value !== null) this.#told.add(name);
    const addresses = { ...this.privateState.addresses };
    for (const { name, path } of this.entity.keys ?? []) {
      // A response without the key must not cost us the object.
      if (memberAt(this.state, path) === null && member(this.start.planned ?? UNKNOWN, path[0]) !== null) {
        this.state = withMember(this.state, path, memberAt(before, path));
      }
      const answer = memberAt(observed as Value, path);
      if (answer === null) continue;
      const isSecret = secretsIn(this.entity.type, withMember(null, path, answer)).length > 0;
      const spelling = (value: Value): string => JSON.stringify(value).replaceAll('"', "");
      if (isSecret || sameValue(spelling(answer), spelling(memberAt(this.state, path)))) delete addresses[name];
      else addresses[name] = answer as Json;
    }
    this.#history = this.state;
    this.privateState.addresses = Object.keys(addresses).length ? addresses : undefined;
  }

  /** Where the server still has a value that was removed. */
  get kept(): Path[] {
    return [...this.#findings.values()].flat().filter(({ kind }) => kind === "kept").map(({ path }) => path);
  }

  /** Where the latest word from the server disagreed with the plan or the document. */
  warnings({ except }: { except?: Finding["kind"] } = {}): Diagnostic[] {
    return [
      ...this.#unready,
      ...[...this.#findings.values()].flat().filter(({ kind }) => kind !== except).map(findingWarning),
      ...[...this.#unrecognised].map((where): Diagnostic => ({
        severity: "warning",
        summary: "The API returned an unknown variant",
        detail: `In the response, ${where} is none of the variants that the API documents, so none is set in state.`,
      })),
    ];
  }

  /** Whether `observed` describes a child or a job: `step` is not the object's own, and answers with another identifier. */
  #isOfAnother(step: Step, observed: ObservedObject): boolean {
    const { type, keys = [], read = [] } = this.entity;
    if (read.length && isAbout(step, read[0])) return false;
    return keys.some(({ path }) => {
      const known = memberAt(this.state, path);
      const answer = memberAt(observed as Value, path);
      return attributeAt(type, path)?.computed && known !== null && answer !== null && !sameValue(known, answer);
    });
  }

  /** `observed` without the keys that are known, and without what an earlier response told. */
  #news(observed: ObservedObject): ObservedObject {
    const known = (this.entity.keys ?? []).filter(({ path }) => memberAt(this.state, path) !== null);
    const isOld = (name: string): boolean => this.#told.has(name) || known.some(({ path }) => path[0] === name);
    return Object.fromEntries(Object.entries(observed).filter(([name]) => !isOld(name)));
  }

  /** Takes the keys that are still missing from a response that cannot be used, so that the object is not lost. */
  #salvageKeys(binding: Binding, body: Json, options: DecodeOptions): void {
    try {
      const observed = decodeResponse(binding, body, { ...options, lenient: true }).observed as Value;
      const missing = (this.entity.keys ?? []).filter(({ path }) => memberAt(this.state, path) === null);
      const found = missing.filter(({ path }) => memberAt(observed, path) !== null);
      this.see(
        found.reduce<Value>((keys, { path }) => withMember(keys, path, memberAt(observed, path)), {}) as ObservedObject,
      );
    } catch (error) {
      if (!(error instanceof ResponseMismatchError)) throw error;
    }
  }

  #fold(observed: ObservedObject): void {
    const { planned = UNKNOWN, config } = this.start;
    const result = reconcile(this.entity.type, {
      prior: this.#history,
      planned,
      observed,
      config,
      notes: this.privateState.notes,
    }, this.start.custom);
    this.state = this.#history = result.value;
    this.privateState.notes = result.notes;
    this.incomplete = result.incomplete;
    for (const name of Object.keys(observed)) {
      this.#findings.set(
        name,
        result.findings.filter(({ path }) => path[0] === name),
      );
    }
  }
}
