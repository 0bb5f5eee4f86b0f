/** The check after each write: the next plan is empty, and the provider has not warned that the server differs. */
import { setTimeout as sleep } from "node:timers/promises";
import { attributeAt } from "../../model/attribute.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { member, memberAt, sameValue, type Value } from "../../model/value.ts";
import { fateOf } from "../../provider/plan/remains.ts";
import { NOT_CLEARED, NOT_KEPT } from "../../provider/steps/diagnostics.ts";
import { type Divergence, divergencesOf } from "./divergence.ts";
import { type Entry, exchangesOf } from "./journal.ts";
import { type Label, OTHER, TESTED } from "./scenario/blocks.ts";
import type { Symptom, SymptomKind } from "./symptom.ts";
import type { Run, Trial } from "./trial.ts";
import { Failure } from "./verdict.ts";

/** How many lines of a plan that should be empty are shown. */
const MAX_CHANGES_SHOWN = 12;

/** The refresh in `run` of the instance whose state was `state`. */
export function refreshIn(trial: Trial, run: Run, state: Value): Entry | undefined {
  return run.entries.findLast(({ kind, prior }) => kind === "read" && trial.isSameState(prior, state));
}

/** The root attribute that a warning of the provider is about. */
export function subjectOf({ path = [] }: Diagnostic): string {
  return String(path[0] ?? "");
}

/** The values at `path` in `value`, through lists too. */
function valuesAt(value: Value, path: string[]): Value[] {
  if (path.length === 0) return [value];
  if (Array.isArray(value)) return value.flatMap((element) => valuesAt(element, path));
  return valuesAt(member(value, path[0]), path.slice(1));
}

/** Whether an update gave a nested value a new one, and the server still shows the one in `before`. */
function isIgnoredPart({ path, sent = null, shown = null }: Divergence, before: Value): boolean {
  if (path.length === 1 || sent === null || shown === null) return false;
  const wasConfigured = (value: Value): boolean => valuesAt(before, path).some((earlier) => sameValue(earlier, value));
  return wasConfigured(shown) && !wasConfigured(sent);
}

/** What a divergence after `write` says of the server. `before` is the configuration that an update changed. */
function kindOf(
  trial: Trial,
  divergence: Divergence,
  now: Record<"config" | "refreshed", Value>,
  before?: Value,
): SymptomKind {
  const { path, isReordered } = divergence;
  if (isReordered) return "reordered";
  if (before === undefined) return "not kept";
  const [name] = path;
  const type = attributeAt(trial.stakes.resource.type, [name])?.type;
  const [was, is, shown]: Value[] = [member(before, name), member(now.config, name), member(now.refreshed, name)];
  if (!type || sameValue(was, is)) return "erased";
  const holds = (value: Value): boolean => fateOf(type, value, shown, { secret: false }) === "kept";
  if (is === null || memberAt(now.config, path) === null && type.kind === "object") return "not removed";
  const sizeOf = (value: Value): number => typeof value === "object" ? Object.keys(value ?? {}).length : 0;
  if (holds(is) && sizeOf(shown) > sizeOf(is)) return "not removed";
  // When its other parts did change, the object as a whole is neither the old one nor the new.
  if (isIgnoredPart(divergence, before)) return "unchangeable";
  if (!holds(was)) return "not kept";
  return holds(is) ? "not removed" : "unchangeable";
}

function symptomsOf(trial: Trial, label: Label, run: Run, before?: Value): Symptom[] {
  const { typeName, resource } = trial.stakes;
  const applied = trial.stateOf(label);
  const [write, refresh] = [trial.lastWriteOf(label), refreshIn(trial, run, applied)];
  if (!write || !refresh) return [];
  const exchanges = exchangesOf([write, refresh]);
  if (refresh.state === null) return [{ kind: "lost", typeName, path: [], exchanges }];

  const now: Record<"config" | "refreshed", Value> = { config: write.config, refreshed: refresh.state };
  const divergences = divergencesOf(resource.type, { ...now, applied });
  // After such a warning the provider may take the value as applied, so that the plan is empty.
  const warned = write.diagnostics.filter(({ summary }) => summary === NOT_KEPT).map(subjectOf);
  const unlisted = [...new Set(warned)].filter((name) => !divergences.some(({ path }) => path[0] === name));
  const unseen = unlisted.map((name): Divergence => ({ path: [name], isReordered: false }));
  return [...divergences, ...unseen].map((divergence) => {
    const { path, sent, shown } = divergence;
    const isKnownLoss = unseen.includes(divergence) && !sameValue(member(before, path[0]), member(now.config, path[0]));
    const kind = isKnownLoss ? "not kept" : kindOf(trial, divergence, now, before);
    return { kind, typeName, path, sent, shown, exchanges };
  });
}

/** The lines of the next plan that show changes. */
async function plannedChanges(trial: Trial): Promise<string[]> {
  // The plan must show only values that state has, since the secrets to mask are found there.
  await trial.run(["apply", "-json", "-refresh-only", "-auto-approve"]);
  // Only the plain output names the attributes that change.
  const { changes } = await trial.run(["plan", "-refresh=false"]);
  return changes.slice(0, MAX_CHANGES_SHOWN);
}

/** The root attributes of the tested instance whose values the server does not hold as they were applied. */
export async function lostAttributes(trial: Trial): Promise<string[]> {
  const symptoms = symptomsOf(trial, TESTED, await trial.run(["plan", "-json"]));
  if (symptoms.some(({ kind }) => kind === "lost")) throw new Error("A refresh does not find the object.");
  return symptoms.map(({ path }) => path[0]);
}

/** `symptoms` of a create, after one more apply has shown which of the values that it lost an update does set. */
async function afterSecondApply(trial: Trial, symptoms: Symptom[]): Promise<Symptom[]> {
  const isLost = ({ kind }: Symptom): boolean => kind === "not kept";
  if (!symptoms.some(isLost) || await trial.apply(trial.instances)) return symptoms;
  if (trial.lastApply?.actions.get(trial.addressOf()) !== "update") return symptoms;
  const remaining = await lostAttributes(trial);
  // A warning that is given only once does not come again, whatever the server holds.
  const isSet = (one: Symptom): boolean => isLost(one) && one.shown !== undefined && !remaining.includes(one.path[0]);
  return symptoms.map((symptom) => isSet(symptom) ? { ...symptom, kind: "only updated" } : symptom);
}

/** Whether the refresh in `run` shows values that the last update replaced or took out. */
function showsEarlierValues(trial: Trial, run: Run, before: Value): boolean {
  const kinds = symptomsOf(trial, TESTED, run, before).map(({ kind }) => kind);
  if (kinds.includes("unchangeable") || kinds.includes("not removed")) return true;
  // A removed value that the server may choose for itself is no symptom when it comes back.
  const write = trial.lastWriteOf();
  const refresh = refreshIn(trial, run, trial.stateOf());
  if (!write || !refresh || trial.isSameState(write.state, write.prior)) return false;
  return trial.isSameState(refresh.state, write.prior);
}

/** Whether `run` may only have come too soon after the last write. */
function mayLag(trial: Trial, run: Run, before?: Value): boolean {
  if (before !== undefined) return showsEarlierValues(trial, run, before);
  return run.entries.some(({ kind, state }) => kind === "read" && state === null);
}

/** The next plan. A read that only lags must not pass for a wrong key, or for an update that was ignored. */
async function settledPlan(trial: Trial, before?: Value): Promise<Run> {
  const { waits, signal } = trial.stakes;
  const forgottenCount = trial.forgotten.length;
  let run = await trial.run(["plan", "-json"]);
  for (const wait of waits) {
    if (signal.aborted || !mayLag(trial, run, before)) break;
    // A plan saves no state, so only the last one says what is lost.
    trial.forgotten.splice(forgottenCount);
    await sleep(wait);
    run = await trial.run(["plan", "-json"]);
  }
  return run;
}

/** Throws unless the server holds what was applied. `before` is the configuration that the last update changed. */
export async function checkPlan(trial: Trial, before?: Value): Promise<Run> {
  const run = await settledPlan(trial, before);
  const labels = ([TESTED, OTHER] as const).filter((label) => trial.stateOf(label) !== null);
  const changing = labels.filter((label) => run.actions.has(trial.addressOf(label)));
  const ofOther = before === undefined ? symptomsOf(trial, OTHER, run) : [];
  const ofBoth = [...ofOther, ...symptomsOf(trial, TESTED, run, before)];
  const symptoms = [...new Map(ofBoth.map((symptom) => [`${symptom.kind} ${symptom.path}`, symptom])).values()];

  // A refresh would drop these from state, and then nothing would delete them.
  const lost = changing.map((label) => trial.addressOf(label)).filter((one) => run.actions.get(one) === "create");
  if (lost.length > 0) {
    throw new Failure(`The next plan is not empty: a refresh does not find ${lost.join(", ")}.`, symptoms);
  }
  const warnings = trial.lastWriteOf()?.diagnostics.filter(({ summary }) => summary === NOT_KEPT) ?? [];
  if (changing.length > 0) {
    const isOtherChanged = before !== undefined && changing.includes(OTHER);
    const headline = isOtherChanged ? "The update has changed the other instance:" : "The next plan is not empty:";
    const message = [headline, ...await plannedChanges(trial)].join("\n");
    throw new Failure(message, before === undefined ? await afterSecondApply(trial, symptoms) : symptoms);
  }
  if (warnings.length > 0) throw new Failure(warnings.map(({ detail }) => detail).join("\n"), symptoms);
  return run;
}

/** The warnings of `write` that the server still has a value which was taken out. */
export function unclearedIn(write: Entry | undefined): Diagnostic[] {
  return write?.diagnostics.filter(({ summary }) => summary === NOT_CLEARED) ?? [];
}
