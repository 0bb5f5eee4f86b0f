/** The questions that rules ask about the read at a route, and the list that it may return. */
import { ID } from "../model/identifier.ts";
import type { Discovery } from "./discovery.ts";
import { requestObject, responseFields, responseList, responseObject } from "./envelope.ts";
import { findByRole, type OperationWithRole } from "./operation.ts";
import { hasProperty } from "./properties.ts";
import { isItemRoute } from "./route.ts";

/** The read among `operations`. One that returns no JSON cannot refresh anything. */
export function findRead(operations: OperationWithRole[]): OperationWithRole | undefined {
  return operations.find(({ role, response }) => role === "read" && response);
}

export function canReadOrDelete(operations: OperationWithRole[]): boolean {
  return findByRole(operations, "read", "delete") !== undefined;
}

/** Whether the read at the route of `operation` returns a list. */
export function isAtList(discovery: Discovery, operation: OperationWithRole): boolean {
  const read = findRead(discovery.beside(operation));
  return read !== undefined && responseList(discovery.context, read) !== undefined;
}

/** The list beside `create` that can serve, as it is, as the read of what that makes. */
export function listAsRead(discovery: Discovery, create: OperationWithRole): OperationWithRole | undefined {
  const { context } = discovery;
  const created = responseObject(context, create);
  if (!created) return undefined;
  // Only an id tells our item from the others.
  if (!hasProperty(responseFields(context, create), ID)) return undefined;
  // The items must be what the user configures: the request has their schema, or is an `allOf` that may extend it.
  const isComposed = (create.request?.members ?? []).length > 0;
  if (created !== requestObject(context, create) && !isComposed) return undefined;
  const reads = discovery.beside(create).filter(({ role }) => role === "read" || role === "list");
  // The filters of a GET would become attributes, so the resource borrows a copy without them instead.
  const usable = discovery.revises ? reads.filter(({ declared }) => declared.method !== "GET") : reads;
  return usable.find((read) => responseList(context, read)?.items === created);
}

/** Whether `create` is a POST that takes or returns one of the items which `read` lists. */
export function postsOneItem(discovery: Discovery, create: OperationWithRole, read?: OperationWithRole): boolean {
  const { context } = discovery;
  const items = read && responseList(context, read)?.items;
  if (!items || create.role !== "create" || isItemRoute(create)) return false;
  return items === requestObject(context, create) || items === responseObject(context, create);
}
