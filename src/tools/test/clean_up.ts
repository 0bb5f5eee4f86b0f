/** Leaves a server as the test found it, and names what it cannot undo. */
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../base/error.ts";
import type { Resource } from "../../model/model.ts";
import type { Entry } from "./journal.ts";
import { DESTROY, mayRemain } from "./stage_destroy.ts";
import { forgetOrder, objectsIn, readState } from "./state_file.ts";
import { objectAt } from "./strangers.ts";
import type { Trial } from "./trial.ts";
import { NotProved } from "./verdict.ts";

/** Destroys all that is in state. */
export async function destroyRest(trial: Trial): Promise<void> {
  const { workspace } = trial.stakes;
  let countAtLastFailure = Infinity;
  while (true) {
    try {
      return await trial.destroyAll(DESTROY);
    } catch (error) {
      const count = objectsIn(readState(workspace)).length;
      if (count === countAtLastFailure) throw error;
      countAtLastFailure = count;
      // A server may need another order than the references give. Without one, Terraform tries every object.
      forgetOrder(workspace);
    }
  }
}

/** One object that cannot be restored does not keep the others from it. */
export async function restoreAll({ stakes: { custodian: { borrowings } } }: Trial): Promise<void> {
  const problems: unknown[] = [...borrowings.uncheckable.values()].map((reason) => new NotProved(reason));
  for (const typeName of borrowings.types.toReversed()) {
    await borrowings.restore(typeName).catch((error) => problems.push(error));
  }
  if (problems.length === 0) return;
  const message = problems.map(messageOf).join("\n");
  throw problems.every((problem) => problem instanceof NotProved) ? new NotProved(message) : new Error(message);
}

/** Names what stays on a real server. Gives whether any of that is still in state. */
export async function noteLeftovers(trial: Trial): Promise<boolean> {
  const { workspace, custodian: { borrowings, leftovers } } = trial.stakes;
  const undestroyed = objectsIn(readState(workspace)).filter(({ typeName }) => !borrowings.types.includes(typeName));
  for (const { typeName, attributes } of undestroyed) leftovers.add(typeName, attributes, "It could not be destroyed.");
  await noteRemains(trial);
  return undestroyed.length > 0;
}

/** Names each object that is still there after its delete, or that Terraform forgot without one. */
async function noteRemains(trial: Trial): Promise<void> {
  const { custodian } = trial.stakes;
  const { leftovers, line, borrowings } = custodian;
  const resourceOf = ({ typeName }: Entry): Resource => leftovers.model.resources[typeName];
  for (const entry of trial.forgotten.filter(({ typeName }) => !custodian.goesWithParent(typeName))) {
    leftovers.add(entry.typeName, entry.prior, "A refresh did not find it, so it may not have been deleted.");
  }
  let suspects = trial.entries.filter((entry) => {
    const resource = resourceOf(entry);
    const isDeleted = entry.kind === "delete" && entry.state === null && !borrowings.types.includes(entry.typeName);
    return isDeleted && resource.delete.length > 0 && resource.read.length > 0 && !mayRemain(resource);
  });
  for (const wait of [0, ...trial.stakes.waits]) {
    if (suspects.length === 0) return;
    await sleep(wait);
    const found: Entry[] = [];
    for (const entry of suspects) if (await objectAt(resourceOf(entry), line.client(), entry.prior)) found.push(entry);
    suspects = found;
  }
  for (const { typeName, prior } of suspects) leftovers.add(typeName, prior, "A read still finds it after its delete.");
}
