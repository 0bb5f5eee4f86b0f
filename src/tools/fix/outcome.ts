/** What a run of `--fix` has mended, and what it has not. */
import type { JsonObject } from "../../base/json.ts";
import type { Exchange, Symptom } from "../test/symptom.ts";
import { stagesWith, type Verdict } from "../test/verdict.ts";
import type { Remedy } from "./cure.ts";
import { cureText, exchangesText, symptomText } from "./evidence.ts";
import { symptomsOf } from "./judge.ts";
import type { Mender } from "./mender.ts";
import { remediesFor } from "./remedies.ts";
import { MAX_ATTEMPTS } from "./search.ts";

/** A cure that was kept. */
export interface KeptCure {
  type: string;
  /** Dotted. Absent for the object as a whole. */
  attribute?: string;
  symptom: Symptom["kind"];
  cure: Remedy["name"];
  description: string;
  actions: JsonObject[];
}

/** A failure, or one symptom of it, that stays. */
export interface Unmended {
  /** The resource whose test fails. */
  type: string;
  stage: string;
  attribute?: string;
  symptom?: Symptom["kind"];
  /** What the server did, and why no cure was kept. */
  description: string;
  exchanges: Exchange[];
}

/** The members that `--fix` adds to the JSON report. */
export interface Outcome {
  cures: KeptCure[];
  unmended: Unmended[];
}

function attributeOf({ path }: Symptom): string | undefined {
  return path.length > 0 ? path.join(".") : undefined;
}

function reasonOf(mender: Mender, verdict: Verdict, symptom: Symptom, wasInterrupted: boolean): string {
  const remedies = remediesFor(symptom, symptomsOf(verdict), mender.model);
  if (typeof remedies === "string") return `No cure fits. ${remedies}`;
  const tried = mender.rejections.of(symptom).map(({ cure, reason }) => `Tried that ${cure.effect}, but ${reason}.`);
  if (wasInterrupted) return [...tried, "The run was interrupted."].join(" ");
  const isSpent = mender.attemptsOf(verdict.typeName) >= MAX_ATTEMPTS;
  if (isSpent) return [...tried, `All ${MAX_ATTEMPTS} attempts are used. Another run of --fix goes on.`].join(" ");
  return tried.join(" ") || "The document says already what a cure would, or an overlay cannot reach the place.";
}

function unmendedIn(mender: Mender, verdict: Verdict, wasInterrupted: boolean): Unmended[] {
  return stagesWith(verdict, "failed").flatMap(({ name, symptoms = [], exchanges = [] }): Unmended[] => {
    const where = { type: verdict.typeName, stage: name };
    if (symptoms.length === 0) {
      const description = `No cure is known for this failure. ${exchangesText(exchanges)}`.trimEnd();
      return [{ ...where, description, exchanges }];
    }
    return symptoms.map((symptom) => {
      const inParent = symptom.typeName === verdict.typeName ? "" : `In ${symptom.typeName}: `;
      return {
        ...where,
        attribute: attributeOf(symptom),
        symptom: symptom.kind,
        description: `${inParent}${symptomText(symptom)} ${reasonOf(mender, verdict, symptom, wasInterrupted)}`,
        exchanges: symptom.exchanges,
      };
    });
  });
}

/** The outcome so far. */
export function outcomeOf(mender: Mender, { wasInterrupted }: { wasInterrupted: boolean }): Outcome {
  const cures = mender.patches.map(({ cure, actions }) => ({
    type: cure.symptom.typeName,
    attribute: attributeOf(cure.symptom),
    symptom: cure.symptom.kind,
    cure: cure.name,
    description: cureText(cure),
    actions,
  }));
  return { cures, unmended: mender.verdicts.flatMap((verdict) => unmendedIn(mender, verdict, wasInterrupted)) };
}
