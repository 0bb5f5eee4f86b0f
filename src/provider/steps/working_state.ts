/** What a phase knows of its object so far. It makes no call. */
import type { Key } from "../../model/model.ts";
import { member, memberAt, UNKNOWN, type Value, withMember } from "../../model/value.ts";
import { normalised } from "../compare/equivalence.ts";
import { hasKey, holdsKey } from "../keys.ts";
import type { ObservedObject } from "../observed.ts";
import { type Finding, reconcile } from "../plan/reconcile.ts";
import { notingUnseenSecrets, type Reading } from "../secrets/unseen.ts";
import type { PrivateState, UnseenSecret } from "../state/private_state.ts";
import { isSecretKey, learnKeySpellings } from "./key_spellings.ts";
import { ownKeyOf } from "./own_key.ts";
import type { Entity, PhaseInputs } from "./phase.ts";

/** The state of one instance during one phase. Each response is reconciled into it. */
export class WorkingState {
  /** It never holds an unknown, so it can be saved wherever the phase stops. */
  state: Value;
  privateState: PrivateState;
  /** The last response left out something that a read would tell. */
  needsRead = true;
  /** By root attribute, so that a later response replaces the findings on what it speaks of, and no others. */
  readonly #findings = new Map<string, Finding[]>();
  /** The root attributes that a response of this phase gave a value. */
  readonly #returned = new Set<string>();
  /** Whether `state` is a history to reconcile with, rather than the null of an object that is yet to be made. */
  #hasHistory: boolean;

  constructor(readonly entity: Entity, readonly inputs: Omit<PhaseInputs, "client" | "signal">) {
    this.state = inputs.prior ?? null;
    this.#hasHistory = inputs.prior !== undefined;
    this.privateState = { ...inputs.privateState, recordOnly: undefined };
    // The first request is made from the state, so the plan has to be in it before any response is.
    if (inputs.planned !== undefined) this.#reconcile({});
  }

  /** Where the server's latest word disagreed with the plan or the document. */
  get findings(): Finding[] {
    return [...this.#findings.values()].flat();
  }

  /** Takes in what a response says of the object. */
  observe(observed: ObservedObject): void {
    const before = this.state;
    this.#reconcile(observed);
    for (const [name, value] of Object.entries(observed)) {
      if (value !== null) this.#returned.add(name);
    }
    for (const key of this.entity.keys ?? []) this.#keepKey(key, before);
    if (this.privateState.imported === "new") this.#keepImportedKey(before);
    this.privateState.addresses = learnKeySpellings(this.entity, {
      known: this.privateState.addresses,
      observed: observed as Value,
      state: this.state,
    });
  }

  /** Takes in a response about something else, such as a child or a job. It only fills gaps, and never changes a key. */
  observeGaps(observed: ObservedObject): void {
    const knownKeys = (this.entity.keys ?? []).filter((key) => hasKey(this.state, key));
    const isGap = (name: string): boolean => !this.#returned.has(name) && !holdsKey(knownKeys, name);
    this.observe(Object.fromEntries(Object.entries(observed).filter(([name]) => isGap(name))));
  }

  /** Starts from an object that exists, as an update does: what the plan leaves open keeps its value in `existing`. */
  takeOver(existing: Value): void {
    this.state = existing;
    this.#reconcile({});
  }

  /** Records that the API finds the object by `text`, whatever the attribute of `key` holds. */
  locate(key: Key, text: string): void {
    // It goes to private state, which holds no secret.
    if (isSecretKey(this.entity, key, text)) return;
    this.privateState.located = { ...this.privateState.located, [key.name]: text };
  }

  /** The id of an import has found the object. Where a guessed attribute turns out to hold something else, the id stays. */
  #keepImportedKey(before: Value): void {
    const own = ownKeyOf(this.entity);
    if (!own?.isGuess) return;
    const given = memberAt(before, own.key.path);
    const returned = memberAt(this.state, own.key.path);
    if (typeof given !== "string" || typeof returned !== "string") return;
    if (normalised(given) !== normalised(returned)) this.locate(own.key, given);
  }

  /** A response that leaves a key out must not cost us the object, so only a plan can take a key away. */
  #keepKey(key: Key, before: Value): void {
    if (hasKey(this.state, key)) return;
    const isPlannedNull = member(this.inputs.planned ?? UNKNOWN, key.path[0]) === null;
    if (!isPlannedNull) this.state = withMember(this.state, key.path, memberAt(before, key.path));
  }

  get #originOfNewSecrets(): UnseenSecret["origin"] {
    const { planned, prior = null } = this.inputs;
    if (planned === undefined) return "found";
    return prior === null ? "spared" : "cleared";
  }

  #reconcile(observed: ObservedObject): void {
    const { planned = UNKNOWN, config, custom } = this.inputs;
    const prior = this.#hasHistory ? this.state : undefined;
    const { notes } = this.privateState;
    const result = reconcile(this.entity.type, { prior, planned, observed, config, notes }, custom);
    this.state = result.value;
    this.#hasHistory = true;
    const reading: Reading = { observed, state: result.value, notes: result.notes, earlier: notes };
    this.privateState.notes = notingUnseenSecrets(this.entity.type, reading, this.#originOfNewSecrets);
    this.needsRead = result.incomplete;
    for (const name of Object.keys(observed)) {
      this.#findings.set(name, result.findings.filter(({ path }) => path[0] === name));
    }
  }
}
