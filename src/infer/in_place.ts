/**
 * The rule for a write that makes the object at its own route: an upsert (`PUT /flags/{key}`), a singleton
 * (`PATCH /settings`), a link (`PUT /teams/{team}/users/{user}`) or a remote procedure (`POST /things/create`).
 */
import pluralize from "pluralize";
import type { JsonObject } from "../base/json.ts";
import type { SchemaNode } from "../compile/graph.ts";
import { snakeCase } from "../compile/wasm.ts";
import { ID, namesAnObject } from "../model/identifier.ts";
import { readByQuery } from "./borrowed_read.ts";
import type { Why } from "./candidate.ts";
import { chooseUpdateInPlace } from "./choose_update.ts";
import { possibleFields, sharedFields, takesArray, writtenFields } from "./coverage.ts";
import type { Discovery, Verdict } from "./discovery.ts";
import { requestFields, responseFields, responseList } from "./envelope.ts";
import { picksOneItem } from "./item_keys.ts";
import { findRead, isAtList, listAsRead, postsOneItem } from "./lists.ts";
import { failedCreateOf, resourceReading, whyNoResource } from "./non_resources.ts";
import { findByRole, type OperationWithRole } from "./operation.ts";
import { hasProperty, isRecord, itemsOf, propertiesOf, variantsOf } from "./properties.ts";
import { isItemRoute } from "./route.ts";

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

/** The writes at the route of `origin` that may still create. One of an array gives way to a POST of one object. */
function possibleCreates(discovery: Discovery, origin: OperationWithRole): OperationWithRole[] {
  const all = discovery.beside(origin);
  if (!discovery.revises) return all;
  const operations = all.filter((operation) => !discovery.failures.has(operation, "in place"));
  const postsOne = operations.some((one) => one.role === "create" && one.request && !takesArray(one));
  return postsOne ? operations.filter((operation) => !takesArray(operation)) : operations;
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

/** Whether the body of `operation` is just an array: bare, or as the one field of an object. */
function takesElements({ context }: Discovery, operation: OperationWithRole | undefined): boolean {
  const isArray = ({ type }: SchemaNode): boolean => type === "array";
  const wrapsArray = (body: SchemaNode): boolean => {
    const fields = propertiesOf(context, body);
    return fields.length === 1 && isArray(fields[0].node);
  };
  const bodies = operation?.request ? [operation.request, ...variantsOf(context, operation.request)] : [];
  return bodies.some((body) => isArray(body) || wrapsArray(body));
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

/** Whether `create` takes what one item of `read` has, and not the list under its name. */
function takesFieldsOfItem({ context }: Discovery, create: OperationWithRole, read?: OperationWithRole): boolean {
  const list = read && responseList(context, read);
  const taken = writtenFields(context, create);
  if (!list || taken.some(({ wire }) => wire === list.path[0])) return false;
  return sharedFields(taken, possibleFields(context, list.items)).length > 0;
}

/** Whether `create` adds one item to the list at its route, so that the read there is not of that item alone. */
function addsToList(discovery: Discovery, create: OperationWithRole, read?: OperationWithRole): boolean {
  if (create.role !== "create" || isItemRoute(create)) return false;
  if (discovery.revises && takesFieldsOfItem(discovery, create, read)) return true;
  // A request that holds a list is taken to write the whole of it.
  if (requestFields(discovery.context, create).some(({ node }) => node.type === "array")) return false;
  return isAtList(discovery, create);
}

/** Whether another resource has the read and the delete. The first release overlooked one that lacks either. */
function isTakenAlready(discovery: Discovery, { read, remove }: Others): boolean {
  const steps = [read, remove];
  const isUsed = (step?: OperationWithRole): boolean => discovery.isUsed(step);
  return discovery.revises ? steps.some(isUsed) : steps.every(isUsed);
}

/** The operations at the route of `create` that can write what it made and leave all else there as it is. */
function writesOfOurs(
  discovery: Discovery,
  create: OperationWithRole,
  others: Others,
  isOneItem: boolean,
): OperationWithRole[] {
  const { context, revises } = discovery;
  const operations = discovery.beside(create);
  if (!revises) return operations;
  // The create and the delete change the elements that are ours. A PUT would replace those of others too.
  if (takesElements(discovery, create) && takesElements(discovery, others.remove)) return [];
  if (!isOneItem) return operations;
  const finders = [others.read, others.remove].filter((finder) => finder !== undefined);
  return operations.filter((write) => write.hasVerbInPath || picksOneItem(context, write, finders));
}

/** Whether the objects that `create` makes are told apart by a query, as in `GET /things?thingId=`. */
function isReadByQuery(discovery: Discovery, create: OperationWithRole, { remove }: Others): boolean {
  if (!discovery.revises || create.role !== "create" || isItemRoute(create)) return false;
  // What nothing deletes may be the only one of its kind, whose query is a filter.
  return remove !== undefined && readByQuery(discovery, create) !== undefined;
}

/** Whether `create`, which nothing reads, still shows that it adds one of many: `POST /hooks` returns an id. */
function issuesOneOfMany({ context, revises }: Discovery, create: OperationWithRole, { read }: Others): boolean {
  if (!revises || read || create.role !== "create" || isItemRoute(create)) return false;
  const last = create.segments.at(-1) ?? "";
  return pluralize.singular(last) !== last && hasProperty(responseFields(context, create), ID);
}

/** Whether `create` posts `{"labels": […]}` to a list that `read` shows in another form, so ours are not told apart. */
function addsUnreadElements(discovery: Discovery, create: OperationWithRole, { read }: Others): boolean {
  const { context, revises } = discovery;
  const list = read && responseList(context, read);
  if (!revises || !list || create.role !== "create" || !takesElements(discovery, create)) return false;
  const [field] = propertiesOf(context, create.request);
  return field !== undefined && field.wire !== list.path[0] && itemsOf(context, field.node) !== list.items;
}

function whyCreate(discovery: Discovery, create: OperationWithRole, others: Others): Why {
  const { read, remove } = others;
  if (sharesCollection(discovery, create, others)) {
    if (create.role !== "create") {
      const doubt = "The resource owns the whole array, so it removes the elements that others have added.";
      return { reason: "It writes the array that a GET of the same path lists.", doubt };
    }
    return { reason: "It adds elements to an array that a GET of the same path lists, and a DELETE takes them from." };
  }
  if (create.hasVerbInPath) return { reason: "The verb in its path says so." };
  const sibling = (read ?? remove)!;
  const reason = `It writes what ${sibling.label} ${read ? "returns" : "deletes"}.`;
  const twin = read && isItemRoute(create) ? resourceReading(discovery, read) : undefined;
  if (twin) return { reason, doubt: `${twin.create!.label} makes such objects too, so this may only update one.` };
  const failed = failedCreateOf(discovery, create);
  if (failed) return { reason, doubt: `${failed.label} would not work, and this may only update what that makes.` };
  if (addsUnreadElements(discovery, create, others)) {
    return { reason, doubt: "That list has another form than the array that this takes, so drift may not be seen." };
  }
  if (create.role === "create" && !remove) {
    return { reason, doubt: "Nothing undoes this POST, so it may be an action." };
  }
  return { reason };
}

/** A route gives one resource. */
export function resourceInPlace(discovery: Discovery, create: OperationWithRole): Verdict {
  if (discovery.isUsed(create) || create !== likeliestCreate(possibleCreates(discovery, create))) return undefined;

  const operations = discovery.beside(create);
  const read = findRead(operations);
  const remove = findByRole(operations, "delete");
  // The item is a collection's resource already, and this is only a second way to update it.
  if (isItemRoute(create) && isTakenAlready(discovery, { read, remove })) return undefined;

  const objection = discovery.revises ? whyNoResource(discovery, create) : undefined;
  if (objection) return { reason: objection };
  if (!read && !remove) return { reason: "nothing reads or deletes what it writes" };
  // A PATCH cannot make an item. A later rule may let it take one over.
  if (create.role === "patch" && isItemRoute(create)) return undefined;
  if (!create.request && !remove) return { reason: "it takes no body, and nothing undoes it" };
  const isListItem = addsToList(discovery, create, read) && !sharesCollection(discovery, create, { read, remove });
  if (isListItem && !remove) return { reason: "it adds to a list whose items cannot be read or deleted" };

  // To destroy one item must not take the others with it.
  const isOneItem = isListItem || postsOneItem(discovery, create, read) ||
    isReadByQuery(discovery, create, { read, remove });
  const addsAmongOthers = isOneItem || issuesOneOfMany(discovery, create, { read }) ||
    addsUnreadElements(discovery, create, { read });
  const wouldDeleteOthers = remove && addsAmongOthers && emptiesList(discovery, remove, create);
  return {
    candidate: {
      create,
      read: isListItem ? listAsRead(discovery, create) : read,
      update: chooseUpdateInPlace(discovery, create, writesOfOurs(discovery, create, { read, remove }, isOneItem)),
      delete: wouldDeleteOthers ? undefined : remove,
      why: { create: whyCreate(discovery, create, { read, remove }) },
    },
  };
}
