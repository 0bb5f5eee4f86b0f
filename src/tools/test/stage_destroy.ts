/** Destroys the tested instance, and sees that it is gone and that the other is not. */
import { isError } from "../../api/call.ts";
import { messageOf } from "../../base/error.ts";
import { hasErrors } from "../../model/diagnostic.ts";
import type { Resource } from "../../model/model.ts";
import { exchangesOf, isWrite } from "./journal.ts";
import { NO_READ } from "./proof.ts";
import { OTHER, TESTED } from "./scenario/blocks.ts";
import { isSingleton } from "./scenario/ownership.ts";
import { planFrom } from "./stage_drift.ts";
import { refreshIn } from "./stage_plan.ts";
import type { Trial } from "./trial.ts";
import { Failure, NotProved } from "./verdict.ts";

export const DESTROY = ["destroy", "-json", "-auto-approve", "-refresh=false"];

function checkIsDeletable(trial: Trial): void {
  if (trial.stakes.resource.delete.length === 0) throw new NotProved("The resource has no delete.");
  if (!trial.mayRecreate) throw new NotProved("The object was there before, so it is not deleted.");
}

/** `error`, as a symptom if it comes of a read that was refused after the object's delete was accepted. */
function withMissingCode(trial: Trial, error: unknown): unknown {
  const deleted = trial.entries.findLast(({ kind }) => kind === "delete");
  const failed = trial.entries.findLast(({ diagnostics }) => hasErrors(diagnostics));
  const [removal, look] = [deleted?.calls.findLast(isWrite), failed?.calls.at(-1)];
  if (!removal || !look || removal === look || isError(removal.response.status)) return error;
  if (!isError(look.response.status)) return error;
  const exchanges = exchangesOf([...new Set([deleted, failed])]);
  return new Failure(messageOf(error), [{
    kind: "missing code",
    typeName: trial.stakes.typeName,
    path: [],
    exchanges,
  }]);
}

/** The parents stay for now, since their delete could hide that the object's own does nothing. */
export async function testDestroy(trial: Trial): Promise<void> {
  checkIsDeletable(trial);
  trial.beforeDestroy = trial.revision();
  await trial.run([...DESTROY, `-target=${trial.addressOf()}`]).catch((error) => {
    throw withMissingCode(trial, error);
  });
}

/** The delete of settings only resets them, and that of elements leaves their collection. */
export function mayRemain(resource: Resource): boolean {
  return isSingleton(resource) || resource.membership !== undefined;
}

/** To the state from before the destroy, the object was deleted behind Terraform's back. */
export async function testGone(trial: Trial): Promise<void> {
  const { resource } = trial.stakes;
  checkIsDeletable(trial);
  const last = trial.beforeDestroy;
  if (resource.read.length === 0 || !last) throw new NotProved(NO_READ);
  const run = await planFrom(trial, last, mayRemain(resource) ? [] : trial.stakes.waits).catch((error) => {
    throw withMissingCode(trial, error);
  });
  trial.afterDestroy = run;
  const action = run.actions.get(trial.addressOf());
  if (action === "create" || mayRemain(resource) && action !== undefined) return;
  if (mayRemain(resource)) throw new NotProved("It reads the same after its delete, which may only reset it.");
  const state = trial.stateOf(TESTED, last.stateFile);
  const exchanges = exchangesOf([
    trial.entries.findLast(({ kind }) => kind === "delete"),
    refreshIn(trial, run, state),
  ]);
  const message = `A refresh takes the deleted object to exist: Terraform plans ${action ?? "nothing"}, not create.`;
  throw new Failure(message, [], exchanges);
}

/** The plan after the destroy has shown the other instance too. */
export function testOtherInstance(trial: Trial): Promise<void> {
  checkIsDeletable(trial);
  if (trial.whyAlone !== undefined) throw new NotProved(trial.whyAlone);
  if (!trial.afterDestroy) throw new NotProved(NO_READ);
  const action = trial.afterDestroy.actions.get(trial.addressOf(OTHER));
  if (action === undefined) return Promise.resolve();
  throw new Error(`The destroy of one instance has reached the other: Terraform now plans to ${action} that.`);
}
