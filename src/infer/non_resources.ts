/** Writes that stand beside a read or a delete, and still make no object of their own. */
import { snakeCase } from "../compile/wasm.ts";
import { endsInId, ID } from "../model/identifier.ts";
import type { UnnamedCandidate } from "./candidate.ts";
import { mentionedFields, sharedFields, takesArray, writtenFields } from "./coverage.ts";
import type { Discovery } from "./discovery.ts";
import { requestFields, requestObject, responseList, responseObject } from "./envelope.ts";
import { canReadOrDelete, findRead, isAtList } from "./lists.ts";
import { findByRole, type OperationWithRole, pathParameters } from "./operation.ts";
import { isRecord } from "./properties.ts";
import { isItemRoute, nounOf } from "./route.ts";

/** Paths beneath an object that show how it runs, which its own controller writes. */
const RUNTIME_PARTS = ["status", "scale"];

/** The resource, found so far, whose read returns the same schema as `read`. */
export function resourceReading(discovery: Discovery, read: OperationWithRole): UnnamedCandidate | undefined {
  const { context } = discovery;
  const object = responseObject(context, read);
  if (!object || !isRecord(context, object)) return undefined;
  return discovery.candidates.find((other) =>
    other.create && other.read && responseObject(context, other.read) === object
  );
}

/** The read of the object that `write` stands beneath, if it only writes a part of that object. */
function readOfWhole(discovery: Discovery, write: OperationWithRole): OperationWithRole | undefined {
  const { context } = discovery;
  const home = { segments: write.segments.slice(0, -1) };
  if (isItemRoute(write) || !isItemRoute(home)) return undefined;
  // What can be deleted has a life of its own.
  if (findByRole(discovery.beside(write), "delete")) return undefined;
  const whole = findRead(discovery.at(home.segments, write));
  if (!whole) return undefined;
  if (RUNTIME_PARTS.includes(nounOf(write))) return whole;
  // A POST of the same schema may make a child.
  const takesWhole = write.request && requestObject(context, write) === responseObject(context, whole);
  return takesWhole && write.role !== "create" ? whole : undefined;
}

/** Whether `write`, a PUT or a PATCH, changes the items of the list at its route, rather than the list as one value. */
function changesEveryItem(discovery: Discovery, write: OperationWithRole): boolean {
  if (write.role === "create" || write.hasVerbInPath || isItemRoute(write)) return false;
  // Items with a PATCH of their own are objects, and an array of them is a bulk edit.
  if (takesArray(write)) return findByRole(discovery.onItemOf(write), "patch") !== undefined;
  const { context } = discovery;
  const read = findRead(discovery.beside(write));
  const list = read && responseList(context, read);
  if (!write.request || !list) return false;
  const holdsList = requestFields(context, write).some(({ node }) => node.type === "array");
  if (holdsList && requestObject(context, write) !== list.items) return false;
  // A PUT of one item, beside a delete, adds that item.
  return write.role === "patch" || !findByRole(discovery.beside(write), "delete");
}

/** The operations on an item, if `write` is a POST to its collection. The GET and the DELETE there are of all items. */
function itemsBelow(discovery: Discovery, write: OperationWithRole): OperationWithRole[] {
  if (isItemRoute(write) || write.role !== "create" || write.hasVerbInPath) return [];
  const onItem = discovery.onItemOf(write);
  if (!canReadOrDelete(onItem)) return [];
  if (discovery.failures.has(write, "collection")) return onItem;
  // An array may be the elements of a shared collection, and one object that is read here is what the POST writes.
  const isInPlace = takesArray(write) || findRead(discovery.beside(write)) && !isAtList(discovery, write);
  return isInPlace ? [] : onItem;
}

/** The create that failed for the collection in which `write` writes one item. */
export function failedCreateOf(discovery: Discovery, write: OperationWithRole): OperationWithRole | undefined {
  if (!isItemRoute(write)) return undefined;
  const onCollection = discovery.at(write.segments.slice(0, -1), write);
  return onCollection.find((operation) => discovery.failures.has(operation, "collection"));
}

/** Whether the DELETE at the route of `write` takes another object's id, as `/files/{file_id}` beside `/files/{folder_id}`. */
function deletesAnotherKind(discovery: Discovery, write: OperationWithRole): boolean {
  const remove = findByRole(discovery.beside(write), "delete");
  if (!remove || write.role !== "create" || !isItemRoute(write)) return false;
  const names = [write, remove].map((operation) => snakeCase(String(pathParameters(operation).at(-1)?.name)));
  return names[0] !== names[1] && names.every((name) => name !== ID && endsInId(name));
}

/** Whether `write` is a POST that nothing undoes, and of whose fields the read of that item shows none. */
function startsSomething(discovery: Discovery, write: OperationWithRole): boolean {
  const { context } = discovery;
  const operations = discovery.beside(write);
  const read = findRead(operations);
  if (write.role !== "create" || write.hasVerbInPath || !read || findByRole(operations, "delete")) return false;
  const [taken, shown] = [writtenFields(context, write), mentionedFields(context, read)];
  return isItemRoute(write) && taken.length > 0 && shown.length > 0 && sharedFields(taken, shown).length === 0;
}

/** Why `write` makes no object at its own route, as a clause; `undefined` if it may. */
export function whyNoResource(discovery: Discovery, write: OperationWithRole): string | undefined {
  const whole = readOfWhole(discovery, write);
  if (whole) return `it writes a part of the object at ${whole.declared.path}`;
  if (changesEveryItem(discovery, write)) return "it changes the items of a list, and no one object";
  const [onItem] = itemsBelow(discovery, write);
  if (onItem) return `it does not create what ${onItem.declared.path} has`;
  if (deletesAnotherKind(discovery, write)) return "the DELETE at its path takes the id of another kind of object";
  if (startsSomething(discovery, write)) return "nothing reads back or undoes what it takes, so it is an action";
  // Such a write may only update. Without a read, nothing would keep it from overwriting somebody's object.
  const failed = failedCreateOf(discovery, write);
  if (failed && !(write.request && findRead(discovery.beside(write)))) {
    return `it updates what ${failed.label} makes, which is no resource`;
  }
  return undefined;
}
