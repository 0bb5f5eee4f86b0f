/**
 * Tries cures in rounds. Each round compiles those of all failing resources at once, runs the resources again, and
 * keeps the cures with which more passes. At the end every verdict is one of the provider that the kept cures give.
 */
import type { JsonObject } from "../../base/json.ts";
import type { Model } from "../../model/model.ts";
import type { Symptom } from "../test/symptom.ts";
import { type Leftover, statusOf, type Verdict } from "../test/verdict.ts";
import { changedTypes, changesWhatIsServed, overlaps, typesIn } from "./changed.ts";
import { type Cure, cureId } from "./cure.ts";
import { isHarmed, isWorse, passesMore, symptomsOf } from "./judge.ts";
import { remediesFor } from "./remedies.ts";
import { Rejections, Search } from "./search.ts";
import type { Build } from "./source.ts";
import type { Patch } from "./targets.ts";

/** What mending needs of the world. */
export interface Bench {
  /** What the overlay gives with `actions`; `undefined` if that cannot be tested. */
  build(actions: JsonObject[]): Promise<Build | undefined>;
  /** Writes the overlay with `actions`. */
  save(actions: JsonObject[]): Promise<void>;
  /** Tests those resources of `model`. After an interrupt some get no verdict. */
  test(model: Model, typeNames: string[], onVerdict: (verdict: Verdict) => void): Promise<void>;
  /** Is told of each round as it starts. */
  onRound?(cures: Cure[]): void;
  /** Is told how many resources are about to run again, because the cures that are kept have changed. */
  onRenewal?(count: number): void;
  signal: AbortSignal;
}

/** A verdict, with the model and the patches that it is of. */
interface Proof {
  verdict: Verdict;
  model: Model;
  patches: Patch[];
}

/** One resource under test. */
interface Subject {
  typeName: string;
  first: Verdict;
  proof: Proof;
  search: Search;
  /** A bad cure of a parent has spoilt one of its attempts, so it no longer shares a round with one. */
  waitsForParents?: boolean;
  /** Those of all its runs. */
  leftovers: Leftover[];
}

/** The cures of one resource in one round. */
interface Attempt {
  subject: Subject;
  patches: Patch[];
  /** The resources that it may change. No other attempt of the round changes any of them. */
  claims: string[];
}

function actionsOf(patches: Patch[]): JsonObject[] {
  return patches.flatMap(({ actions }) => actions);
}

function curesOf({ patches }: Pick<Attempt, "patches">): Cure[] {
  return patches.map(({ cure }) => cure);
}

/** One run of `--fix`. */
export class Mender {
  readonly rejections = new Rejections();
  readonly #bench: Bench;
  readonly #subjects = new Map<string, Subject>();
  #build: Build;
  /** Each patch with the resource whose run justified it. */
  #kept = new Map<Patch, Subject>();

  /** `verdicts` are those of `build`, which has no cure yet. */
  constructor(bench: Bench, build: Build, verdicts: Verdict[]) {
    this.#bench = bench;
    this.#build = build;
    for (const verdict of verdicts) {
      this.#subjects.set(verdict.typeName, {
        typeName: verdict.typeName,
        first: verdict,
        proof: { verdict, model: build.model, patches: [] },
        search: new Search(this.rejections),
        leftovers: [],
      });
      this.#noteLeftovers(verdict);
    }
  }

  /** The patches that are kept, in the order of the overlay. */
  get patches(): Patch[] {
    return [...this.#kept.keys()];
  }

  get model(): Model {
    return this.#build.model;
  }

  /** The verdict on each resource under the kept cures, with the leftovers of every run. */
  get verdicts(): Verdict[] {
    return [...this.#subjects.values()].map(({ proof, leftovers }) => ({ ...proof.verdict, leftovers }));
  }

  /** How often `typeName` was run with cures on trial. */
  attemptsOf(typeName: string): number {
    return this.#subjects.get(typeName)?.search.attempts ?? 0;
  }

  /** Goes on until nothing is left to try, or an interrupt. The overlay is saved whenever what is kept changes. */
  async run(): Promise<void> {
    while (!this.#bench.signal.aborted) {
      const outdated = [...this.#subjects.values()].filter((subject) => this.#isOutdated(subject));
      const blamesParent = ({ typeName, proof }: Subject): boolean =>
        symptomsOf(proof.verdict).some((symptom) => symptom.typeName !== typeName);
      // The others are run again once, at the end, however many cures their parents get.
      if (outdated.some(blamesParent)) {
        await this.#renew(outdated.filter(blamesParent));
        continue;
      }
      const attempts = this.#plan();
      if (attempts.length > 0) await this.#round(attempts);
      else if (outdated.length > 0) await this.#renew(outdated);
      else return;
    }
  }

  #isOutdated({ proof }: Subject): boolean {
    if (proof.verdict.skipped !== undefined) return false;
    return overlaps(changedTypes(proof.model, this.model), typesIn(proof.verdict));
  }

  #noteLeftovers({ typeName, leftovers, leftIn }: Verdict): void {
    // A verdict names one folder, and a later run takes its place.
    const where = leftIn === undefined ? "" : ` Its run is kept in ${leftIn}.`;
    this.#subjects.get(typeName)!.leftovers.push(
      ...leftovers.map((left) => ({ ...left, reason: left.reason + where })),
    );
  }

  /** The verdicts of the runs that no interrupt cut short. */
  async #test(model: Model, typeNames: string[]): Promise<Map<string, Verdict>> {
    const verdicts = new Map<string, Verdict>();
    await this.#bench.test(model, typeNames, (verdict) => {
      this.#noteLeftovers(verdict);
      if (!this.#bench.signal.aborted) verdicts.set(verdict.typeName, verdict);
    });
    return verdicts;
  }

  /** The next attempt of each failing resource that keeps out of the way of those before it. Parents come first. */
  #plan(): Attempt[] {
    const failing = [...this.#subjects.values()].filter(({ proof }) => symptomsOf(proof.verdict).length > 0);
    failing.sort((a, b) => typesIn(a.proof.verdict).length - typesIn(b.proof.verdict).length);
    const attempts: Attempt[] = [];
    for (const subject of failing) {
      const patches = this.#nextPatches(subject);
      const claims = [...new Set([subject.typeName, ...patches.flatMap(({ reaches }) => reaches)])];
      const needs = subject.waitsForParents ? [...claims, ...typesIn(subject.proof.verdict)] : claims;
      const isFree = attempts.every((other) => !overlaps(other.claims, needs));
      if (patches.length > 0 && isFree) attempts.push({ subject, patches, claims });
    }
    return attempts;
  }

  #nextPatches({ search, proof }: Subject): Patch[] {
    const targets = this.#build.targets();
    const kept = curesOf(this).map(cureId);
    const patches = new Map<Cure, Patch>();
    const curesFor = (symptom: Symptom, all: Symptom[]): Cure[] => {
      const remedies = remediesFor(symptom, all, this.model);
      if (typeof remedies === "string") return [];
      return remedies.map((remedy) => ({ ...remedy, symptom })).filter((cure) => {
        const patch = kept.includes(cureId(cure)) ? undefined : targets.patchOf(cure);
        if (patch) patches.set(cure, patch);
        return patch !== undefined;
      });
    };
    return search.next(proof.verdict, curesFor).map((cure) => patches.get(cure)!);
  }

  /** Compiles `planned`, or as many of them as it takes to tell which one has an effect that none should have. */
  async #compile(planned: Attempt[]): Promise<{ build?: Build; attempts: Attempt[] }> {
    const built = await this.#bench.build(actionsOf([...this.patches, ...planned.flatMap(({ patches }) => patches)]));
    const build = built && !changesWhatIsServed(this.model, built.model) ? built : undefined;
    const claimed = planned.flatMap(({ claims }) => claims);
    const unclaimed = build ? changedTypes(this.model, build.model).filter((name) => !claimed.includes(name)) : [];
    if (build && unclaimed.length === 0) return { build, attempts: planned };
    if (planned.length > 1) return await this.#compile(planned.slice(0, Math.ceil(planned.length / 2)));
    return { build, attempts: [{ ...planned[0], claims: [...claimed, ...unclaimed] }] };
  }

  /** A clause that says why no run could justify `attempt`, which changes the resources in `changed`. */
  #objectionTo(attempt: Attempt, changed: string[]): string | undefined {
    if (changed.length === 0) return "it changes nothing in the provider";
    // A parent is at least created, read and destroyed in the run of its child.
    const meant = curesOf(attempt).map(({ symptom }) => symptom.typeName);
    const untested = changed.find((name) => !meant.includes(name) && !this.#isTested(name));
    return untested && `it would change ${untested} too, which this run does not test`;
  }

  #isTested(typeName: string): boolean {
    const subject = this.#subjects.get(typeName);
    return subject !== undefined && subject.proof.verdict.skipped === undefined;
  }

  async #round(planned: Attempt[]): Promise<void> {
    const { build, attempts } = await this.#compile(planned);
    if (!build) return this.#refuse(attempts[0], "the provider does not compile with it as it did before");
    const changed = changedTypes(this.model, build.model);
    /** For each attempt, the resources whose runs decide it. */
    const witnesses = new Map<Attempt, string[]>();
    for (const attempt of attempts) {
      const own = changed.filter((name) => attempt.claims.includes(name));
      const objection = this.#objectionTo(attempt, own);
      const tested = own.filter((name) => this.#isTested(name));
      if (objection === undefined) witnesses.set(attempt, [...new Set([attempt.subject.typeName, ...tested])]);
      else this.#refuse(attempt, objection);
    }
    if (witnesses.size === 0 || this.#bench.signal.aborted) return;

    this.#bench.onRound?.([...witnesses.keys()].flatMap(curesOf));
    const verdicts = await this.#test(build.model, [...witnesses.values()].flat());
    const tried = [...this.patches, ...attempts.flatMap(({ patches }) => patches)];
    const count = this.#kept.size;
    const dropped = attempts.filter((attempt) => !witnesses.has(attempt));
    for (const [attempt, names] of witnesses) {
      if (!names.every((name) => verdicts.has(name))) continue;
      const results = names.map((name) => verdicts.get(name)!);
      const helpful = this.#decide(attempt, results, dropped);
      if (helpful.length < attempt.patches.length) dropped.push(attempt);
      if (helpful.length === 0) continue;
      for (const patch of helpful) this.#kept.set(patch, attempt.subject);
      for (const verdict of results) {
        this.#subjects.get(verdict.typeName)!.proof = { verdict, model: build.model, patches: tried };
      }
    }
    if (this.#kept.size > count) await this.#commit(this.#kept.size === tried.length ? build : undefined);
  }

  /** Each refusal costs a compilation, so it counts as an attempt. */
  #refuse(attempt: Attempt, reason: string): void {
    attempt.subject.search.attempts++;
    attempt.subject.search.fail(curesOf(attempt), reason);
  }

  /** The patches of `attempt` to keep, by its own verdict and those of the other resources that it changes. */
  #decide(attempt: Attempt, [after, ...others]: Verdict[], dropped: Attempt[]): Patch[] {
    const { subject, patches } = attempt;
    const { search, proof: { verdict: before } } = subject;
    const cures = curesOf(attempt);
    search.attempts++;
    const hadBadParent = dropped.some(({ claims }) => overlaps(claims, typesIn(before)));
    if (hadBadParent && isWorse(before, after)) {
      subject.waitsForParents = true;
      return [];
    }
    const unproved = others.find((verdict) => !this.#bearsOut(verdict, cures));
    if (unproved && passesMore(before, after)) {
      search.fail(cures, `it changes ${unproved.typeName} too, which then fails`);
      return [];
    }
    const helpful = search.learn(cures, before, after);
    return patches.filter(({ cure }) => helpful.includes(cure));
  }

  /** Whether the verdict on another resource that `cures` have changed speaks for them. */
  #bearsOut(verdict: Verdict, cures: Cure[]): boolean {
    const before = this.#subjects.get(verdict.typeName)!.proof.verdict;
    if (isHarmed(before, verdict)) return false;
    if (cures.some(({ symptom }) => symptom.typeName === verdict.typeName)) return true;
    // A run that fails as it did may have ended before the change could show.
    return statusOf(verdict) !== "failed" || passesMore(before, verdict);
  }

  /** Saves what is kept, and goes on from the provider that it gives, which is `build` if that is known. */
  async #commit(build?: Build): Promise<void> {
    const actions = actionsOf(this.patches);
    await this.#bench.save(actions);
    if (this.#bench.signal.aborted) return;
    const next = build ?? await this.#bench.build(actions);
    if (!next) throw new Error("The cures that were kept do not compile together.");
    this.#build = next;
  }

  /** Runs `subjects` again under the kept cures, and takes back those that the runs speak against. */
  async #renew(subjects: Subject[]): Promise<void> {
    const { model, patches } = this;
    this.#bench.onRenewal?.(subjects.length);
    const verdicts = await this.#test(model, subjects.map(({ typeName }) => typeName));
    for (const subject of subjects) {
      const verdict = verdicts.get(subject.typeName);
      if (!verdict) continue;
      const { proof } = subject;
      const matters = ({ reaches }: Patch): boolean => overlaps(reaches, typesIn(verdict));
      const suspects = patches.filter((patch) => matters(patch) && !proof.patches.includes(patch));
      // What passed only by a cure that is gone is no loss to blame on another.
      const hasLostCure = proof.patches.some((patch) => matters(patch) && !patches.includes(patch));
      if (suspects.length > 0 && isWorse(hasLostCure ? subject.first : proof.verdict, verdict)) {
        this.#withdraw(suspects, `${subject.typeName} then passed less`);
        continue;
      }
      subject.proof = { verdict, model, patches };
      if (passesMore(subject.first, verdict)) continue;
      this.#withdraw(patches.filter((patch) => this.#kept.get(patch) === subject), "no more passed in a later run");
    }
    if (this.#kept.size < patches.length) await this.#commit();
  }

  #withdraw(patches: Patch[], reason: string): void {
    for (const patch of patches) {
      this.#kept.delete(patch);
      this.rejections.add(patch.cure, reason);
    }
  }
}
