/** Chooses the update of an item among the operations that write it. */
import type { Context } from "../compile/context.ts";
import type { SchemaNode } from "../compile/graph.ts";
import { takesJsonPatch } from "../compile/habits/json_patch.ts";
import { snakeCase } from "../compile/wasm.ts";
import { isOwnIdentifier } from "../model/identifier.ts";
import type { Why } from "./candidate.ts";
import { bestOf, mentionedFields, possibleFields, sharedFields, takesArray, writtenFields } from "./coverage.ts";
import type { Discovery } from "./discovery.ts";
import { responseObject } from "./envelope.ts";
import { updateOf } from "./failures.ts";
import { picksOneItem } from "./item_keys.ts";
import { soundsLikeKeyOrName } from "./key_names.ts";
import { findRead } from "./lists.ts";
import { findByRole, type OperationWithRole, pathParameters } from "./operation.ts";
import type { Property } from "./properties.ts";

/** How many fields a description names. */
const MAX_NAMED_FIELDS = 5;

/** The operations that may update an item, in the order that is likeliest when nothing else tells. */
function possibleUpdates(onItem: OperationWithRole[], onCollection: OperationWithRole[]): OperationWithRole[] {
  return [
    ...onItem.filter(({ role }) => role === "patch"),
    ...onItem.filter(({ role }) => role === "put"),
    // Some APIs update by POST to the item. One without a body only triggers something.
    ...onItem.filter(({ role, request }) => role === "create" && request),
    // Others take a PATCH on the collection, with the key in its body.
    ...onCollection.filter(({ role }) => role === "patch"),
  ];
}

/** Whether `write`, on a collection, can say which item it means. Otherwise it changes all of them. */
function namesOneItem({ context, revises }: Discovery, write: OperationWithRole, onItem: OperationWithRole[]): boolean {
  if (revises) return write.hasVerbInPath || picksOneItem(context, write, onItem);
  const inQuery = write.parameters.filter((parameter) => parameter.in === "query").map(({ name }) => String(name));
  const inBody = writtenFields(context, write).map(({ name }) => name);
  return write.hasVerbInPath || [...inQuery.map(snakeCase), ...inBody].some(soundsLikeKeyOrName);
}

/** The fields that a user would want to change: those that `create` takes, but for the keys. */
function fieldsToUpdate(context: Context, create: OperationWithRole, onItem: OperationWithRole[]): Property[] {
  const read = findRead(onItem);
  const taken = writtenFields(context, create);
  const fields = taken.length === 0 && read ? possibleFields(context, responseObject(context, read)) : taken;
  const inPath = onItem.flatMap(pathParameters).map(({ name }) => snakeCase(String(name)));
  return fields.filter(({ name }) => !isOwnIdentifier(name) && !inPath.includes(name));
}

function parameterNames({ parameters }: OperationWithRole): string {
  return parameters.map(({ name }) => String(name)).sort().join();
}

/** Whether two schemas surely give one type. A scalar's is written out in each place, and so is a node of its own. */
function givesSameType(a: SchemaNode, b: SchemaNode): boolean {
  const isScalar = a.type !== undefined && a.type !== "object" && a.type !== "array";
  return a === b || isScalar && a.type === b.type;
}

/** Whether `other` can take the place of `first` and leave every attribute as it is, but for fewer replacements. */
function keepsSchema(
  context: Context,
  create: OperationWithRole,
  first: OperationWithRole,
  other: OperationWithRole,
): boolean {
  if (takesArray(first) || parameterNames(first) !== parameterNames(other)) return false;
  const known = mentionedFields(context, create);
  const taken = writtenFields(context, create);
  const isAmong = (fields: Property[]) => ({ name, node }: Property): boolean =>
    fields.some((field) => field.name === name && givesSameType(field.node, node));
  return [first, other].every((update) =>
    writtenFields(context, update).every(isAmong(taken)) && mentionedFields(context, update).every(isAmong(known))
  );
}

/** Whether `write` takes a JSON Patch of the object whose fields `create` declares. */
function isJsonPatchOf(context: Context, create: OperationWithRole, write: OperationWithRole): boolean {
  return takesJsonPatch(context, write.declared) && writtenFields(context, create).length > 0;
}

/** Those of the `wanted` fields that `write` can change. */
function coverageOf(
  context: Context,
  create: OperationWithRole,
  write: OperationWithRole,
  wanted: Property[],
): Property[] {
  return isJsonPatchOf(context, create, write) ? wanted : sharedFields(wanted, writtenFields(context, write));
}

function whyUpdate(
  context: Context,
  { create, update }: Record<"create" | "update", OperationWithRole>,
  wanted: Property[],
  others: OperationWithRole[],
): Why {
  const coverage = (write: OperationWithRole): Property[] => coverageOf(context, create, write, wanted);
  const covered = coverage(update);
  if (wanted.length === 0) return { reason: "It writes to the object that the create made." };
  const rivals = others.map((other) => `, and ${other.label} takes ${coverage(other).length}`).join("");
  const reason = `It takes ${covered.length} of the create's ${wanted.length} fields${rivals}.`;
  if (covered.length * 2 >= wanted.length) return { reason };
  const left = wanted.filter((field) => !covered.includes(field)).map(({ wire }) => wire);
  const named = left.slice(0, MAX_NAMED_FIELDS).join(", ") + (left.length > MAX_NAMED_FIELDS ? " or another" : "");
  return { reason, doubt: `A change of ${named} may replace the object. Look for another operation that writes them.` };
}

/** The update of what `create` makes: the operation that takes most of its fields. Among equals, a PATCH. */
export function chooseItemUpdate(
  discovery: Discovery,
  create: OperationWithRole,
  onItem: OperationWithRole[],
  onCollection: OperationWithRole[],
): { update?: OperationWithRole; why?: Why } {
  const { context, failures, revises } = discovery;
  const wanted = fieldsToUpdate(context, create, onItem);
  const ofOneItem = onCollection.filter((write) => namesOneItem(discovery, write, onItem));
  const isPatch = (write: OperationWithRole): boolean => revises && isJsonPatchOf(context, create, write);
  const usable = possibleUpdates(onItem, ofOneItem)
    .filter((write) => (!takesArray(write) || isPatch(write)) && !failures.has(write, updateOf(create)));
  // A JSON Patch can reach any field, but does not say which the server accepts. So it loses among equals.
  let update = bestOf(usable, [
    (write) => coverageOf(context, create, write, wanted).length,
    (write) => !isPatch(write),
  ]);
  if (!revises) {
    const [first] = possibleUpdates(onItem, onCollection);
    if (!update || !keepsSchema(context, create, first, update)) update = first;
  }
  if (!update) return {};
  return { update, why: whyUpdate(context, { create, update }, wanted, usable.filter((other) => other !== update)) };
}

/** The update of an object that `create` writes at its own route, among the `operations` there. */
export function chooseUpdateInPlace(
  { context, failures, revises }: Discovery,
  create: OperationWithRole,
  operations: OperationWithRole[],
): OperationWithRole | undefined {
  // A PUT or a PATCH can be repeated, but without a body it has nothing to change.
  if (create.role !== "create") return create.request ? create : undefined;
  // To repeat a POST would make a second object. An array would write others than ours.
  const isUsable = (write: OperationWithRole): boolean =>
    !failures.has(write, updateOf(create)) &&
    (takesArray(create) || !takesArray(write) || isJsonPatchOf(context, create, write));
  return findByRole(revises ? operations.filter(isUsable) : operations, "patch", "put");
}
