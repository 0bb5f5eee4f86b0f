/** A refused update says nothing while the made-up value may be at fault. A create with that value settles it. */
import { member } from "../../model/value.ts";
import { exchangesOf } from "./journal.ts";
import { narrow } from "./narrow.ts";
import { statusOf } from "./refusal.ts";
import type { Edit } from "./scenario/scenario.ts";
import { createWith } from "./stage_create.ts";
import { updateWith } from "./stage_update.ts";
import type { Symptom } from "./symptom.ts";
import type { Trial } from "./trial.ts";
import { Failure } from "./verdict.ts";

const NOT_FOUND = 404;

/** The changes that the API refused for the tested instance itself. */
export function refusedByServer({ refusedChanges }: Trial): Edit[] {
  const refused = [...refusedChanges].filter(([, { entry, failedParents }]) => entry && failedParents.length === 0);
  return refused.map(([edit]) => edit);
}

/** The edit that gives an attribute the value that it had before the update stage. */
export function firstValueOf({ beforeChanges: first }: Trial, name: string): Edit {
  return { name, terms: { [name]: first?.instances.test?.[name] ?? member(first?.values, name) } };
}

/** The symptoms of `edit`, if a create takes it and an update to the very same configuration does not. */
async function symptomsOf(trial: Trial, edit: Edit): Promise<Symptom[]> {
  if (await createWith(trial, [edit])) return [];
  const accepted = trial.lastWriteOf();
  if (await createWith(trial, [firstValueOf(trial, edit.name)])) return [];
  const [refusal] = (await updateWith(trial, [edit])).refused.values();
  if (!refusal) return [];
  const { typeName } = trial.stakes;
  const exchanges = exchangesOf([accepted, refusal.entry]);
  const found: Symptom = { kind: "unchangeable", typeName, path: [edit.name], exchanges };
  const isLost = statusOf(refusal) === NOT_FOUND && !edit.renames;
  return isLost ? [{ kind: "lost", typeName, path: [], exchanges }, found] : [found];
}

export async function testRefusedUpdates(trial: Trial): Promise<void> {
  const { accepted } = await narrow([refusedByServer(trial)], {
    attempt: (edits) => createWith(trial, edits),
    mayHalve: () => trial.stakes.custodian.leftovers.all.length === 0,
  });
  const symptoms: Symptom[] = [];
  for (const edit of accepted) symptoms.push(...await symptomsOf(trial, edit));
  if (symptoms.length === 0) return;
  const names = symptoms.flatMap(({ path }) => path);
  const refusals = [...trial.refusedChanges].filter(([{ name }]) => names.includes(name));
  const messages = new Set(refusals.map(([, { error }]) => error.message));
  const headline = `The server refuses to change ${names.join(", ")} in place, although a create takes the same value.`;
  throw new Failure([headline, ...messages].join("\n"), symptoms);
}
