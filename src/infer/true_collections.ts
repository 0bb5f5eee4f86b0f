/** Corrects the routes of operations whose words hide that they are at a collection. */
import type { Context } from "../compile/context.ts";
import { responseList } from "./envelope.ts";
import type { OperationWithRole } from "./operation.ts";
import { isItemRoute, plainRouteOf } from "./route.ts";

/** The routes, with no word taken for a verb, whose items have both a GET and a DELETE. */
function collectionRoutes(operations: OperationWithRole[]): Set<string> {
  const onItems = operations.filter((operation) => isItemRoute(operation) && !operation.hasVerbInPath);
  const routesWith = (method: string): Set<string> => {
    const matching = onItems.filter(({ declared }) => declared.method === method);
    return new Set(matching.map(({ segments }) => segments.slice(0, -1).join("/")));
  };
  return routesWith("GET").intersection(routesWith("DELETE"));
}

/**
 * `operations`, where those at a collection have the role of their method. `/UpdateGroups` beside `/UpdateGroups/{id}`
 * is a noun, and a POST on it creates although its operation id is `updateGroup`.
 */
export function withTrueCollections(context: Context, operations: OperationWithRole[]): OperationWithRole[] {
  const collections = collectionRoutes(operations);
  return operations.map((operation) => {
    const { method, path } = operation.declared;
    const plain = plainRouteOf(method, path);
    if (!collections.has(plain.segments.join("/")) || isItemRoute(plain)) return operation;
    if (operation.hasVerbInPath) return { ...operation, ...plain };
    if (method !== "POST" || operation.role === "create" || operation.role === "delete") return operation;
    // Another operation creates, so this one may well be the update that it is called.
    if (operations.some((other) => other.declared.path === path && other.role === "put")) return operation;
    const isSearch = ["read", "list"].includes(operation.role) && responseList(context, operation) !== undefined;
    return isSearch ? operation : { ...operation, role: "create" };
  });
}
