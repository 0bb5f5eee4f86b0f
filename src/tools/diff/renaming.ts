/** Follows a resource to its new name by the calls that it makes. Its old name may have gone to other objects. */
import { own } from "../../base/json.ts";
import type { Model, Resource, Step } from "../../model/model.ts";
import { pathTemplateOf } from "../../model/step.ts";
import { removal } from "./change.ts";

/** A resource that is no longer served under its name. */
export interface Renaming {
  from: Resource;
  /** What it is now, if a new edition has changed its attributes too. */
  to?: Resource;
  message: string;
}

function callOf([first]: Step[]): string | undefined {
  return first && `${first.operation.method} ${pathTemplateOf(first)}`;
}

function isCreatedAlike(a: Resource, b: Resource): boolean {
  return callOf(a.create) !== undefined && callOf(a.create) === callOf(b.create);
}

/** An edition may choose another create for the same objects, or another read, but not both. */
function managesSameObjects(a: Resource, b: Resource): boolean {
  if (callOf(a.create) === callOf(b.create)) return true;
  return callOf(a.read) !== undefined && callOf(a.read) === callOf(b.read);
}

/** The name under which `after` newly has what `from` creates, if there is just one. */
function successorOf(from: Resource, before: Model, after: Model): string | undefined {
  const names = Object.keys(after.resources).filter((name) => {
    const former = own(before.resources, name);
    // Several resources may share a create, and differ in the constants of its body.
    return isCreatedAlike(from, after.resources[name]) && !(former && isCreatedAlike(from, former));
  });
  return names.length === 1 ? names[0] : undefined;
}

/** What has become of the resource `name`; `undefined` if it stays, or if its calls do not tell. */
export function renamingOf(name: string, before: Model, after: Model): Renaming | undefined {
  const [from, namesake] = [own(before.resources, name), own(after.resources, name)];
  if (!from || namesake && managesSameObjects(from, namesake)) return undefined;
  const successor = successorOf(from, before, after);
  const changesEdition = (resource: Resource): boolean => resource.edition !== from.edition;
  const renamed = successor === undefined ? undefined : after.resources[successor];
  const to = renamed && changesEdition(renamed) ? renamed : undefined;
  if (!namesake) return successor === undefined ? undefined : { from, to, message: removal([successor]) };

  // Within an edition, an API may have moved the same objects to another path.
  if (successor === undefined && !changesEdition(namesake)) return undefined;
  const cure = successor === undefined ? "take it out of state" : `move its state to ${successor}`;
  const message = `now names other objects, those of ${callOf(namesake.create)}; ${cure} before any apply`;
  return { from, to, message };
}
