/** Takes the optional attributes out of the configuration, and sees them leave the server. */
import { type Attribute, isObservable } from "../../model/attribute.ts";
import { member, type Value } from "../../model/value.ts";
import { fingerprint } from "../../provider/compare/fingerprint.ts";
import { fateOf } from "../../provider/plan/remains.ts";
import { CLEARING_ACCEPTED } from "../../provider/steps/unsettled.ts";
import { exchangesOf } from "./journal.ts";
import { NO_READ, type Proof, proofOf } from "./proof.ts";
import type { Edit } from "./scenario/scenario.ts";
import { checkPlan, refreshIn, subjectOf } from "./stage_plan.ts";
import { firstValueOf } from "./stage_refused.ts";
import { updateWith } from "./stage_update.ts";
import type { Symptom } from "./symptom.ts";
import type { Trial } from "./trial.ts";
import { Failure, NotProved } from "./verdict.ts";

const LOOSE = { loose: true };

const IS_DEFAULT = "Its value is the one that the server chooses by itself.";

function attributesOf({ stakes: { resource } }: Trial, edits: Edit[]): Attribute[] {
  return resource.type.attributes.filter(({ name }) => edits.some((edit) => edit.name === name));
}

/** Whether `values` has for `attribute` what an object has that leaves it unset. */
function isDefault({ defaults }: Trial, attribute: Attribute, values: Value): boolean {
  const { name, type } = attribute;
  const chosen = member(defaults, name) ?? attribute.default;
  return fingerprint(type, member(values, name)) === fingerprint(type, chosen);
}

/** One value in the configurations before and after a removal, in the read after it, and where it is left unset. */
type Sides = Record<"before" | "after" | "shown" | "unset", Value>;

/** Whether the read still shows a value that was taken out. What stays configured in an object does not count. */
function showsRemoved({ type, default: declared }: Attribute, { before, after, shown, unset }: Sides): boolean {
  if (after === null) {
    // A default list may well have the removed elements in it.
    const isServersChoice = fingerprint(type, shown, LOOSE) === fingerprint(type, unset ?? declared, LOOSE);
    return !isServersChoice && fateOf(type, before, shown, { secret: false }) === "kept";
  }
  if (type.kind !== "object") return false;
  const parts = type.attributes.filter(isObservable);
  return parts.some((part) => showsRemoved(part, sidesOf(part, { before, after, shown, unset })));
}

function sidesOf({ name }: Attribute, { before, after, shown, unset }: Sides): Sides {
  return {
    before: member(before, name),
    after: member(after, name),
    shown: member(shown, name),
    unset: member(unset, name),
  };
}

/** Gives back its first value to each attribute that the update has set to its default, such as a switch. */
async function leaveDefaults(trial: Trial, removals: Edit[]): Promise<void> {
  const { beforeChanges: first } = trial;
  const { values } = trial.present();
  const stuck = attributesOf(trial, removals).filter((attribute) =>
    first && isDefault(trial, attribute, values) && !isDefault(trial, attribute, first.values)
  );
  await updateWith(trial, stuck.map(({ name }) => firstValueOf(trial, name)));
}

/** Whether the resource has an optional attribute that claims to change in place. */
export function hasRemovals(trial: Trial): boolean {
  const { edits, gaps } = trial.stakes.scenario.removals(trial.present());
  return edits.length > 0 || gaps.size > 0;
}

export async function testRemove(trial: Trial): Promise<Proof> {
  const { scenario, resource, typeName } = trial.stakes;
  if (resource.read.length === 0) throw new NotProved(NO_READ);
  await leaveDefaults(trial, scenario.removals(trial.present()).edits);
  const before = trial.present();
  const { edits, gaps } = scenario.removals(before);
  // A value that cannot be changed cannot be taken out either, and another stage reports that.
  const fixed = [...trial.refusedChanges.keys()].map(({ name }) => name);
  for (const { name } of edits) if (fixed.includes(name)) gaps.set(name, "The server refused to change it.");
  const start = trial.entries.length;
  const removed = await updateWith(trial, edits.filter(({ name }) => !fixed.includes(name)));
  if (removed.accepted.length === 0) return proofOf(trial, removed, gaps);

  const updates = trial.entries.slice(start).filter(({ kind }) => kind === "update");
  if (updates.length === 0 && scenario.isOwn) {
    throw new NotProved("Terraform plans no change, as under ignore_changes.");
  }
  const warnings = updates.flatMap(({ diagnostics }) => diagnostics);
  const refresh = refreshIn(trial, await checkPlan(trial, before.values), trial.stateOf());
  const after = trial.present().values;
  const sides: Sides = { before: before.values, after, shown: refresh?.state ?? null, unset: trial.defaults };
  const kept: string[] = [];
  for (const attribute of attributesOf(trial, removed.accepted)) {
    const { name } = attribute;
    const warned = warnings.filter((warning) => warning.severity === "warning" && subjectOf(warning) === name);
    if (!isObservable(attribute)) gaps.set(name, "No read shows it.");
    else if (isDefault(trial, attribute, before.values)) gaps.set(name, IS_DEFAULT);
    else if (warned.some(({ detail }) => detail.includes(CLEARING_ACCEPTED)) && trial.defaults !== null) {
      kept.push(name);
    } else if (warned.length > 0) gaps.set(name, "The provider warns that it cannot clear it, or cannot tell.");
    else if (showsRemoved(attribute, sidesOf(attribute, sides))) kept.push(name);
  }
  if (kept.length === 0) return proofOf(trial, removed, gaps);
  const exchanges = exchangesOf([trial.lastWriteOf(), refresh]);
  throw new Failure(
    `The server keeps ${kept.join(", ")} after its removal from the configuration, and the plan is empty.`,
    kept.map((name): Symptom => ({ kind: "not removed", typeName, path: [name], exchanges })),
  );
}
