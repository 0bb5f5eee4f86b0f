/** A DELETE that goes to the list which the object is in, and names no item. It removes all that the list has. */
import type { Resource, Step } from "../../model/model.ts";
import { inputFields, itemFields, pathTemplateOf } from "../../model/step.ts";
import { memberAt, type Value } from "../../model/value.ts";
import type { ObservedObject } from "../observed.ts";
import { misgivingOf } from "../steps/absence.ts";
import type { StepRunner } from "../steps/runner.ts";
import { searchItems, soughtIn } from "./find_item.ts";
import { isSoftDeleted } from "./soft_delete.ts";

/** The read of the list that `step` would empty, if it is such a delete. */
function listEmptiedBy({ read: [read] }: Resource, step: Step, state: Value): Step | undefined {
  if (!read?.item || read.item.isEnvelope || step.selectors) return undefined;
  if (step.operation.method !== "DELETE" || pathTemplateOf(step) !== pathTemplateOf(read)) return undefined;
  const ofItems = itemFields(read).map(({ path }) => path[0]);
  const namesItem = inputFields(step).some(({ field, path }) =>
    field.in !== "path" && (field.required || ofItems.includes(path[0])) && memberAt(state, path) !== null
  );
  return namesItem ? undefined : read;
}

/** Throws when `step` would empty a list that has, or may have, other items than the object. */
export async function checkSparesOthers(resource: Resource, runner: StepRunner, step: Step): Promise<void> {
  const { working } = runner;
  const read = listEmptiedBy(resource, step, working.state);
  if (!read?.item) return;
  const response = await runner.call({ ...read, polling: undefined }, { missing: "final" });
  if (runner.isMissing(response)) return;
  let items: ObservedObject[] = [];
  runner.receive(read, response, {
    partial: true,
    pick(all) {
      items = all.filter((item) => !isSoftDeleted(resource, item as Value));
      return undefined;
    },
  });
  const ours = "found" in searchItems(soughtIn(working), read.item, items) ? 1 : 0;
  if (items.length === ours && !misgivingOf(resource, read, response)) return;
  const { method, path } = step.operation;
  throw new Error(
    `${method} ${path} was not sent, because it names no item, and would delete the others in that list too. ` +
      "Delete the object by hand, and forget it with `terraform state rm`.",
  );
}
