/** Plans from an earlier state. To that state, all that the test has done since happened behind Terraform's back. */
import { setTimeout as sleep } from "node:timers/promises";
import { unseenInputs } from "../../model/abilities.ts";
import { attributeAt } from "../../model/attribute.ts";
import { memberAt, type Value } from "../../model/value.ts";
import { fingerprint } from "../../provider/compare/fingerprint.ts";
import { changesBetween } from "./changes.ts";
import { exchangesOf } from "./journal.ts";
import { NO_READ, type Proof } from "./proof.ts";
import { TESTED } from "./scenario/blocks.ts";
import { refreshIn } from "./stage_plan.ts";
import type { Symptom } from "./symptom.ts";
import type { Revision, Run, Trial } from "./trial.ts";
import { Failure, NotProved } from "./verdict.ts";

/** The plan from `revision`. It is made again, a few times, while it has no change for the tested instance. */
export async function planFrom(trial: Trial, revision: Revision, waits = trial.stakes.waits): Promise<Run> {
  const { signal } = trial.stakes;
  const run = await trial.run(["plan", "-json", `-state=${revision.stateFile}`], revision.instances);
  if (run.actions.has(trial.addressOf()) || signal.aborted || waits.length === 0) return run;
  await sleep(waits[0]);
  return await planFrom(trial, revision, waits.slice(1));
}

export async function testDrift(trial: Trial): Promise<Proof> {
  const { resource, typeName } = trial.stakes;
  const before = trial.beforeChanges;
  if (resource.read.length === 0) throw new NotProved(NO_READ);
  const changes = before ? changesBetween(resource.type, before.values, trial.present().values) : [];
  if (!before || changes.length === 0) throw new NotProved("There is no update with which to change the object.");
  // The API returns these, and it is the provider that does not compare them.
  const unseen = unseenInputs(resource).map(({ name }) => name);
  const shown = changes.filter(({ path, isRead }) => isRead || unseen.includes(path[0]));
  const hidden = changes.filter((change) => !shown.includes(change));
  const gaps = new Map(hidden.map(({ path }) => [path.join("."), "No read shows it."]));
  if (shown.length === 0) return { proved: [], gaps };

  const run = await planFrom(trial, before);
  const action = run.actions.get(trial.addressOf());
  const proved = shown.map(({ path }) => path.join("."));
  // A resource that has lost all its elements of a shared collection is gone, and adds them anew.
  if (action === "create" && resource.membership) return { proved, gaps };
  if (action !== undefined && action !== "update") {
    throw new Error(`After a change to ${proved.join(", ")} on the server, Terraform plans to ${action} the object.`);
  }

  const earlier = trial.stateOf(TESTED, before.stateFile);
  const refresh = refreshIn(trial, run, earlier);
  const printAt = (state: Value | undefined, path: string[]): string => {
    const type = attributeAt(resource.type, path)?.type;
    return type ? fingerprint(type, memberAt(state, path)) : "";
  };
  const missed = shown.filter(({ path }) => !action || printAt(earlier, path) === printAt(refresh?.state, path));
  if (missed.length === 0) return { proved, gaps };
  const exchanges = exchangesOf([trial.lastWriteOf(), refresh]);
  const names = missed.map(({ path }) => path.join(".")).join(", ");
  throw new Failure(
    `After a change to ${names} on the server, the plan ${action ? "does not show it" : "is empty"}. ` +
      "Either no read shows it, or the update had no effect.",
    missed.filter(({ isRead }) => isRead).map(({ path }): Symptom => ({ kind: "not kept", typeName, path, exchanges })),
  );
}
