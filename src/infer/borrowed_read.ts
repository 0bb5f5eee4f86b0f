/** Finds a read for a resource that has no GET at its own path: a query that names it, or the list that it is in. */
import type { JsonObject } from "../base/json.ts";
import { type Context, holderOf } from "../compile/context.ts";
import { snakeCase } from "../compile/wasm.ts";
import { endsInId, ID } from "../model/identifier.ts";
import type { BorrowedRead, UnnamedCandidate } from "./candidate.ts";
import { mentionedFields, possibleFields, sharedFields, writtenFields } from "./coverage.ts";
import type { Discovery } from "./discovery.ts";
import { responseList, responseObject } from "./envelope.ts";
import { GENERIC_KEY_NAMES } from "./key_names.ts";
import { guessOwnKey } from "./key_source.ts";
import { type OperationWithRole, pathParameters } from "./operation.ts";
import { paginationOf } from "./paging.ts";
import { canBeKey, hasProperty, propertiesOf, type Property } from "./properties.ts";
import { isItemRoute, nounOf } from "./route.ts";

/** Last segments under a collection that stand for "one of them", as in `/things/info?thingId=`. */
const LOOKUP_SEGMENTS = ["info", "detail", "show", "describe", "view", "lookup", "find", "item"];

function getsAt(discovery: Discovery, segments: string[], create: OperationWithRole): OperationWithRole[] {
  return discovery.at(segments, create).filter(({ declared, response }) => declared.method === "GET" && response);
}

function attributeOf(parameter: JsonObject): string {
  return snakeCase(String(parameter.name));
}

function queryParameters({ parameters }: OperationWithRole): JsonObject[] {
  return parameters.filter((parameter) => parameter.in === "query");
}

/** The GET that returns one object of the collection, by a key in its query. */
export function readByQuery(discovery: Discovery, create: OperationWithRole): BorrowedRead | undefined {
  const { context } = discovery;
  const noun = nounOf(create);
  const keyNames = GENERIC_KEY_NAMES.flatMap((name) => [`${noun}_${name}`, name]);
  const routes = [create.segments, ...LOOKUP_SEGMENTS.map((last) => [...create.segments, last])];
  for (const original of routes.flatMap((route) => getsAt(discovery, route, create))) {
    if (responseList(context, original)) continue;
    if (sharedFields(mentionedFields(context, original), mentionedFields(context, create)).length === 0) continue;
    const offered = queryParameters(original);
    const keys = keyNames.flatMap((name) => offered.filter((parameter) => attributeOf(parameter) === name));
    const key = keys.find(({ required }) => required) ?? keys[0];
    if (key) return { original, queryKey: String(key.name) };
  }
  return undefined;
}

/** A scalar of a list's items, or of an object in them. `name` has a dot in the second case: `user.id`. */
interface KeyField {
  name: string;
  wires: string[];
  /** Only the kind of the field speaks for it, and not its name. */
  isLoose?: boolean;
}

/** The one of `fields`, those of a list's items, that holds what the parameter `key` takes. */
function fieldForKey(context: Context, key: string, noun: string, fields: Property[]): KeyField | undefined {
  const scalars = fields.flatMap(({ name, wire, node }): KeyField[] => {
    if (canBeKey(node)) return [{ name, wires: [wire] }];
    const inner = propertiesOf(context, node).filter((property) => canBeKey(property.node));
    return inner.map((property) => ({ name: `${name}.${property.name}`, wires: [wire, property.wire] }));
  });
  const source = guessOwnKey(key, { noun, paths: scalars.map(({ name }) => name) });
  const field = scalars.find(({ name }) => name === source?.path);
  return field && { ...field, isLoose: source?.isLoose };
}

function linkOf(context: Context, key: JsonObject, { wires, isLoose }: KeyField): BorrowedRead["link"] {
  const { type = "string" } = context.schema(key.schema, holderOf(key).at);
  return { wires, attribute: attributeOf(key), type, isLoose };
}

/** The list as the read of a link, as `GET /users/{user}/teams` is of `PUT /users/{user}/teams/{team}`. */
function readOfLink(discovery: Discovery, create: OperationWithRole): BorrowedRead | undefined {
  const { context } = discovery;
  const key = pathParameters(create).at(-1);
  if (!key) return undefined;
  const name = attributeOf(key);
  for (const original of getsAt(discovery, create.segments.slice(0, -1), create)) {
    const fields = possibleFields(context, responseList(context, original)?.items);
    const field = fieldForKey(context, name, nounOf(create), fields);
    if (!field) continue;
    // A wrong guess would fail a create that has always worked.
    const isCertain = field.name.replace(".", "_") === name || field.name === ID && name === `${nounOf(create)}_${ID}`;
    if (isCertain || discovery.revises) return { original, link: linkOf(context, key, field) };
  }
  return undefined;
}

/** The list beside a create as the read of the item that it adds. */
function readOfItem(discovery: Discovery, candidate: UnnamedCandidate): BorrowedRead | undefined {
  const { context } = discovery;
  const create = candidate.create!;
  const onItem = [candidate.delete, candidate.update].find((step) => step && isItemRoute(step));
  const key = onItem && pathParameters(onItem).at(-1);
  const name = key ? attributeOf(key) : ID;
  for (const original of getsAt(discovery, create.segments, create)) {
    const items = responseList(context, original)?.items;
    // Items of another schema than the create's response could change the type of an attribute.
    if (!items || !discovery.revises && items !== responseObject(context, create)) continue;
    const fields = possibleFields(context, items);
    const field = fieldForKey(context, name, nounOf(create), fields);
    if (!field) continue;
    // `POST /teams/{team}/users` takes the `user_id` of a user that exists, and the list has that as its `id`.
    const linksItem = endsInId(name) && field.name !== name && hasProperty(writtenFields(context, create), name);
    if (key && linksItem && discovery.revises) return { original, link: linkOf(context, key, field) };
    if (sharedFields(fields, mentionedFields(context, create)).length > 0) return { original };
  }
  return undefined;
}

/** A copy of `read` that requires its key. The document leaves that optional, so nothing would fill it. */
function readWithRequiredKey(
  discovery: Discovery,
  create: OperationWithRole,
  read: OperationWithRole,
): BorrowedRead | undefined {
  if (!discovery.revises || create.role !== "create" || isItemRoute(create)) return undefined;
  if (queryParameters(read).some(({ required }) => required)) return undefined;
  const byQuery = readByQuery(discovery, create);
  return byQuery?.original === read ? byQuery : undefined;
}

/** The read that `candidate` should borrow, if it is a resource without a good one of its own. */
export function findBorrowedRead(discovery: Discovery, candidate: UnnamedCandidate): BorrowedRead | undefined {
  const { create, read } = candidate;
  if (!create || discovery.failures.has(create, "borrowed read")) return undefined;
  // What nothing deletes may be the only one of its kind, whose query is a filter.
  if (read) return candidate.delete && readWithRequiredKey(discovery, create, read);
  const isLink = isItemRoute(create) && candidate.rule === "in place";
  const byQuery = discovery.revises && !isLink ? readByQuery(discovery, create) : undefined;
  if (byQuery) return byQuery;
  const fromList = isLink ? readOfLink(discovery, create) : readOfItem(discovery, candidate);
  if (!fromList) return undefined;
  // A parameter that the list requires would be a new attribute that has to be set.
  const needsMore = fromList.original.parameters.some((parameter) => parameter.in !== "path" && parameter.required);
  if (needsMore && !discovery.revises) return undefined;
  return { ...fromList, pagination: paginationOf(discovery.context, fromList.original) };
}
