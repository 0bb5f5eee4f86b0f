/** The results of a run, as text and as JSON. */
import { type StageResult, stagesWith, statusOf, type Verdict } from "./verdict.ts";

/** How many resources have each status. */
export type Summary = Record<"passed" | "notProved" | "failed" | "skipped", number>;

/** Counts each verdict once. */
export function summaryOf(verdicts: Verdict[]): Summary {
  const count = (status: string): number => verdicts.filter((verdict) => statusOf(verdict) === status).length;
  return {
    passed: count("passed"),
    notProved: count("not proved"),
    failed: count("failed"),
    skipped: count("skipped"),
  };
}

function namesOf(stages: StageResult[]): string {
  return stages.map(({ name }) => name).join(", ");
}

/** The result of one resource. Each stage that is not proved adds a line with the reason. */
export function resultText(verdict: Verdict): string {
  const passed = namesOf(stagesWith(verdict, "passed"));
  const unproved = stagesWith(verdict, "not proved");
  switch (statusOf(verdict)) {
    case "failed":
      return `FAILED at ${stagesWith(verdict, "failed")[0].name}`;
    case "skipped":
      return `skipped. ${verdict.skipped}`;
    case "passed":
      return `ok (${passed})`;
    case "not proved": {
      const reasons = unproved.map(({ name, message }) => `  ${name}: ${message?.replaceAll("\n", "\n    ")}`);
      return [`passed (${passed}), not proved (${namesOf(unproved)})`, ...reasons].join("\n");
    }
  }
}

/** The symptoms of one failure have much the same exchanges as their stage, and those may be large. */
function withoutRepeatedExchanges(stage: StageResult): object {
  return { ...stage, symptoms: stage.symptoms?.map(({ exchanges: _, ...symptom }) => symptom) };
}

/** What `--json` prints. It has the members of `more` too. */
export function jsonReport(verdicts: Verdict[], more: object = {}): string {
  const resources = verdicts.map((verdict) => ({
    type: verdict.typeName,
    status: statusOf(verdict),
    reason: verdict.skipped,
    stages: verdict.stages.map(withoutRepeatedExchanges),
    config: verdict.config,
    leftovers: verdict.leftovers,
    folder: verdict.leftIn,
  }));
  return JSON.stringify({ summary: summaryOf(verdicts), resources, ...more }, null, 2);
}
