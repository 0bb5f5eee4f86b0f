/** Whether one run of a resource passes more than another. */
import type { Symptom } from "../test/symptom.ts";
import { type StageResult, stagesWith, type Verdict } from "../test/verdict.ts";
import { symptomId } from "./cure.ts";

/** The symptoms of every failed stage, each once. */
export function symptomsOf(verdict: Verdict): Symptom[] {
  const all = stagesWith(verdict, "failed").flatMap(({ symptoms = [] }) => symptoms);
  return [...Map.groupBy(all, symptomId).values()].map(([first]) => first);
}

function statusIn({ stages }: Verdict, name: string): StageResult["status"] | undefined {
  return stages.find((stage) => stage.name === name)?.status;
}

function firstFailure(verdict: Verdict): StageResult | undefined {
  return stagesWith(verdict, "failed").at(0);
}

/** Whether `after` is skipped, no longer passes a stage, or newly fails to undo what it did. */
export function isWorse(before: Verdict, after: Verdict): boolean {
  if (after.skipped !== undefined && before.skipped === undefined) return true;
  if (stagesWith(before, "passed").some(({ name }) => statusIn(after, name) !== "passed")) return true;
  if (!firstFailure(before)) return firstFailure(after) !== undefined;
  // A clean-up is listed only when it fails.
  return stagesWith(after, "failed").some(({ name }) => statusIn(before, name) === undefined);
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
  if (statusIn(after, failure.name) === "failed") return failsAlike(before, after) && hasFewerSymptoms(before, after);
  // A stage that can no longer be tried counts only if one that it held back now passes.
  return stagesWith(after, "passed").length > stagesWith(before, "passed").length;
}

/** Whether `after` is worse, or fails at the same stage with a symptom that `before` did not have. */
export function isHarmed(before: Verdict, after: Verdict): boolean {
  if (isWorse(before, after)) return true;
  const known = symptomsOf(before).map(symptomId);
  return failsAlike(before, after) && symptomsOf(after).some((symptom) => !known.includes(symptomId(symptom)));
}
