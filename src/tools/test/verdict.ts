/** How the test of one resource ended. No text in it has a secret. */
import type { Exchange, Symptom } from "./symptom.ts";

/** How one stage ended. */
export interface StageResult {
  name: string;
  status: "passed" | "failed" | "not proved";
  /** The error, or why the stage could not be tried. */
  message?: string;
  /** The attributes that it has tried with success, and why it has not tried the others. */
  proved?: string[];
  unproved?: Record<string, string>;
  /** Of a failure: what it shows of the server, if that is of a known kind. */
  symptoms?: Symptom[];
  /** Of a failure: the last calls of the stage. */
  exchanges?: Exchange[];
}

/** Something on a real server that the test made or changed, and did not undo. */
export interface Leftover {
  type: string;
  /** Its keys or, where those are not known, the values that it was created with. */
  object: string;
  reason: string;
}

/** How one resource fared. */
export interface Verdict {
  typeName: string;
  /** Why it was not tested. */
  skipped?: string;
  stages: StageResult[];
  /** The last configuration applied. */
  config: string;
  leftovers: Leftover[];
  /** The folder with the state of what was not destroyed, and the earlier values of what was not restored. */
  leftIn?: string;
}

/** A stage throws this when it cannot be tried. The message says why. */
export class NotProved extends Error {
  override name = "NotProved";
}

/** A stage throws this when it fails in a way that says something of the server. */
export class Failure extends Error {
  override name = "Failure";

  /** Without `exchanges`, the report has those of the first symptom. */
  constructor(message: string, readonly symptoms: Symptom[], readonly exchanges?: Exchange[]) {
    super(message);
  }
}

/** The verdict on a resource that was not tested. */
export function skippedVerdict(typeName: string, reason: string): Verdict {
  return { typeName, skipped: reason, stages: [], config: "", leftovers: [] };
}

/** The stages of `verdict` that ended with `status`. */
export function stagesWith({ stages }: Pick<Verdict, "stages">, status: StageResult["status"]): StageResult[] {
  return stages.filter((stage) => stage.status === status);
}

/** A resource has `passed` only when every stage has. */
export function statusOf(verdict: Verdict): StageResult["status"] | "skipped" {
  if (stagesWith(verdict, "failed").length > 0) return "failed";
  if (verdict.skipped !== undefined) return "skipped";
  return stagesWith(verdict, "not proved").length > 0 ? "not proved" : "passed";
}
