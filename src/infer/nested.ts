/** The rule for objects that nest in their own kind: `POST /folders/{folder}/children` makes a `/folders/{id}`. */
import type { Context } from "../compile/context.ts";
import type { Guess } from "./annotator.ts";
import type { Candidate } from "./candidate.ts";
import { chooseItemUpdate } from "./choose_update.ts";
import type { Discovery, Verdict } from "./discovery.ts";
import { requestObject, responseFields, responseObject } from "./envelope.ts";
import { type ParameterTie, parameterTies, type ParentKeyRenaming } from "./keys.ts";
import { findRead, postsOneItem } from "./lists.ts";
import { findByRole, type OperationWithRole, pathParameters } from "./operation.ts";
import { canBeKey, hasId } from "./properties.ts";
import { isItemRoute, nounOf } from "./route.ts";

/** Whether the last segment says that it holds children. A POST to `/users/{user}/friends` links a user that exists. */
function namesChildren(create: OperationWithRole, parent: string): boolean {
  const noun = nounOf(create);
  return ["child", parent, `child_${parent}`, `sub${parent}`, `sub_${parent}`].includes(noun);
}

/** A POST under an object makes another of its kind, which is then written and deleted at the same route as it. */
export function nestedResource(discovery: Discovery, create: OperationWithRole): Verdict {
  const { context } = discovery;
  const home = { segments: create.segments.slice(0, -1) };
  if (isItemRoute(create) || !isItemRoute(home) || !namesChildren(create, nounOf(home))) return undefined;
  const earlier = discovery.candidates.find((candidate) => candidate.create === create);
  if (earlier?.delete || earlier?.update) return undefined;

  const onItem = discovery.at(home.segments, create);
  const itemRead = findRead(onItem);
  const list = findRead(discovery.beside(create));
  const object = itemRead && responseObject(context, itemRead);
  const made = responseObject(context, create) ?? requestObject(context, create);
  if (!made || !hasId(context, made)) return undefined;
  if (object ? object !== made : !postsOneItem(discovery, create, list)) return undefined;

  // The item's parameter is about to be filled from `id`. An upsert at that route takes it from the user instead.
  const isUpserted = discovery.candidates.some((other) => other.create && onItem.includes(other.create));
  const isCalledId = (operation: OperationWithRole): boolean => pathParameters(operation).at(-1)?.name === "id";
  if (isUpserted && !onItem.every(isCalledId)) return undefined;

  // A resource that an earlier rule reads from the list keeps the identity and the data source that follow from that.
  // So does the data source of an item's read that no resource uses yet.
  const canUseItemRead = itemRead && (discovery.isUsed(itemRead) || isCalledId(itemRead));
  const listRead = postsOneItem(discovery, create, list) ? list : undefined;
  const read = earlier?.read ?? (canUseItemRead ? itemRead : listRead);
  const remove = findByRole(onItem, "delete");
  if (!read || !remove && read !== itemRead) return undefined;
  const { update, why } = chooseItemUpdate(discovery, create, onItem, []);
  const kind = nounOf(home);
  const reason = `It posts one ${kind} under another, and the new one then has the same path as any ${kind}.`;
  return {
    candidate: { create, read, update, delete: remove, nested: true, why: { create: { reason }, update: why } },
  };
}

/** Makes the parent's key in the path the field in which a child tells its parent, so that an import can fill it. */
function parentKeyTies(context: Context, { create, read }: Candidate): ParameterTie[] {
  const parameter = create && pathParameters(create).at(-1);
  // A list is read under the parent, whose key is then part of the import id.
  if (!parameter || !read || !isItemRoute(read) || !context.compatibility.revisesInferredEntities) return [];
  const names = ["parent_id", `parent_${nounOf(read)}_id`];
  const field = responseFields(context, read).find(({ name, node }) => names.includes(name) && canBeKey(node));
  if (!field) return [];
  const guesses: Guess[] = [
    {
      name: "name-override",
      value: field.name,
      description: `The parameter ${parameter.name} is the parent, which a read returns as ${field.wire}.`,
    },
    { name: "param-force-new", value: true, description: "Only the create is known to choose the parent." },
  ];
  return guesses.map((guess) => ({ operation: create, parameter, guess }));
}

/**
 * What the parameters of a nested `candidate` need. `/folders/{id}` starts as `/folders/{folder}/children` does, but
 * its key is that of the child, so those operations are tied as if the child had been posted to `/folders`.
 */
export function nestedTies(context: Context, candidate: Candidate, renaming: ParentKeyRenaming): ParameterTie[] {
  const create = candidate.create!;
  const parentKey = pathParameters(create).at(-1);
  const atTop: OperationWithRole = {
    ...create,
    segments: create.segments.slice(0, -2),
    parameters: create.parameters.filter((parameter) => parameter !== parentKey),
  };
  const underParent = parameterTies(context, candidate, renaming);
  const atOwnRoute = parameterTies(context, { ...candidate, create: atTop }, renaming);
  return [
    // The first annotation of a parameter stays.
    ...parentKeyTies(context, candidate),
    ...underParent.filter(({ operation }) => !isItemRoute(operation)),
    ...atOwnRoute.filter(({ operation }) => isItemRoute(operation)),
  ];
}
