/** What the accepted requests of one update assumed, and what responses have shown of that so far. It makes no call. */
import { own } from "../../base/json.ts";
import type { Step } from "../../model/model.ts";
import type { Assumption } from "../mapping/dialect.ts";
import type { Dialects } from "../state/private_state.ts";
import { type Checked, isOfKey, remediesFor, type Remedy } from "./clearing.ts";
import { needsWarning, type Unsettled } from "./unsettled.ts";
import { type UpdateFacts, verdictOn } from "./verdict.ts";

/** A remedy, and the check that calls for it. */
export interface Correction {
  remedy: Remedy;
  checked: Checked;
}

function idOf({ path, keys }: Assumption): string {
  return JSON.stringify([path, keys]);
}

function correctionKey(outcome: Checked["outcome"], { site, dialect }: Pick<Remedy, "site" | "dialect">): string {
  return JSON.stringify([site.id, outcome, dialect]);
}

/** The assumptions of one update. */
export class AssumptionLog {
  /** Those of the last accepted request of each step. */
  readonly #byStep = new Map<Step, Assumption[]>();
  /** The values for which an accepted request had null or an empty value. */
  readonly #cleared = new Set<string>();
  /** Each remedy is tried once for each outcome at a site, so the search ends. */
  readonly #tried = new Set<string>();
  readonly #refusals = new Map<string, string>();

  constructor(readonly updateFacts: () => UpdateFacts) {}

  /** Records a request that the API accepted. */
  accept(step: Step, assumptions: Assumption[]): void {
    this.#byStep.set(step, assumptions);
    for (const assumption of assumptions) {
      const { site, sent } = assumption;
      if (sent === "nothing") continue;
      this.#cleared.add(idOf(assumption));
      if (isOfKey(assumption)) this.#tried.add(correctionKey("unknown", { site, dialect: { merges: true } }));
    }
  }

  /** Records that `correction` is not to be made again, and how the API refused it if it did. */
  spend({ remedy, checked }: Correction, refusal?: string): void {
    this.#tried.add(correctionKey(checked.outcome, remedy));
    if (refusal !== undefined) this.#refusals.set(remedy.site.id, refusal);
  }

  /** What became of the assumptions of `step`, or of all steps. */
  check(step?: Step): Checked[] {
    const assumptions = step ? this.#byStep.get(step) ?? [] : [...this.#byStep.values()].flat();
    return assumptions.map((assumption) => {
      const checked = { ...verdictOn(assumption, this.updateFacts()), assumption };
      if (checked.outcome !== "null") return checked;
      if (assumption.prior === null && assumption.sent === "nothing") return { ...checked, outcome: "kept" };
      // Unless a request had null for the key, this is the server's own value, or how it shows a key without one.
      return this.#cleared.has(idOf(assumption)) ? checked : { ...checked, outcome: "held" };
    });
  }

  /** The remedies for `step` that are yet to be tried, the likeliest for each site first. */
  corrections(step: Step): Correction[] {
    const checks = this.check(step);
    // The keys of one object share their fate, so one that responses show speaks for those that they withhold.
    const shownKeys = checks.filter(({ assumption, outcome }) => isOfKey(assumption) && outcome !== "unknown");
    const shown = new Set(shownKeys.map(({ assumption }) => assumption.site.id));
    return checks
      .filter(({ assumption, outcome }) => outcome !== "unknown" || !shown.has(assumption.site.id))
      .flatMap((checked) => remediesFor(checked).map((remedy) => ({ remedy, checked })))
      .filter(({ remedy, checked }) => !this.#tried.has(correctionKey(checked.outcome, remedy)));
  }

  /** The checks that the user has to be told of. */
  unsettled(): Unsettled[] {
    return this.check().filter(needsWarning).map((checked) => ({
      ...checked,
      refusal: this.#refusals.get(checked.assumption.site.id),
      wasCleared: this.#cleared.has(idOf(checked.assumption)),
    }));
  }

  /** The dialects to store: those of `current`, but as in `earlier` wherever they are not known to have worked. */
  lessons(current: Dialects, earlier: Dialects): Dialects | undefined {
    const isUnproven = (checked: Checked): boolean =>
      needsWarning(checked) || isOfKey(checked.assumption) && checked.outcome === "unknown";
    const unproven = new Set(this.check().filter(isUnproven).map(({ assumption }) => assumption.site.id));
    const lessons = Object.entries(current).flatMap(([id, tried]) => {
      const { merges, clearedBy } = (unproven.has(id) ? own(earlier, id) : tried) ?? {};
      // To send nothing is a last resort, and the next removal should ask again.
      const dialect = { merges, clearedBy: clearedBy === "nothing" ? undefined : clearedBy };
      return dialect.merges === undefined && dialect.clearedBy === undefined ? [] : [[id, dialect]];
    });
    return lessons.length > 0 ? Object.fromEntries(lessons) : undefined;
  }
}
