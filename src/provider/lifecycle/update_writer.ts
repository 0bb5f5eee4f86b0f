/**
 * Sends the steps of an update until the server has what was meant. The first request is written in the dialect that
 * is known or likely. If it is refused, or the answer shows that a removal failed or a value was lost, another follows.
 */
import { type ApiResponse, isError, isServerError } from "../../api/call.ts";
import { loadJqFor } from "../../base/jq.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Resource, Step } from "../../model/model.ts";
import { memberAt, type Path, pathText, sameValue, type Value, withMember } from "../../model/value.ts";
import type { Assumption } from "../mapping/dialect.ts";
import { encodeBody, type EncodedBody } from "../mapping/request.ts";
import { isShown } from "../mapping/unchanged_lists.ts";
import type { ObservedObject } from "../observed.ts";
import { type Finding, reconcile } from "../plan/reconcile.ts";
import { withUnshownRemovals } from "../plan/reconcile_withheld.ts";
import type { Dialects } from "../state/private_state.ts";
import { AssumptionLog, type Correction } from "../steps/assumption_log.ts";
import {
  type Checked,
  fallbacksFor,
  isEmptiedList,
  isOfKey,
  listsResent,
  type Remedy,
  withRemedies,
} from "../steps/clearing.ts";
import { lostFilledWarnings } from "../steps/filled_values.ts";
import { keptInJsonArrays } from "../steps/kept_in_arrays.ts";
import { ObservingRunner } from "../steps/observing_runner.ts";
import type { InstanceInputs } from "../steps/phase.ts";
import { bodySource, type SendOptions } from "../steps/send.ts";
import { UnseenSecretWatch } from "../steps/unseen_secret_watch.ts";
import { doubtWarning, keptFinding } from "../steps/unsettled.ts";
import { nameOf, type UpdateFacts, verdictOn } from "../steps/verdict.ts";
import { writeResponse } from "./find_item.ts";
import { readBack } from "./read.ts";

/** The 4xx statuses that are not about the body: credentials, the address, timing and preconditions. */
const NOT_ABOUT_BODY = [401, 402, 403, 404, 405, 407, 408, 410, 412, 423, 428, 429];

/** The statuses by which a server says that the body has a field too many, or one too few. */
const BAD_FIELDS = [400, 422];

const INTERNAL_ERROR = 500;

/** A careless server fails on a list that is not there. It may have done part of the work, so it is not asked again. */
function withListAdvice(response: ApiResponse, assumptions: Assumption[]): ApiResponse {
  const names = assumptions.filter(({ isList }) => isList).map(({ path }) => pathText(path));
  if (names.length === 0) return response;
  const advice =
    `The request left out what has not changed of its lists: ${names.join(", ")}. If the API needs a list ` +
    "in every update, put `x-specform-merges: false` on that property.";
  return { ...response, describe: () => `${response.describe()}\n\n${advice}` };
}

/** Whether one path is the other, or leads into it. */
function overlap(a: Path, b: Path): boolean {
  return a.every((step, index) => index >= b.length || nameOf(step) === nameOf(b[index]));
}

/** Whether only a read can tell what became of `assumption`. */
function needsRead({ assumption, outcome, readable }: Checked): boolean {
  if (!readable) return false;
  if (outcome === "unknown") return true;
  // Some servers answer a write with the request itself, which lacks the key whatever they stored.
  return isOfKey(assumption) && assumption.sent === "nothing" && assumption.site.merges === undefined;
}

/** The writes of one update. */
export class UpdateWriter {
  readonly runner: ObservingRunner;
  readonly #log = new AssumptionLog(() => this.#updateFacts());
  #dialects: Dialects;
  /** What the server is taken to have. */
  readonly #prior: Value;
  readonly #secrets: UnseenSecretWatch;
  /** What a read showed before the first write. */
  #before?: ObservedObject;
  /** What a repeat sends at these paths, since the working state may have taken the server's value there. */
  readonly #pinned: { names: string[]; value: Value }[] = [];
  /** The values of each step that the API took only without what it had filled into lists. */
  readonly #stripped = new Map<Step, Value>();

  constructor(readonly resource: Resource, readonly inputs: InstanceInputs) {
    this.runner = new ObservingRunner(resource, inputs);
    this.#dialects = inputs.privateState.dialects ?? {};
    this.#prior = withUnshownRemovals(inputs.prior, inputs.planned ?? null, inputs.privateState.notes);
    this.#secrets = new UnseenSecretWatch(resource, inputs, this.runner);
  }

  /** Calls `step`, in other dialects too while it is refused as invalid. Gives the last response. */
  async write(step: Step, keys: Value): Promise<ApiResponse> {
    await loadJqFor(step);
    const options = (dialects: Dialects): SendOptions => ({ ...this.#sendOptions(dialects), keys });
    await this.#prepare(this.#encode(step, options(this.#dialects)).assumptions);

    for (let dialects = this.#dialects;;) {
      const { body, assumptions } = this.#encode(step, options(dialects));
      const response = await this.#send(step, options(dialects));
      if (this.runner.accepts(response)) {
        this.#accept(step, dialects, assumptions);
        return response;
      }
      if (response.status === INTERNAL_ERROR) return withListAdvice(response, assumptions);
      if (!this.#isInvalid(response)) return response;
      const lastResort = BAD_FIELDS.includes(response.status) ? listsResent(assumptions) : [];
      const fallback = [...fallbacksFor(assumptions), lastResort].map((remedies) => withRemedies(dialects, remedies))
        .find((other) => !sameValue(this.#encode(step, options(other)).body ?? null, body ?? null));
      if (!fallback) return response;
      dialects = fallback;
    }
  }

  /** Reads the object if the responses leave something open, and repeats the steps that did not do what was meant. */
  async settle(): Promise<void> {
    await this.#readBack();
    for (const step of this.resource.update) {
      for (
        let corrections = this.#nextCorrections(step);
        corrections.length > 0;
        corrections = this.#nextCorrections(step)
      ) {
        if (await this.#repeat(step, corrections) || corrections.length === 1) continue;
        // One remedy that the API refuses must not cost the others.
        for (const correction of corrections) await this.#repeat(step, [correction]);
      }
    }
    this.#secrets.noteSurvivors();
    const { privateState } = this.runner.working;
    privateState.dialects = this.#log.lessons(this.#dialects, this.inputs.privateState.dialects ?? {});
  }

  /** The root attributes in which a removal is not known to have worked. */
  get unsettledAttributes(): string[] {
    const open = this.#log.check().filter(({ outcome }) => outcome !== "held");
    const removals = open.filter(({ assumption }) => assumption.kind !== "unsent");
    return removals.flatMap(({ assumption }) => assumption.path.slice(0, 1).map(nameOf));
  }

  /** The warnings of the update. */
  warnings(): Diagnostic[] {
    const unsettled = this.#log.unsettled();
    const findings = [
      ...this.runner.working.findings.filter(({ kind }) => kind !== "kept"),
      ...unsettled.flatMap((one) => keptFinding(one) ?? []),
      ...this.#keptElsewhere(),
      ...keptInJsonArrays(this.#updateFacts(), this.runner.working.state),
    ];
    const doubts = unsettled.flatMap((one) => doubtWarning(one) ?? []);
    return [...this.runner.warnings(findings), ...doubts, ...this.#lostFilledValues(), ...this.#secrets.warnings()];
  }

  #lostFilledValues(): Diagnostic[] {
    const [value] = this.#stripped.values();
    if (value === undefined) return [];
    const { type, config, observed } = this.#updateFacts();
    return lostFilledWarnings(type, { value, config, observed });
  }

  /** Calls `step`. If it is refused with values that the server had filled into lists, calls it once more without. */
  async #send(step: Step, options: SendOptions): Promise<ApiResponse> {
    const { runner } = this;
    const stripped: SendOptions = { ...options, dropsFilled: true };
    if (this.#stripped.has(step)) return await runner.call(step, stripped);

    const response = await runner.call(step, options);
    if (!BAD_FIELDS.includes(response.status) || !this.#isInvalid(response)) return response;
    if (sameValue(this.#encode(step, stripped).body ?? null, this.#encode(step, options).body ?? null)) return response;
    const second = await runner.call(step, stripped);
    if (runner.accepts(second)) this.#stripped.set(step, options.value ?? runner.working.state);
    return second;
  }

  /** What is kept of removals that no request spoke of: those in an element, or of a value that no update accepts. */
  #keptElsewhere(): Finding[] {
    const { type, prior, config, notes, observed } = this.#updateFacts();
    // The working state has lost the removed values by the time of a response, so this starts from prior state again.
    const { findings } = reconcile(type, { prior, planned: this.inputs.planned ?? null, config, notes, observed });
    const removals = this.#log.check().map(({ assumption }) => assumption)
      .filter(({ kind, keys }) => kind !== "unsent" && keys.length === 0);
    return findings.filter(({ kind, path }) => kind === "kept" && !removals.some((one) => overlap(one.path, path)));
  }

  #updateFacts(): UpdateFacts {
    const { prior, config = null, privateState: { notes } } = this.inputs;
    return { type: this.resource.type, prior, config, notes, observed: this.runner.observed, before: this.#before };
  }

  #sendOptions(dialects: Dialects): SendOptions {
    const mayOmitList = (path: Path): boolean => isShown(this.resource.type, this.inputs.privateState.notes, path);
    return { prior: this.#prior, dialects, mayOmitList };
  }

  #encode(step: Step, options: SendOptions): EncodedBody {
    return encodeBody(step, bodySource(step, this.runner.working, options), options);
  }

  #isInvalid(response: ApiResponse): boolean {
    const { status } = response;
    if (!isError(status) || isServerError(status)) return false;
    return !NOT_ABOUT_BODY.includes(status) && !this.runner.isMissing(response);
  }

  /** Arranges to see what `assumptions` are about. */
  async #prepare(assumptions: Assumption[]): Promise<void> {
    for (const { path } of assumptions.filter(({ kind }) => kind === "stale")) {
      this.runner.watchedUnions.add(path.findLast((step) => typeof step === "string") ?? "");
    }
    // A response without a secret shows that it is gone only if the server had a mask or the like for it before.
    const needsComparison = assumptions.some((assumption) => {
      const { secret, readable } = verdictOn(assumption, this.#updateFacts());
      const isLeftOut = assumption.sent === "nothing" && assumption.kind !== "unsent";
      return secret && readable && (isLeftOut || isEmptiedList(assumption));
    });
    if (!needsComparison || this.#before) return;
    const reader = new ObservingRunner(this.resource, { ...this.inputs, planned: undefined, config: undefined });
    for (const name of this.runner.watchedUnions) reader.watchedUnions.add(name);
    // Without this read the secret only counts as withheld. If the object is out of reach, the write will say so.
    await readBack(this.resource, reader).catch(() => {});
    this.#before = reader.observed;
  }

  #accept(step: Step, dialects: Dialects, assumptions: Assumption[]): void {
    this.#dialects = dialects;
    this.#log.accept(step, assumptions);
    for (const { kind, path } of assumptions) {
      if (path.length > 0) this.runner.forget(nameOf(path[0]));
      if (kind === "field" || kind === "emptied") this.#pin(path, null);
    }
  }

  #pin(path: Path, value: Value): void {
    this.#pinned.push({ names: path.map(nameOf), value });
  }

  async #readBack(): Promise<void> {
    if (this.#log.check().some(needsRead) || this.#secrets.needsRead) this.runner.working.needsRead = true;
    await readBack(this.resource, this.runner);
    // A key that went without a null shows that its object is replaced, whatever is learnt of those around it.
    const replaced = this.#log.check().filter(({ assumption, outcome, observed }) =>
      assumption.kind === "key" && assumption.sent === "nothing" && outcome === "held" && observed === null
    );
    const lessons = replaced.map(({ assumption }): Remedy => ({ site: assumption.site, dialect: { merges: false } }));
    this.#dialects = withRemedies(this.#dialects, lessons);
  }

  #repeatOptions(corrections: Correction[]): SendOptions {
    const dialects = withRemedies(this.#dialects, corrections.map(({ remedy }) => remedy));
    const pinned = (root: Value): Value =>
      this.#pinned.reduce((held, { names, value }) => withMember(held, names, value), root);
    return { ...this.#sendOptions(dialects), isRepeat: true, value: pinned(this.runner.working.state) };
  }

  /** One untried remedy for each site. One that would change nothing in the request is passed over. */
  #nextCorrections(step: Step): Correction[] {
    const corrections = this.#log.corrections(step);
    if (corrections.length === 0) return [];
    for (const { checked: { assumption: { kind, path }, writeOnly } } of corrections) {
      if (kind === "unsent" && !writeOnly) this.#pin(path, memberAt(this.inputs.prior, path.map(nameOf)));
    }
    const bodyWith = (chosen: Correction[]): Value => this.#encode(step, this.#repeatOptions(chosen)).body ?? null;
    const current = bodyWith([]);
    const bySite = new Map<string, Correction>();
    for (const correction of corrections) {
      const { id } = correction.remedy.site;
      if (bySite.has(id)) continue;
      if (sameValue(bodyWith([correction]), current)) this.#log.spend(correction);
      else bySite.set(id, correction);
    }
    return [...bySite.values()];
  }

  /** Calls `step` again with `corrections`. Gives whether the API accepted that. */
  async #repeat(step: Step, corrections: Correction[]): Promise<boolean> {
    const { runner } = this;
    const options = this.#repeatOptions(corrections);
    const { assumptions } = this.#encode(step, options);
    const response = await this.#send(step, options);
    if (!runner.accepts(response)) {
      if (corrections.length === 1) this.#log.spend(corrections[0], response.describe());
      return false;
    }
    for (const correction of corrections) this.#log.spend(correction);
    this.#accept(step, options.dialects ?? {}, assumptions);
    runner.receive(step, response, writeResponse(this.resource, runner.working));
    await this.#readBack();
    return true;
  }
}
