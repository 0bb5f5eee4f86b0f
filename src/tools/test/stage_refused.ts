/** A refused update says nothing while the made-up value may be at fault. A create with that value settles it. */
import { isJsonObject } from "../../base/json.ts";
import { hasErrors } from "../../model/diagnostic.ts";
import { inputFields } from "../../model/step.ts";
import { member } from "../../model/value.ts";
import { exchangesOf, refusedWrites } from "./journal.ts";
import { narrow } from "./narrow.ts";
import { type Refusal, statusOf } from "./refusal.ts";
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

/** The configured attributes that the refused update left out, and that it may have been refused for. */
function lackingIn(trial: Trial, { entry, named }: Refusal, edit: Edit): string[] {
  const request = entry && refusedWrites(entry).at(-1)?.input.body;
  if (!isJsonObject(request) || named.includes(edit.name)) return [];
  const fields = trial.stakes.resource.update.flatMap(inputFields).filter(({ field }) => !field.in);
  const unsent = fields.filter(({ field, path }) =>
    !(field.wire in request) && member(entry?.config, path[0]) !== null
  );
  const names = unsent.map(({ path }) => path[0]);
  if (named.length > 0) return names.filter((name) => named.includes(name));
  // A server that has taken no update at all is likelier to want more of it than to have only fixed values.
  const hasUpdated = trial.entries.some(({ kind, diagnostics }) => kind === "update" && !hasErrors(diagnostics));
  return hasUpdated ? [] : names;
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
  const lacking = lackingIn(trial, refusal, edit);
  if (lacking.length > 0) return lacking.map((name) => ({ kind: "required", typeName, path: [name], exchanges }));
  // The reads between the two writes would push the accepted create out of a report.
  const writes = exchanges.filter(({ method }) => method !== "GET");
  const found: Symptom = { kind: "unchangeable", typeName, path: [edit.name], exchanges: writes };
  const isLost = statusOf(refusal) === NOT_FOUND && !edit.renames;
  return isLost ? [{ kind: "lost", typeName, path: [], exchanges }, found] : [found];
}

export async function testRefusedUpdates(trial: Trial): Promise<void> {
  const { accepted } = await narrow([refusedByServer(trial)], {
    attempt: (edits) => createWith(trial, edits),
    mayHalve: () => trial.stakes.custodian.leftovers.all.length === 0,
  });
  const symptoms: Symptom[] = [];
  const names: string[] = [];
  for (const edit of accepted) {
    const found = await symptomsOf(trial, edit);
    symptoms.push(...found);
    if (found.length > 0) names.push(edit.name);
  }
  if (symptoms.length === 0) return;
  const refusals = [...trial.refusedChanges].filter(([{ name }]) => names.includes(name));
  const messages = new Set(refusals.map(([, { error }]) => error.message));
  const headline = `The server refuses to change ${names.join(", ")} in place, although a create takes the same value.`;
  throw new Failure([headline, ...messages].join("\n"), symptoms);
}
