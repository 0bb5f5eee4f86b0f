/** The rule for collections: a write makes an item with a path of its own, as `POST /things` makes `/things/{id}`. */
import { chooseContent } from "../compile/content.ts";
import { type Context, objectOr } from "../compile/context.ts";
import type { SchemaNode } from "../compile/graph.ts";
import { snakeCase } from "../compile/wasm.ts";
import { isOwnIdentifier } from "../model/identifier.ts";
import type { Why } from "./candidate.ts";
import { chooseItemUpdate } from "./choose_update.ts";
import { bestOf, forOneItem, mentionedFields, sharedFields, takesArray, writtenFields } from "./coverage.ts";
import type { Discovery, Verdict } from "./discovery.ts";
import { requestFields, responseObject } from "./envelope.ts";
import { canReadOrDelete, findRead, isAtList, listAsRead } from "./lists.ts";
import { findByRole, type OperationWithRole, pathParameters } from "./operation.ts";
import { takesKeyOfParent } from "./parent_response.ts";
import { hasProperty, isRecord } from "./properties.ts";
import { isItemRoute, nounOf } from "./route.ts";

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
  if (takesArray(put)) return true;
  // The same, in an object: {"members": […]}.
  const takesOnlyLists = requestFields(discovery.context, put).every(({ node }) => node.type === "array");
  if (takesOnlyLists && isAtList(discovery, put)) return true;
  // Items are written at their own path, so this PUT writes what the GET beside it reads.
  const hasItemWrite = findByRole(onItem, "put", "create") !== undefined;
  return hasItemWrite && findByRole(discovery.beside(put), "read") !== undefined;
}

/** Whether the path of `create` is that of the items without their key, to the letter. */
function isAtOwnCollection(create: OperationWithRole, onItem: OperationWithRole[]): boolean {
  return onItem.some(({ segments }) => segments.slice(0, -1).join("/") === create.segments.join("/"));
}

/** Whether `write` only sounds like the collection, as `POST …/schedule` does beside `…/schedules/{id}`. */
function isAction(context: Context, write: OperationWithRole, onItem: OperationWithRole[]): boolean {
  if (write.hasVerbInPath || isAtOwnCollection(write, onItem)) return false;
  const ofItem = onItem.flatMap((operation) => mentionedFields(context, operation));
  const ofWrite = mentionedFields(context, write);
  return ofItem.length > 0 && ofWrite.length > 0 && sharedFields(ofWrite, ofItem).length === 0;
}

/** The write that is likeliest to add one item to the collection that `origin` is at. */
function chooseCreate(discovery: Discovery, origin: OperationWithRole): OperationWithRole | undefined {
  const { context, failures } = discovery;
  const onCollection = discovery.beside(origin);
  if (!discovery.revises) return findByRole(onCollection, "create", "put");

  const onItem = discovery.onItemOf(origin);
  const ofItem = onItem.flatMap((operation) => mentionedFields(context, operation));
  const writes = onCollection.filter((write) => write.role === "create" || write.role === "put");
  return bestOf(writes.filter((write) => !failures.has(write, "collection") && !isAction(context, write, onItem)), [
    // An operation with a fragment is an entity of its own.
    (write) => write.fragment === origin.fragment,
    (write) => !takesArray(write),
    (write) => write.role === "create",
    // A query in the path picks a special way to create.
    (write) => !write.declared.path.includes("?"),
    (write) => sharedFields(writtenFields(context, write), ofItem).length,
    (write) => !write.hasVerbInPath,
    (write) => isAtOwnCollection(write, onItem),
  ]);
}

/** Whether the path of `create` ends in the key of a parent, as `/flags/{project}` does beside `/flags/{project}/{id}`. */
function isCollectionByKey(discovery: Discovery, create: OperationWithRole): boolean {
  if (!discovery.revises || create.declared.method !== "POST" || create.hasVerbInPath) return false;
  if (!findByRole(discovery.onItemOf(create), "delete")) return false;
  // One object that is read here is what the POST writes.
  return isAtList(discovery, create) || !canReadOrDelete(discovery.beside(create));
}

function takesArrayOfObjects(context: Context, create: OperationWithRole): boolean {
  const item = forOneItem(context, create).request;
  return item !== undefined && isRecord(context, item);
}

/** Whether the key is known of what `create`, which takes an array, adds. */
function canCreateOneItem(context: Context, create: OperationWithRole, onItem: OperationWithRole[]): boolean {
  const one = forOneItem(context, create);
  if (one.response && isRecord(context, one.response)) return true;
  // Nothing comes back, so the key has to be one that the user chooses.
  const key = snakeCase(String(pathParameters(onItem[0]).at(-1)?.name));
  return !create.response && !isOwnIdentifier(key) && hasProperty(writtenFields(context, one), key);
}

/** Whether `operation` takes JSON, and its schema says no more than "bytes" or "anything". */
function takesOpaqueJson({ request, declared }: OperationWithRole): boolean {
  const mediaType = chooseContent(objectOr(declared.keywords.requestBody))?.mediaType ?? "";
  if (!request || !/json/i.test(mediaType) || request.variants || request.properties?.length) return false;
  if (request.type === "string") return request.keywords?.format === "binary";
  return request.type === undefined || request.type === "object" && typeof request.additional !== "number";
}

/** What an opaque `create` must take: the schema that the item's PUT takes and its GET returns. */
function bodyOfOpaque(
  context: Context,
  create: OperationWithRole,
  onItem: OperationWithRole[],
): SchemaNode | undefined {
  const body = findByRole(onItem, "put")?.request;
  if (!takesOpaqueJson(create) || !body || !isRecord(context, body)) return undefined;
  return findRead(onItem)?.response === body ? body : undefined;
}

function whyCreate(create: OperationWithRole, onItem: OperationWithRole[], isElsewhere: boolean): Why {
  const itemPath = onItem[0].declared.path;
  if (isElsewhere) {
    const doubt = "The two paths differ. If this only starts something, remove the resource.";
    return { reason: `It returns the object that ${itemPath} has.`, doubt };
  }
  const reason = `It adds to the collection whose items are at ${itemPath}.`;
  if (takesArray(create)) return { reason: `${reason} It takes an array, and the resource is one item.` };
  if (create.role === "put") return { reason, doubt: "It is a PUT. Check that it leaves the other items as they are." };
  if (!create.request) return { reason, doubt: "It takes no body, so it may be an action." };
  return { reason };
}

/** A collection gives one resource. */
export function resourceInCollection(discovery: Discovery, create: OperationWithRole): Verdict {
  const { context, revises } = discovery;
  if (isItemRoute(create) && !isCollectionByKey(discovery, create)) return undefined;
  if (create !== chooseCreate(discovery, create)) return undefined;

  let onItem = discovery.onItemOf(create);
  if (create.role === "put" && replacesCollection(discovery, create, onItem)) return undefined;
  const isElsewhere = create.role === "create" && !canReadOrDelete(onItem);
  if (isElsewhere) onItem = itemOperationsElsewhere(discovery, create);
  if (!canReadOrDelete(onItem)) return undefined;

  // Such a POST records events or sends messages.
  if (revises && takesArray(create) && !findByRole(onItem, "delete", "patch", "put")) {
    return { reason: "it takes an array of things that nothing updates or deletes" };
  }
  const createsInArray = revises && takesArrayOfObjects(context, create);
  if (revises && takesArray(create) && !canCreateOneItem(context, create, onItem)) {
    return { reason: "it takes an array, and nothing tells the key of an item that it adds" };
  }
  if (revises && takesKeyOfParent(context, create, onItem)) {
    const cure = "remove its response in an overlay, and the item is looked for by its values";
    return { reason: `it returns the parent of the new item, whose key is not the item's; ${cure}` };
  }
  const onCollection = discovery.beside(create);
  const ofOne = createsInArray ? forOneItem(context, create) : create;
  const { update, why } = chooseItemUpdate(discovery, ofOne, onItem, onCollection);
  // `POST /things/delete` deletes one item, but `DELETE /things` would delete them all.
  const procedures = onCollection.filter((operation) => operation.hasVerbInPath && !(revises && takesArray(operation)));
  return {
    candidate: {
      create,
      read: findRead(onItem) ?? listAsRead(discovery, create),
      update,
      delete: findByRole([...onItem, ...procedures], "delete"),
      createsInArray,
      createBody: revises ? bodyOfOpaque(context, create, onItem) : undefined,
      why: { create: whyCreate(create, onItem, isElsewhere), update: why },
    },
  };
}
