/** The rule for objects that the API makes by itself, and lets one change: `GET` and `PATCH` on `/devices/{id}`. */
import { mentionedFields, sharedFields, takesArray, writtenFields } from "./coverage.ts";
import type { Discovery, Verdict } from "./discovery.ts";
import { findRead } from "./lists.ts";
import { resourceReading } from "./non_resources.ts";
import { findByRole, isOnName, type OperationWithRole } from "./operation.ts";
import { isItemRoute } from "./route.ts";

/** A PATCH on an item that no resource makes takes that item over. It is not ours, so nothing deletes it. */
export function adoptedResource(discovery: Discovery, patch: OperationWithRole): Verdict {
  const { context } = discovery;
  if (!discovery.revises || !isItemRoute(patch)) return undefined;
  // One path serves the resource names of many kinds, so the GET there may be of another.
  if (isOnName(patch)) return undefined;
  const operations = discovery.beside(patch);
  const read = findRead(operations);
  if (!read || patch !== findByRole(operations, "patch")) return undefined;
  if (operations.some((operation) => discovery.isUsed(operation))) return undefined;

  // `/things/name/{name}` is another address of what `POST /things` makes.
  const twin = resourceReading(discovery, read)?.create;
  if (twin?.segments.every((segment, index) => segment === patch.segments[index])) {
    return { reason: `it is another way to update what ${twin.label} makes` };
  }
  if (takesArray(patch)) return { reason: "it takes a list of changes, and not the object's fields" };
  if (sharedFields(writtenFields(context, patch), mentionedFields(context, read)).length === 0) {
    return { reason: `${read.label} returns none of the fields that it takes` };
  }
  const why = {
    reason: "Nothing creates these objects, so the resource takes over one that exists, and destroy only forgets it.",
    doubt: "If they are records of what has happened, such as jobs or orders, remove the resource.",
  };
  return { candidate: { create: patch, read, update: patch, adopts: true, why: { create: why } } };
}
