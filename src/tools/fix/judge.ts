/** Whether one run of a resource passes more than another. */
import { GONE_STATUSES } from "../../model/model.ts";
import { STAGES } from "../test/stages.ts";
import type { Symptom } from "../test/symptom.ts";
import { type StageResult, stagesWith, type Verdict } from "../test/verdict.ts";
import { type Cure, symptomId } from "./cure.ts";

/** These take their attribute out of a stage. With any other cure, the stage has to prove the attribute. */
const EXEMPTING: Cure["name"][] = ["replacement", "never read back", "read-only"];

/** The symptoms of every failed stage, each once. */
export function symptomsOf(verdict: Verdict): Symptom[] {
  const all = stagesWith(verdict, "failed").flatMap(({ symptoms = [] }) => symptoms);
  return [...Map.groupBy(all, symptomId).values()].map(([first]) => first);
}

function stageIn({ stages }: Verdict, name: string | undefined): StageResult | undefined {
  return stages.find((stage) => stage.name === name);
}

function firstFailure(verdict: Verdict): StageResult | undefined {
  return stagesWith(verdict, "failed").at(0);
}

/** Where a stage comes in the lifecycle; -1 for one that undoes what the test did. */
function positionOf({ name }: StageResult): number {
  return STAGES.findIndex((stage) => stage.name === name);
}

/** How far the lifecycle got. */
function reachOf(verdict: Verdict): number {
  return Math.min(...stagesWith(verdict, "failed").map(positionOf).filter((position) => position >= 0));
}

function provesAnything(stage: StageResult | undefined): boolean {
  return stage?.status === "passed" || stage?.status === "not proved" && Boolean(stage.proved?.length);
}

/** Whether `stage` of `before` proved something beside the attributes at fault, and in `after` proves nothing. */
function isLost(stage: StageResult, before: Verdict, after: Verdict): boolean {
  const later = stageIn(after, stage.name);
  if (!provesAnything(stage) || provesAnything(later)) return false;
  // A stage that is not listed has nothing left to try.
  if (!stage.proved) return later !== undefined;
  const atFault = symptomsOf(before).map(({ path }) => path[0]);
  return stage.proved.some((name) => !atFault.includes(name.split(".")[0]));
}

/** Whether `after` is skipped, fails sooner, no longer proves a stage, or newly fails to undo what it did. */
export function isWorse(before: Verdict, after: Verdict): boolean {
  if (after.skipped !== undefined && before.skipped === undefined) return true;
  if (reachOf(after) < reachOf(before)) return true;
  if (before.stages.some((stage) => isLost(stage, before, after))) return true;
  const undoing = stagesWith(after, "failed").filter((stage) => positionOf(stage) < 0);
  return undoing.some(({ name }) => stageIn(before, name)?.status !== "failed");
}

/** Whether both runs end at the same stage. */
export function failsAlike(before: Verdict, after: Verdict): boolean {
  return firstFailure(before)?.name === firstFailure(after)?.name;
}

function hasFewerSymptoms(before: Verdict, after: Verdict): boolean {
  const [earlier, later] = [before, after].map((verdict) => symptomsOf(verdict).map(symptomId));
  // A failure without symptoms is of another kind, and not a smaller one.
  return later.length > 0 && later.length < earlier.length && later.every((id) => earlier.includes(id));
}

/** Whether `after` loses nothing, and either gets past the failure of `before` or has only some of its symptoms. */
export function passesMore(before: Verdict, after: Verdict): boolean {
  const failure = firstFailure(before);
  if (!failure || isWorse(before, after)) return false;
  const later = stageIn(after, failure.name);
  if (later?.status === "failed") return failsAlike(before, after) && hasFewerSymptoms(before, after);
  if (later === undefined || provesAnything(later)) return true;
  // A stage that can no longer be tried counts only if one that it held back now proves something.
  return after.stages.some((stage) => provesAnything(stage) && !provesAnything(stageIn(before, stage.name)));
}

/** Whether the import of `verdict` found no object under its key. */
function importsNothing(verdict: Verdict): boolean {
  const look = stageIn(verdict, "import")?.exchanges?.at(-1);
  return look !== undefined && GONE_STATUSES.includes(look.status);
}

/** Whether `after`, a run with `cure`, has its symptom still, or has only stopped looking for it. */
export function isUncured({ name, symptom }: Cure, before: Verdict, after: Verdict): boolean {
  // The status was then one that a live object gets too.
  if (name === "missing code" && stageIn(after, "other instance")?.status === "failed") return true;
  // The provider can fall back on the id in state, so only an import shows that the key alone leads nowhere.
  if (name === "key" && importsNothing(after)) return true;
  const later = stageIn(after, firstFailure(before)?.name);
  if (later?.symptoms?.some((one) => symptomId(one) === symptomId(symptom))) return true;
  if (EXEMPTING.includes(name) || symptom.typeName !== after.typeName) return false;
  return later?.unproved !== undefined && Object.hasOwn(later.unproved, symptom.path[0] ?? "");
}

/** Whether `after` is worse, or fails at the same stage with a symptom that `before` did not have. */
export function isHarmed(before: Verdict, after: Verdict): boolean {
  if (isWorse(before, after)) return true;
  const known = symptomsOf(before).map(symptomId);
  return failsAlike(before, after) && symptomsOf(after).some((symptom) => !known.includes(symptomId(symptom)));
}
