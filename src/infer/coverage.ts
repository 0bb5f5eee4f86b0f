/** How much of an object the bodies of an operation cover. */
import type { Context } from "../compile/context.ts";
import type { SchemaNode } from "../compile/graph.ts";
import { requestObject, responseList, responseObject } from "./envelope.ts";
import type { OperationWithRole } from "./operation.ts";
import { itemsOf, propertiesOf, type Property, variantsOf } from "./properties.ts";

/** Whether the body of `operation` is an array: of many objects, or of the operations of a JSON Patch. */
export function takesArray({ request }: OperationWithRole): boolean {
  return request?.type === "array";
}

/** The properties that `object` may have: its own, and those of any variant. */
export function possibleFields(context: Context, object: SchemaNode | undefined): Property[] {
  const all = [object, ...variantsOf(context, object)].flatMap((node) => propertiesOf(context, node));
  return all.filter(({ name }, index) => all.findIndex((other) => other.name === name) === index);
}

/** The fields that `operation` writes to one object. An array writes none. */
export function writtenFields(context: Context, operation: OperationWithRole): Property[] {
  return possibleFields(context, requestObject(context, operation)).filter(({ node }) => !node.keywords?.readOnly);
}

/** The fields that `operation` takes or returns, be it for one object or for each in an array. */
export function mentionedFields(context: Context, operation: OperationWithRole): Property[] {
  const objects = [requestObject(context, operation), responseObject(context, operation)];
  return objects.flatMap((object) => possibleFields(context, object && (itemsOf(context, object) ?? object)));
}

/** Those of `fields` whose names `others` have too. */
export function sharedFields(fields: Property[], others: Property[]): Property[] {
  const names = new Set(others.map(({ name }) => name));
  return fields.filter(({ name }) => names.has(name));
}

/** `create` as it is for one object, when it takes an array of them. */
export function forOneItem(context: Context, create: OperationWithRole): OperationWithRole {
  const request = create.request && itemsOf(context, create.request);
  return { ...create, request, response: responseList(context, create)?.items ?? responseObject(context, create) };
}

/** The first of `options` that scores highest by the first of `criteria`; among equals by the second, and so on. */
export function bestOf<T>(options: T[], criteria: ((option: T) => number | boolean)[]): T | undefined {
  let best = options;
  for (const criterion of criteria) {
    const scores = best.map((option) => Number(criterion(option)));
    best = best.filter((_, index) => scores[index] === Math.max(...scores));
  }
  return best[0];
}
