/** Creates that answer with the parent of the new item, as `POST /carts/{cart}/items` may with the whole cart. */
import pluralize from "pluralize";
import type { Context } from "../compile/context.ts";
import type { SchemaNode } from "../compile/graph.ts";
import { snakeCase } from "../compile/wasm.ts";
import { possibleFields, sharedFields, writtenFields } from "./coverage.ts";
import { responseFields, responseObject } from "./envelope.ts";
import { keyPaths } from "./key_holder.ts";
import { sourceOfOwnKey } from "./key_source.ts";
import { findRead } from "./lists.ts";
import { type OperationWithRole, pathParameters } from "./operation.ts";
import { itemsOf } from "./properties.ts";
import { nounOf, PARAMETER } from "./route.ts";

/** Whether the response of `create` holds the collection, whose items are more like what it takes than its top is. */
function returnsParent(context: Context, create: OperationWithRole, onItem: OperationWithRole[]): boolean {
  const returned = responseObject(context, create);
  if (!returned || !create.segments.includes(PARAMETER)) return false;
  const read = findRead(onItem);
  if (read && responseObject(context, read) === returned) return false;

  const collection = responseFields(context, create).find(({ name }) => pluralize.singular(name) === nounOf(create));
  const items = collection && itemsOf(context, collection.node);
  const taken = writtenFields(context, create);
  const likeness = (object: SchemaNode): number => sharedFields(taken, possibleFields(context, object)).length;
  return items !== undefined && likeness(items) > likeness(returned);
}

/** Whether the key of the item would be filled from a field of its parent, and so address another item. */
export function takesKeyOfParent(context: Context, create: OperationWithRole, onItem: OperationWithRole[]): boolean {
  if (!returnsParent(context, create, onItem)) return false;
  const key = snakeCase(String(pathParameters(onItem[0]).at(-1)?.name));
  const chosen = keyPaths(context, writtenFields(context, create));
  const paths = [...chosen, ...keyPaths(context, responseFields(context, create))];
  const source = sourceOfOwnKey(key, { noun: nounOf(create), paths, isRevised: true });
  return source !== undefined && !chosen.includes(source);
}
