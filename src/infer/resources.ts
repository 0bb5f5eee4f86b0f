/** The rules that find resources. */
import type { JsonObject } from "../base/json.ts";
import type { SchemaNode } from "../compile/graph.ts";
import { snakeCase } from "../compile/wasm.ts";
import { ID, namesAnObject } from "../model/identifier.ts";
import type { Discovery, Verdict } from "./discovery.ts";
import { requestFields, requestObject, responseFields, responseList, responseObject } from "./envelope.ts";
import { findByRole, type OperationWithRole } from "./operation.ts";
import { hasProperty, isRecord, itemsOf } from "./properties.ts";
import { isItemRoute, nounOf, PARAMETER } from "./route.ts";

/** The read among `operations`. One that returns no JSON cannot refresh anything. */
export function findRead(operations: OperationWithRole[]): OperationWithRole | undefined {
  return operations.find(({ role, response }) => role === "read" && response);
}

function canReadOrDelete(operations: OperationWithRole[]): boolean {
  return findByRole(operations, "read", "delete") !== undefined;
}

/** Whether the read at the route of `operation` returns a list. */
function isAtList(discovery: Discovery, operation: OperationWithRole): boolean {
  const read = findRead(discovery.beside(operation));
  return read !== undefined && responseList(discovery.context, read) !== undefined;
}

/** The list beside `create` that can serve as the read of what it makes. */
function listAsRead(discovery: Discovery, create: OperationWithRole): OperationWithRole | undefined {
  const { context } = discovery;
  const created = responseObject(context, create);
  if (!created) return undefined;
  // Only an id tells our item from the others.
  if (!hasProperty(responseFields(context, create), ID)) return undefined;
  // The items must be what the user configures: the request has their schema, or is an `allOf` that may extend it.
  const isComposed = (create.request?.members ?? []).length > 0;
  if (created !== requestObject(context, create) && !isComposed) return undefined;
  const reads = discovery.beside(create).filter(({ role }) => role === "read" || role === "list");
  return reads.find((read) => responseList(context, read)?.items === created);
}

/** The operations on an item that lives under another path: `POST /teams/{team}/keys` makes `/keys/{id}`. */
function itemOperationsElsewhere(discovery: Discovery, create: OperationWithRole): OperationWithRole[] {
  const { context } = discovery;
  const created = responseObject(context, create);
  if (!created || !isRecord(context, created)) return [];
  // A read of one object at the same route shows that the object lives right here.
  if (findRead(discovery.beside(create)) && !isAtList(discovery, create)) return [];

  function readsCreated(operation: OperationWithRole): boolean {
    if (operation.role !== "read" || !isItemRoute(operation)) return false;
    if (operation.fragment !== create.fragment || nounOf(operation) !== nounOf(create)) return false;
    return responseObject(context, operation) === created;
  }
  const read = discovery.operations.find(readsCreated);
  return read ? discovery.at(read.segments, create) : [];
}

/** Whether a PUT on a collection replaces all of it. Some APIs add an item that way instead. */
function replacesCollection(discovery: Discovery, put: OperationWithRole, onItem: OperationWithRole[]): boolean {
  if (put.request?.type === "array") return true;
  // The same, in an object: {"members": […]}.
  const takesOnlyLists = requestFields(discovery.context, put).every(({ node }) => node.type === "array");
  if (takesOnlyLists && isAtList(discovery, put)) return true;
  // Items are written at their own path, so this PUT writes what the GET beside it reads.
  const hasItemWrite = findByRole(onItem, "put", "create") !== undefined;
  return hasItemWrite && findByRole(discovery.beside(put), "read") !== undefined;
}

export function findItemUpdate(
  onItem: OperationWithRole[],
  onCollection: OperationWithRole[],
): OperationWithRole | undefined {
  const usual = findByRole(onItem, "patch", "put");
  if (usual) return usual;
  // Some APIs update by POST to the item. One without a body only triggers something.
  const post = onItem.find(({ role, request }) => role === "create" && request);
  if (post) return post;
  // Others take a PATCH on the collection, with the key in its body.
  return findByRole(onCollection, "patch");
}

/** A write to a collection makes an item with a path of its own: `POST /things`, then `GET /things/{id}`. */
export function resourceInCollection(discovery: Discovery, create: OperationWithRole): Verdict {
  if (isItemRoute(create)) return undefined;
  // A collection gives one resource, and a POST is likelier to add an item than a PUT is.
  const onCollection = discovery.beside(create);
  if (create !== findByRole(onCollection, "create", "put")) return undefined;

  let onItem = discovery.at([...create.segments, PARAMETER], create);
  if (create.role === "put" && replacesCollection(discovery, create, onItem)) return undefined;
  if (create.role === "create" && !canReadOrDelete(onItem)) onItem = itemOperationsElsewhere(discovery, create);
  if (!canReadOrDelete(onItem)) return undefined;

  // `POST /things/delete` deletes one item, but `DELETE /things` would delete them all.
  const procedures = onCollection.filter(({ hasVerbInPath }) => hasVerbInPath);
  return {
    candidate: {
      create,
      read: findRead(onItem) ?? listAsRead(discovery, create),
      update: findItemUpdate(onItem, onCollection),
      delete: findByRole([...onItem, ...procedures], "delete"),
    },
  };
}

/** The read and the delete at the route of a write. */
interface Others {
  read?: OperationWithRole;
  remove?: OperationWithRole;
}

/** The write at a route that is likeliest to create. A path that says so, as `/things/create` does, is surest. */
function likeliestCreate(operations: OperationWithRole[]): OperationWithRole | undefined {
  const named = operations.find(({ role, hasVerbInPath }) => role === "create" && hasVerbInPath);
  return named ?? findByRole(operations, "create", "put", "patch");
}

/** Whether `create` takes an array, `remove` does too, and `read` returns one of the same elements. */
function sharesCollection(discovery: Discovery, create: OperationWithRole, { read, remove }: Others): boolean {
  const { context } = discovery;
  const [added, removed, listed] = [create.request, remove?.request, read?.response]
    .map((body) => body && itemsOf(context, body));
  if (!added || !removed || !listed) return false;
  // A scalar's schema is written out in each place, and so is a node of its own.
  const isLike = (other: SchemaNode): boolean =>
    other === added || !isRecord(context, added) && other.type === added.type;
  return isLike(removed) && isLike(listed);
}

/** Whether `remove` has no way to name the item that `create` adds to the list at its route, and so empties that. */
function emptiesList({ context }: Discovery, remove: OperationWithRole, create: OperationWithRole): boolean {
  if (remove.request || remove.hasVerbInPath) return false;
  const fields = [...requestFields(context, create), ...responseFields(context, create)];
  // Any other parameter is a switch, such as `force`.
  const namesItem = (parameter: JsonObject): boolean => {
    const name = snakeCase(String(parameter.name));
    return parameter.required === true || hasProperty(fields, name) || namesAnObject(name);
  };
  return !remove.parameters.some((parameter) => parameter.in === "query" && namesItem(parameter));
}

/** Whether `create` adds one item to the list at its route, so that the read there is not of that item alone. */
function addsToList(discovery: Discovery, create: OperationWithRole): boolean {
  if (create.role !== "create" || isItemRoute(create)) return false;
  // A request that holds a list is taken to write the whole of it.
  if (requestFields(discovery.context, create).some(({ node }) => node.type === "array")) return false;
  return isAtList(discovery, create);
}

/** Whether `create` is a POST that takes or returns one of the items which `read` lists. */
export function postsOneItem(discovery: Discovery, create: OperationWithRole, read?: OperationWithRole): boolean {
  const { context } = discovery;
  const items = read && responseList(context, read)?.items;
  if (!items || create.role !== "create" || isItemRoute(create)) return false;
  return items === requestObject(context, create) || items === responseObject(context, create);
}

function findUpdateInPlace(create: OperationWithRole, operations: OperationWithRole[]): OperationWithRole | undefined {
  // To repeat a POST would make a second object.
  if (create.role === "create") return findByRole(operations, "patch", "put");
  // A PUT or a PATCH can be repeated, but without a body it has nothing to change.
  return create.request ? create : undefined;
}

/**
 * A write makes the object at its own route: an upsert (`PUT /flags/{key}`), a singleton (`PATCH /settings`), a link
 * (`PUT /teams/{team}/users/{user}`) or a remote procedure (`POST /things/create`).
 */
export function resourceInPlace(discovery: Discovery, create: OperationWithRole): Verdict {
  if (discovery.isUsed(create)) return undefined;
  const operations = discovery.beside(create);
  if (create !== likeliestCreate(operations)) return undefined;

  const read = findRead(operations);
  const remove = findByRole(operations, "delete");
  // The item is a collection's resource already, and this is only a second way to update it.
  if (isItemRoute(create) && discovery.isUsed(read) && discovery.isUsed(remove)) return undefined;

  if (!read && !remove) return { reason: "nothing reads or deletes what it writes" };
  if (create.role === "patch" && isItemRoute(create)) return { reason: "nothing creates what it updates" };
  if (!create.request && !remove) return { reason: "it takes no body, and nothing undoes it" };
  const isListItem = addsToList(discovery, create) && !sharesCollection(discovery, create, { read, remove });
  if (isListItem && !remove) return { reason: "it adds to a list whose items cannot be read or deleted" };

  // To destroy one item must not take the others with it.
  const isOneItem = isListItem || postsOneItem(discovery, create, read);
  const wouldDeleteOthers = remove && isOneItem && emptiesList(discovery, remove, create);
  return {
    candidate: {
      create,
      read: isListItem ? listAsRead(discovery, create) : read,
      update: findUpdateInPlace(create, operations),
      delete: wouldDeleteOthers ? undefined : remove,
    },
  };
}
