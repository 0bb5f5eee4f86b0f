/** Ties the keys that an entity's steps send, as parameters or in bodies, to its attributes. */
import type { JsonObject } from "../base/json.ts";
import { type Context, holderOf } from "../compile/context.ts";
import { snakeCase } from "../compile/wasm.ts";
import { endsInId, ID } from "../model/identifier.ts";
import type { Guess } from "./annotator.ts";
import { type Candidate, firstOperation, operationsIn } from "./candidate.ts";
import { responseFields } from "./envelope.ts";
import { namesOwnKey } from "./item_keys.ts";
import { allFields, keyHolderOf } from "./key_holder.ts";
import { GENERIC_KEY_NAMES } from "./key_names.ts";
import { guessOtherKey, guessOwnKey, type KeyHolder } from "./key_source.ts";
import { type OperationWithRole, pathParameters } from "./operation.ts";
import { type KeyUse, ownKeyTies, renameTies, tiesTo } from "./own_key.ts";
import { canBeKey, propertiesOf } from "./properties.ts";
import { isItemRoute, nounOf, PARAMETER } from "./route.ts";

/** A parameter of one operation, with one annotation that it needs. */
export interface ParameterTie {
  operation: OperationWithRole;
  parameter: JsonObject;
  guess: Guess;
}

/** When a parent's key with a generic name is renamed, so that `id` in `/teams/{id}/users` becomes `team_id`. */
export type ParentKeyRenaming = "always" | "on-clash";

/** A property of a request that holds the object's key, and the attribute that it is filled from. */
export interface BodyKey {
  operation: OperationWithRole;
  wire: string;
  guess: Guess;
}

/** What the first step of an entity gives the later ones. */
interface Supply {
  /** The attribute of each of its path parameters, by the route that leads up to that parameter. */
  byRoute: Map<string, string>;
  /** The attributes of all its parameters. */
  attributes: string[];
  object: KeyHolder;
}

/** The name that the document's own annotation gives `parameter`. */
function statedName(context: Context, parameter: JsonObject): string | undefined {
  const name = context.get(holderOf(parameter), "name-override");
  return typeof name === "string" ? name : undefined;
}

function attributeName(context: Context, parameter: JsonObject): string {
  return snakeCase(statedName(context, parameter) ?? String(parameter.name));
}

/** The segments before each path parameter. They say what it means, whatever each operation calls it. */
function routesBeforeParameters({ segments }: OperationWithRole): string[][] {
  const positions = [...segments.keys()].filter((index) => segments[index] === PARAMETER);
  return positions.map((position) => segments.slice(0, position));
}

/** Another name for a parameter, and why, as a clause. */
interface Renaming {
  attribute: string;
  reason: string;
}

function renamed({ name }: JsonObject, { attribute, reason }: Renaming): Guess {
  const description = `The parameter ${name} is the attribute ${attribute}: ${reason}.`;
  return { name: "name-override", value: attribute, description };
}

/**
 * Another name for a path parameter of the first step, where its own would be taken for a field of the object.
 * `segments` are those before it.
 */
function distinctName(
  context: Context,
  candidate: Candidate,
  parameter: JsonObject,
  segments: string[],
  renaming: ParentKeyRenaming,
): Renaming | undefined {
  if (statedName(context, parameter)) return undefined;
  const first = firstOperation(candidate);
  const name = attributeName(context, parameter);
  const readFields = candidate.read ? responseFields(context, candidate.read) : [];
  const clash = [...allFields(context, first), ...readFields].find((field) => field.name === name);

  // The `id` of `/teams/{id}/users` is the team's, and must not become the user's.
  const isParentKey = segments.length < first.segments.length - 1;
  if (isParentKey && GENERIC_KEY_NAMES.includes(name)) {
    const parent = nounOf({ segments }) || "parent";
    const reason = `it is the key of the ${parent} above the object`;
    if (clash || renaming === "always") return { attribute: `${parent}_${name}`, reason };
  }
  // One attribute cannot be both the text in `/owners/{owner}` and an `owner` object in the body.
  if (clash && !canBeKey(clash.node)) return { attribute: `${name}_key`, reason: `the field ${name} is no key` };
  return undefined;
}

/** Whether `parameter` is all that keeps a write to a collection, such as `DELETE /things?thingId=`, from every item. */
function picksItem(
  context: Context,
  candidate: Candidate,
  operation: OperationWithRole,
  parameter: JsonObject,
): boolean {
  if (!context.compatibility.revisesInferredEntities || parameter.in !== "query") return false;
  if (operation === candidate.read || isItemRoute(operation)) return false;
  return namesOwnKey(attributeName(context, parameter), nounOf(operation));
}

/** Whether `parameter` must have a value, and the document does not say yet where that comes from. */
function needsSource(
  context: Context,
  candidate: Candidate,
  operation: OperationWithRole,
  parameter: JsonObject,
): boolean {
  if (statedName(context, parameter) || context.get(holderOf(parameter), "match")) return false;
  if (parameter.in === "query") {
    return Boolean(parameter.required) || picksItem(context, candidate, operation, parameter);
  }
  return parameter.in === "path";
}

/** Whether `parameter` addresses the object itself: it is the last of the path, or an id in the query. */
function isOwnKey(operation: OperationWithRole, parameter: JsonObject, name: string): boolean {
  if (parameter.in === "path") return parameter === pathParameters(operation).at(-1);
  return endsInId(name);
}

/** What a parameter of a step after the first needs. Nothing, when its name is that of its attribute already. */
function laterTies(
  context: Context,
  candidate: Candidate,
  supply: Supply,
  operation: OperationWithRole,
  parameter: JsonObject,
): Guess[] {
  const name = attributeName(context, parameter);
  // `/teams/{team_id}/users/{id}` starts as `/teams/{team}/users` does, so `team_id` is `team`.
  const index = pathParameters(operation).indexOf(parameter);
  // A parameter outside the path is looked up under the route `/{}`, which few first steps start with.
  const route = routesBeforeParameters(operation)[index] ?? [PARAMETER];
  const attribute = supply.byRoute.get(route.join("/"));
  if (attribute === name) return [];
  const reason = `${firstOperation(candidate).label} has that at the same place in its path`;
  if (attribute) return [renamed(parameter, { attribute, reason })];
  if (supply.attributes.includes(name)) return [];

  const use: KeyUse = { context, candidate, object: supply.object, operation, wire: String(parameter.name), name };
  if (isOwnKey(operation, parameter, name) || picksItem(context, candidate, operation, parameter)) {
    const addressing = pathParameters(candidate.read ?? candidate.delete ?? operation).at(-1) ?? parameter;
    return ownKeyTies(use, attributeName(context, addressing));
  }
  const source = guessOtherKey(name, supply.object);
  if (!source) return [];
  return renameTies(use, source) ?? tiesTo(use, source);
}

function laterOperations(candidate: Candidate): OperationWithRole[] {
  return operationsIn(candidate).filter((operation) => operation !== firstOperation(candidate));
}

/** What the parameters of `candidate` need. One with no source gets nothing, and is left for the compiler to report. */
export function parameterTies(context: Context, candidate: Candidate, renaming: ParentKeyRenaming): ParameterTie[] {
  const first = firstOperation(candidate);
  const ties: ParameterTie[] = [];

  const byRoute = new Map<string, string>();
  const routes = routesBeforeParameters(first);
  for (const [index, parameter] of pathParameters(first).entries()) {
    const route = routes[index] ?? [];
    const rename = distinctName(context, candidate, parameter, route, renaming);
    if (rename) ties.push({ operation: first, parameter, guess: renamed(parameter, rename) });
    byRoute.set(route.join("/"), rename?.attribute ?? attributeName(context, parameter));
  }
  const outsidePath = first.parameters.filter((parameter) => parameter.in !== "path");
  const attributes = [...byRoute.values(), ...outsidePath.map((parameter) => attributeName(context, parameter))];
  const supply: Supply = { byRoute, attributes, object: keyHolderOf(context, candidate) };

  for (const operation of laterOperations(candidate)) {
    for (const parameter of operation.parameters) {
      if (!needsSource(context, candidate, operation, parameter)) continue;
      const guesses = laterTies(context, candidate, supply, operation, parameter);
      ties.push(...guesses.map((guess) => ({ operation, parameter, guess })));
    }
  }
  return ties;
}

/** The properties of later requests that name the object otherwise than its attribute does, as `{"thing_id": …}` may. */
export function bodyKeys(context: Context, candidate: Candidate): BodyKey[] {
  if (!candidate.create) return [];
  const object = keyHolderOf(context, candidate);
  const ownKeyNames = [ID, object.noun, `${object.noun}_${ID}`];
  const keys: BodyKey[] = [];
  for (const operation of laterOperations(candidate)) {
    for (const { name, wire, node } of propertiesOf(context, operation.request)) {
      if (!ownKeyNames.includes(name) || !canBeKey(node)) continue;
      const source = guessOwnKey(name, object);
      if (!source || source.path === name) continue;
      const description = `The property ${wire} is filled from ${source.path}: ${source.reason}.`;
      const doubt = source.isLoose ? `Check that it means the object's ${source.path}.` : undefined;
      keys.push({ operation, wire, guess: { name: "match", value: source.path, description, doubt } });
    }
  }
  return keys;
}
