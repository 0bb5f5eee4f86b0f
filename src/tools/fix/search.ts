/** Which cures to try next on one resource: the likeliest for all its symptoms at once, then others, or fewer. */
import type { Symptom } from "../test/symptom.ts";
import type { Verdict } from "../test/verdict.ts";
import { type Cure, cureId, symptomId } from "./cure.ts";
import { failsAlike, isUncured, isWorse, passesMore, symptomsOf } from "./judge.ts";

/** How often one resource is run with cures on trial. */
export const MAX_ATTEMPTS = 12;

/** Why a cure was given up, unless more is known. */
const NO_HELP = "no more passed";

/** The cures that were given up, with a clause that says why. All searches share it, since they share parents. */
export class Rejections {
  readonly #byId = new Map<string, { cure: Cure; reason: string }>();

  add(cure: Cure, reason: string = NO_HELP): void {
    this.#byId.set(cureId(cure), { cure, reason });
  }

  has(cure: Cure): boolean {
    return this.#byId.has(cureId(cure));
  }

  /** Those for `symptom`, in the order that they were tried. */
  of(symptom: Symptom): { cure: Cure; reason: string }[] {
    return [...this.#byId.values()].filter(({ cure }) => symptomId(cure.symptom) === symptomId(symptom));
  }
}

/** The search for the cures of one resource. */
export class Search {
  attempts = 0;
  readonly #rejections: Rejections;
  /** Symptoms that showed only once cures had ended others in the same stage. */
  #uncovered: Symptom[] = [];
  /** The sets of cures, by their ids, with which no more passed. */
  #failures: string[][] = [];

  constructor(rejections: Rejections) {
    this.#rejections = rejections;
  }

  /** The cures to try after `verdict`; none when the search is over. `curesFor` gives the likeliest first. */
  next(verdict: Verdict, curesFor: (symptom: Symptom, all: Symptom[]) => Cure[]): Cure[] {
    if (this.attempts >= MAX_ATTEMPTS) return [];
    const likeliest = (symptoms: Symptom[]): Cure[] =>
      symptoms.flatMap((symptom) => curesFor(symptom, symptoms).find((cure) => !this.#rejections.has(cure)) ?? []);
    const first = likeliest(symptomsOf(verdict));
    if (first.length === 0) return [];
    let cures = [...first, ...likeliest(this.#uncovered)];
    while (cures.length > 1 && this.#hasFailed(cures)) cures = cures.slice(0, Math.ceil(cures.length / 2));
    if (!this.#hasFailed(cures)) return cures;
    this.#rejections.add(cures[0]);
    this.#uncovered = [];
    return this.next(verdict, curesFor);
  }

  /** Notes that `cures` cannot be kept together. Gives one of them up for `reason` if it was tried alone. */
  fail(cures: Cure[], reason?: string): void {
    this.#failures.push(cures.map(cureId));
    if (cures.length === 1 && reason !== undefined) this.#rejections.add(cures[0], reason);
  }

  /** Learns from a run with `cures`, and gives those to keep: the ones whose symptom has ended, if more passes. */
  learn(cures: Cure[], before: Verdict, after: Verdict): Cure[] {
    const isSameStage = failsAlike(before, after) && !isWorse(before, after);
    const remaining = isSameStage ? symptomsOf(after) : [];
    const remains = (cure: Cure): boolean => isUncured(cure, before, after);
    for (const cure of cures.filter(remains)) this.#rejections.add(cure);
    const helpful = cures.filter((cure) => !remains(cure));

    if (helpful.length > 0 && passesMore(before, after)) {
      // What failed with these fails without them too, and need not be tried to find that out.
      const kept = helpful.map(cureId);
      this.#failures = isSameStage ? this.#failures.map((ids) => ids.filter((id) => !kept.includes(id))) : [];
      this.#uncovered = [];
      return helpful;
    }
    this.fail(cures);
    const known = [...symptomsOf(before), ...this.#uncovered].map(symptomId);
    if (helpful.length > 0) this.#uncovered.push(...remaining.filter((symptom) => !known.includes(symptomId(symptom))));
    return [];
  }

  #hasFailed(cures: Cure[]): boolean {
    const ids = cures.map(cureId);
    return this.#failures.some((failed) => failed.length === ids.length && failed.every((id) => ids.includes(id)));
  }
}
