/** Finds out whether a create was refused for want of an attribute that the document calls optional. */
import { exchangesOf } from "./journal.ts";
import { halves, MOST_ATTEMPTS, narrow } from "./narrow.ts";
import type { Refusal } from "./refusal.ts";
import type { Label } from "./scenario/blocks.ts";
import { type Edit, withEdits } from "./scenario/scenario.ts";
import type { Symptom } from "./symptom.ts";
import type { Trial } from "./trial.ts";
import { Failure } from "./verdict.ts";

type Attempt = (edits: Edit[]) => Promise<Refusal | undefined>;

const GIVE_VALUES = "If a made-up value is at fault, give a better one with --set or in a file of test values.";

/** Adds the edits that each refusal names, until the create is accepted. */
async function addNamed(edits: Edit[], first: Refusal, attempt: Attempt): Promise<Edit[] | undefined> {
  const added: Edit[] = [];
  let refusal: Refusal | undefined = first;
  while (refusal) {
    const named: string[] = refusal.named;
    const more = edits.filter((edit) => named.includes(edit.name) && !added.includes(edit));
    if (more.length === 0) return undefined;
    added.push(...more);
    refusal = await attempt(added);
  }
  return added;
}

/** Those of `accepted` without which the create is refused. `undefined` if the attempts do not suffice to tell. */
async function neededAmong(accepted: Edit[], attempt: Attempt): Promise<Edit[] | undefined> {
  let needed = accepted;
  const suspects = halves(accepted);
  for (let count = 0; count < MOST_ATTEMPTS; count++) {
    const group = suspects.shift();
    if (!group) return needed;
    const rest = needed.filter((edit) => !group.includes(edit));
    // That it is refused with none of them is known.
    const isSpare = group.length > 0 && rest.length > 0 && await attempt(rest) === undefined;
    if (isSpare) needed = rest;
    else if (group.length > 1) suspects.unshift(...halves(group));
  }
  return undefined;
}

async function requiredEdits(trial: Trial, label: Label, refusal: Refusal): Promise<Edit[]> {
  const { scenario, custodian } = trial.stakes;
  const plain = scenario.plain(label);
  const unset = scenario.fills(null).edits.filter(({ name }) => !Object.hasOwn(plain, name));
  const edits = unset.map(({ name, terms, plainer }) => ({ name, terms: plainer ?? terms }));
  const attempt: Attempt = (some) => trial.create(label, withEdits(scenario.plain(label, trial.nextForm()), some));
  const objectsToPlain = refusal.named.some((name) => Object.hasOwn(plain, name));
  // Each attempt could leave one more object behind.
  if (objectsToPlain || !trial.mayRecreate || custodian.leftovers.all.length > 0) return [];
  const named = await addNamed(edits, refusal, attempt);
  const accepted = named ?? (await narrow([edits], { attempt, mayHalve: () => false })).accepted;
  return await neededAmong(accepted, attempt) ?? [];
}

/** The error for an instance that could not be created with only what the document requires. */
export async function createFailure(trial: Trial, label: Label, refusal: Refusal): Promise<Error> {
  const { error, entry, failedParents } = refusal;
  if (failedParents.length > 0) return new Error(`It needs ${failedParents.join(", ")}. ${error.message}`);
  if (!entry) return error;
  const config = trial.config;
  const required = await requiredEdits(trial, label, refusal);
  trial.config = config;
  if (required.length === 0) return new Failure(`${error.message}\n${GIVE_VALUES}`, [], exchangesOf([entry]));

  const exchanges = exchangesOf([trial.entries.findLast(({ kind, state }) => kind === "create" && state), entry]);
  const { typeName } = trial.stakes;
  const symptoms = required.map(({ name }): Symptom => ({ kind: "required", typeName, path: [name], exchanges }));
  const names = required.map(({ name }) => name).join(", ");
  const headline = `The document calls ${names} optional, but the server accepts a create only with that.`;
  return new Failure(`${headline}\n${error.message}`, symptoms, exchangesOf([entry]));
}
