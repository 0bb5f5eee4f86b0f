/** Runs one stage, and says how it ended. */
import { succeeded } from "../../api/call.ts";
import { messageOf } from "../../base/error.ts";
import { hasErrors } from "../../model/diagnostic.ts";
import { type Entry, exchangesOf, isWrite } from "./journal.ts";
import { gapsText, type Stage } from "./proof.ts";
import type { Symptom } from "./symptom.ts";
import type { Trial } from "./trial.ts";
import { Failure, NotProved, type StageResult } from "./verdict.ts";

/** How many exchanges a failure keeps. */
const MOST_EXCHANGES = 4;

/** Whether the server accepted the create in `entry`, and no more than a look for the object went wrong. */
function isLostCreate({ kind, calls }: Entry): boolean {
  const writes = calls.filter(isWrite);
  return kind === "create" && writes.length > 0 && writes.every(({ response }) => succeeded(response));
}

/** What is known of a failure that no stage has explained, from the `entries` of its stage. */
function evidenceIn(entries: Entry[], all: Entry[]): Pick<StageResult, "symptoms" | "exchanges"> {
  const failed = entries.findLast(({ diagnostics }) => hasErrors(diagnostics));
  const exchanges = exchangesOf(failed ? [failed] : entries);
  if (!failed) return { exchanges };
  const { typeName } = failed;
  const lost = (
    witnesses: Entry[],
  ): Symptom[] => [{ kind: "lost", typeName, path: [], exchanges: exchangesOf(witnesses) }];
  if (isLostCreate(failed)) return { symptoms: lost([failed]), exchanges };
  const earlier = all.filter((entry) => entry.typeName === typeName && entry !== failed);
  const create = earlier.findLast(isLostCreate);
  const wasNeverRead = failed.kind === "read" && !earlier.some(({ kind, state }) => kind === "read" && state !== null);
  return create && wasNeverRead ? { symptoms: lost([create, failed]), exchanges } : { exchanges };
}

export async function resultOf({ name, run }: Stage, trial: Trial): Promise<StageResult> {
  const start = trial.entries.length;
  try {
    const proof = await run(trial);
    if (!proof) return { name, status: "passed" };
    const { proved, gaps } = proof;
    if (gaps.size === 0) return { name, status: "passed", proved };
    return { name, status: "not proved", message: gapsText(proof), proved, unproved: Object.fromEntries(gaps) };
  } catch (error) {
    const message = messageOf(error);
    if (error instanceof NotProved) return { name, status: "not proved", message };
    const { symptoms, exchanges } = error instanceof Failure
      ? { symptoms: error.symptoms, exchanges: error.exchanges ?? error.symptoms.at(0)?.exchanges }
      : evidenceIn(trial.entries.slice(start), trial.entries);
    return { name, status: "failed", message, symptoms, exchanges: exchanges?.slice(-MOST_EXCHANGES) };
  }
}
