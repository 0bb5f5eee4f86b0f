/** Ties the keys that an entity's steps send, as parameters or in bodies, to its attributes. */
import type { JsonObject } from "../base/json.ts";
import type { Annotation } from "../compile/annotation_schemas.ts";
import { type Context, holderOf } from "../compile/context.ts";
import { snakeCase } from "../compile/wasm.ts";
import { endsInId, ID } from "../model/identifier.ts";
import { type Candidate, firstOperation, operationsIn } from "./candidate.ts";
import { requestFields, responseFields } from "./envelope.ts";
import { GENERIC_KEY_NAMES } from "./key_names.ts";
import { type KeyHolder, sourceOfOtherKey, sourceOfOwnKey } from "./key_source.ts";
import { type OperationWithRole, pathParameters } from "./operation.ts";
import { canBeKey, hasProperty, propertiesOf, type Property } from "./properties.ts";
import { nounOf, PARAMETER } from "./route.ts";

/** What a parameter needs: another name for its attribute, or an attribute to be filled from. */
type Tie = { rename: string } | { match: Annotation<"match"> };

/** A parameter of one operation, with what it needs. */
export type ParameterTie = Tie & { operation: OperationWithRole; parameter: JsonObject };

/** When a parent's key with a generic name is renamed, so that `id` in `/teams/{id}/users` becomes `team_id`. */
export type ParentKeyRenaming = "always" | "on-clash";

/** A property of a request that holds the object's key, and the attribute that it is filled from. */
export interface BodyKey {
  operation: OperationWithRole;
  wire: string;
  match: string;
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

function allFields(context: Context, operation: OperationWithRole): Property[] {
  return [...responseFields(context, operation), ...requestFields(context, operation)];
}

/** The object that `first` takes and returns. Keys are looked for among its fields, and one level below them. */
function keyHolderOf(context: Context, first: OperationWithRole): KeyHolder {
  const paths = allFields(context, first).flatMap(({ name, node }) => {
    if (canBeKey(node)) return [name];
    const inner = propertiesOf(context, node).filter((property) => canBeKey(property.node));
    return inner.map((property) => `${name}.${property.name}`);
  });
  // Where the older guess is wrong, a create finds that out. Another guess would change what a data source takes.
  if (!context.compatibility.prefersIssuedIds) return { noun: nounOf(first), paths };
  const chosen = requestFields(context, first).filter(({ node }) => !node.keywords?.readOnly && !node.keywords?.format);
  const numeric = allFields(context, first).filter(({ node }) => node.type === "integer" || node.type === "number");
  const names = (fields: Property[]): string[] => fields.map(({ name }) => name);
  return { noun: nounOf(first), paths, chosen: names(chosen), numeric: names(numeric) };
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
): string | undefined {
  if (statedName(context, parameter)) return undefined;
  const first = firstOperation(candidate);
  const name = attributeName(context, parameter);
  const readFields = candidate.read ? responseFields(context, candidate.read) : [];
  const clash = [...allFields(context, first), ...readFields].find((field) => field.name === name);

  // The `id` of `/teams/{id}/users` is the team's, and must not become the user's.
  const isParentKey = segments.length < first.segments.length - 1;
  if (isParentKey && GENERIC_KEY_NAMES.includes(name)) {
    const parent = nounOf({ segments }) || "parent";
    if (clash || renaming === "always") return `${parent}_${name}`;
  }
  // One attribute cannot be both the text in `/owners/{owner}` and an `owner` object in the body.
  if (clash && !canBeKey(clash.node)) return `${name}_key`;
  return undefined;
}

/** Whether `parameter` must have a value, and the document does not say yet where that comes from. */
function needsSource(context: Context, parameter: JsonObject): boolean {
  if (statedName(context, parameter) || context.get(holderOf(parameter), "match")) return false;
  if (parameter.in === "query") return Boolean(parameter.required);
  return parameter.in === "path";
}

/** Whether `parameter` addresses the object itself: it is the last of the path, or an id in the query. */
function isOwnKey(operation: OperationWithRole, parameter: JsonObject, name: string): boolean {
  if (parameter.in === "path") return parameter === pathParameters(operation).at(-1);
  return endsInId(name);
}

/** Whether `operation` is an update that can change `source`, a key that the user chose at first. */
function changesKey(context: Context, candidate: Candidate, operation: OperationWithRole, source: string): boolean {
  if (operation !== candidate.update || source === ID) return false;
  return [firstOperation(candidate), operation].every((step) => hasProperty(requestFields(context, step), source));
}

/** Whether `operation` is a read that does not return `source`, a field at the top of the object. */
function readOmits(context: Context, candidate: Candidate, operation: OperationWithRole, source: string): boolean {
  if (operation !== candidate.read || source.includes(".")) return false;
  return !hasProperty(responseFields(context, operation), source);
}

/** What a parameter of a step after the first needs. Nothing, when its name is that of its attribute already. */
function laterTie(
  context: Context,
  candidate: Candidate,
  supply: Supply,
  operation: OperationWithRole,
  parameter: JsonObject,
): Tie | undefined {
  const name = attributeName(context, parameter);
  // `/teams/{team_id}/users/{id}` starts as `/teams/{team}/users` does, so `team_id` is `team`.
  const index = pathParameters(operation).indexOf(parameter);
  // A parameter outside the path is looked up under the route `/{}`, which few first steps start with.
  const route = routesBeforeParameters(operation)[index] ?? [PARAMETER];
  const inFirstStep = supply.byRoute.get(route.join("/"));
  if (inFirstStep) return inFirstStep === name ? undefined : { rename: inFirstStep };
  if (supply.attributes.includes(name)) return undefined;

  const findSource = isOwnKey(operation, parameter, name) ? sourceOfOwnKey : sourceOfOtherKey;
  const source = findSource(name, supply.object);
  if (!source) return undefined;
  // To rename an object, the path must have the old name while the body has the new one.
  if (changesKey(context, candidate, operation, source)) return { match: { path: source, usePriorState: true } };
  if (source === name) return undefined;
  // The data source has only the read step, and so would have no attribute to match.
  if (readOmits(context, candidate, operation, source)) return { rename: source };
  return { match: source };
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
    if (rename) ties.push({ operation: first, parameter, rename });
    byRoute.set(route.join("/"), rename ?? attributeName(context, parameter));
  }
  const outsidePath = first.parameters.filter((parameter) => parameter.in !== "path");
  const attributes = [...byRoute.values(), ...outsidePath.map((parameter) => attributeName(context, parameter))];
  const supply: Supply = { byRoute, attributes, object: keyHolderOf(context, first) };

  for (const operation of laterOperations(candidate)) {
    for (const parameter of operation.parameters) {
      if (!needsSource(context, parameter)) continue;
      const tie = laterTie(context, candidate, supply, operation, parameter);
      if (tie) ties.push({ operation, parameter, ...tie });
    }
  }
  return ties;
}

/** The properties of later requests that name the object otherwise than its attribute does, as `{"thing_id": …}` may. */
export function bodyKeys(context: Context, candidate: Candidate): BodyKey[] {
  if (!candidate.create) return [];
  const object = keyHolderOf(context, candidate.create);
  const ownKeyNames = [ID, object.noun, `${object.noun}_${ID}`];
  const keys: BodyKey[] = [];
  for (const operation of laterOperations(candidate)) {
    for (const { name, wire, node } of propertiesOf(context, operation.request)) {
      if (!ownKeyNames.includes(name) || !canBeKey(node)) continue;
      const match = sourceOfOwnKey(name, object);
      if (match && match !== name) keys.push({ operation, wire, match });
    }
  }
  return keys;
}
