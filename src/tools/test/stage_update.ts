/** Changes each attribute that claims to change in place. */
import { nestedObject } from "../../model/attribute.ts";
import { hasUnreachedUpdate, writtenValues } from "../check/summary.ts";
import { safestOf } from "../sample/safest.ts";
import { exchangesOf } from "./journal.ts";
import { narrow, type Narrowed } from "./narrow.ts";
import { type Proof, proofOf } from "./proof.ts";
import type { Refusal } from "./refusal.ts";
import { type Edit, withEdits } from "./scenario/scenario.ts";
import { checkPlan, subjectOf, unclearedIn } from "./stage_plan.ts";
import type { Symptom } from "./symptom.ts";
import type { Revision, Trial } from "./trial.ts";
import { Failure, NotProved } from "./verdict.ts";

/** Applies as many of `edits` as the server takes. Throws if Terraform replaces the object for them. */
export function updateWith(trial: Trial, edits: Edit[]): Promise<Narrowed> {
  const terms = trial.instances.test ?? {};
  const attempt = async (some: Edit[]): Promise<Refusal | undefined> => {
    const refusal = await trial.apply({ ...trial.instances, test: withEdits(terms, some) });
    const action = refusal ? undefined : trial.lastApply?.actions.get(trial.addressOf());
    if (action === undefined || action === "update") return refusal;
    throw new Error(`Terraform planned ${action} instead of update, for ${some.map(({ name }) => name).join(", ")}.`);
  };
  return narrow([edits], { attempt, mayHalve: () => true });
}

/** Throws if the API has an update, and every edit replaces the object all the same. */
function checkUpdateIsReached({ stakes: { resource } }: Trial): void {
  // Where the update does take a value, it is the owner's annotation that makes a change replace.
  const isReplacedOnPurpose = writtenValues(resource).some(({ updatable, type }) => updatable && !nestedObject(type));
  if (!hasUnreachedUpdate(resource) || isReplacedOnPurpose) return;
  const { method, path } = resource.update[0].operation;
  const names = writtenValues(resource).map(({ name }) => name).join(", ");
  throw new Error(
    `The API has ${method} ${path}, but no attribute reaches it, so a change to ${names} replaces the object. ` +
      "`specform explain` shows why.",
  );
}

/** An update that gives a map other keys has to take the old ones out. */
function checkNothingStayed(trial: Trial): void {
  const write = trial.lastWriteOf();
  const warnings = unclearedIn(write);
  if (warnings.length === 0) return;
  const { typeName } = trial.stakes;
  const exchanges = exchangesOf([write]);
  const names = [...new Set(warnings.map(subjectOf))];
  const symptoms = names.map((name): Symptom => ({ kind: "not removed", typeName, path: [name], exchanges }));
  throw new Failure(warnings.map(({ detail }) => detail).join("\n"), symptoms);
}

/** An update under a new key may make a second object, and leave the first. */
async function checkOldKeyIsFree(trial: Trial, before: Revision, renames: Edit[]): Promise<void> {
  const { typeName } = trial.stakes;
  const exchanges = exchangesOf([trial.lastWriteOf()]);
  const state = [`-state=${before.stateFile}`];
  const { actions } = await trial.run(["plan", "-json", ...state], before.instances);
  if (actions.has(trial.addressOf())) return;
  await trial.run(["destroy", "-json", "-auto-approve", `-target=${trial.addressOf()}`, ...state], before.instances);
  const names = renames.map(({ name }) => name);
  throw new Failure(
    `After a change to ${names.join(", ")}, the object under the old key is still there.`,
    names.map((name) => ({ kind: "unchangeable", typeName, path: [name], exchanges })),
  );
}

async function rename(trial: Trial, renames: Edit[]): Promise<Narrowed> {
  const before = trial.revision();
  const renamed = await updateWith(trial, renames);
  if (renamed.accepted.length === 0) return renamed;
  if (trial.stakes.resource.read.length > 0) await checkOldKeyIsFree(trial, before, renamed.accepted);
  await checkPlan(trial, before.values);
  return renamed;
}

async function change(trial: Trial, edits: Edit[]): Promise<Narrowed> {
  const { values } = trial.present();
  const changed = await updateWith(trial, edits);
  if (changed.accepted.length === 0) return changed;
  await checkPlan(trial, values);
  checkNothingStayed(trial);
  return changed;
}

export async function testUpdate(trial: Trial): Promise<Proof> {
  const { resource, scenario } = trial.stakes;
  checkUpdateIsReached(trial);
  if (resource.update.length === 0 && !resource.membership) throw new NotProved("The resource has no update.");
  const { edits, gaps } = scenario.changes(trial.present());
  if (edits.length === 0 && gaps.size === 0) throw new NotProved("No attribute changes in place.");

  const renames = edits.filter(({ renames }) => renames);
  const others = edits.filter(({ renames }) => !renames);
  const steps = renames.length > 0 ? [await rename(trial, renames)] : [];
  trial.beforeChanges = trial.revision();
  // One goes by itself, since only then does it show whether an update loses the values that it leaves out.
  const safest = safestOf(resource.type.attributes.filter(({ name }) => others.some((edit) => edit.name === name)));
  steps.push(await change(trial, others.filter(({ name }) => name === safest?.name)));
  steps.push(await change(trial, others.filter(({ name }) => name !== safest?.name)));

  const accepted = steps.flatMap((step) => step.accepted);
  const refused = trial.refusedChanges = new Map(steps.flatMap((step) => [...step.refused]));
  const [refusal] = refused.values();
  // Without a create to compare with, an update that never works has to be taken for what it seems.
  if (accepted.length === 0 && refusal && !trial.mayRecreate) throw refusal.error;
  return proofOf(trial, { accepted, refused, undecided: steps.flatMap((step) => step.undecided) }, gaps);
}
