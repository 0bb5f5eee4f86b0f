/** Whether an operation at the route of a whole collection can say which item it means. */
import type { Context } from "../compile/context.ts";
import { snakeCase } from "../compile/wasm.ts";
import { IDENTIFIER_NAMES, namesAnObject } from "../model/identifier.ts";
import { writtenFields } from "./coverage.ts";
import { responseList } from "./envelope.ts";
import { GENERIC_KEY_NAMES } from "./key_names.ts";
import { type OperationWithRole, pathParameters } from "./operation.ts";
import { isItemRoute, nounOf } from "./route.ts";

/** The attributes that the query and the body of `operation` take. */
function inputNames(context: Context, operation: OperationWithRole): string[] {
  const inQuery = operation.parameters.filter((parameter) => parameter.in === "query");
  const inBody = writtenFields(context, operation);
  return [...inQuery.map(({ name }) => snakeCase(String(name))), ...inBody.map(({ name }) => name)];
}

/** What `operation`, a read or a delete, finds one item by. */
function keysTakenBy(context: Context, operation: OperationWithRole): string[] {
  if (isItemRoute(operation)) return pathParameters(operation).slice(-1).map(({ name }) => snakeCase(String(name)));
  // The parameters of a list are filters.
  if (operation.role !== "delete" && responseList(context, operation)) return [];
  return inputNames(context, operation).filter(namesAnObject);
}

/** Whether `name` is that of a key of a `noun` itself: `id`, `thing_id` or `thing_name`, but not `owner_id`. */
export function namesOwnKey(name: string, noun: string): boolean {
  return name === noun || GENERIC_KEY_NAMES.some((key) => name === key || name === `${noun}_${key}`);
}

/**
 * Whether `write` takes an identifier of the item, or the key that one of `finders` takes. Any other `name` or
 * `owner_id` is a value that it gives to every item.
 */
export function picksOneItem(context: Context, write: OperationWithRole, finders: OperationWithRole[]): boolean {
  const noun = nounOf(write);
  const withoutNoun = (name: string): string => name.startsWith(`${noun}_`) ? name.slice(noun.length + 1) : name;
  const keys = [...IDENTIFIER_NAMES, noun, ...finders.flatMap((finder) => keysTakenBy(context, finder))];
  return inputNames(context, write).some((name) => keys.map(withoutNoun).includes(withoutNoun(name)));
}
