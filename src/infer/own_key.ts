/** Where the key of the object itself comes from, in the steps after its create. */
import { annotationKey } from "../compile/annotation_schemas.ts";
import type { Context } from "../compile/context.ts";
import type { SchemaNode } from "../compile/graph.ts";
import { ID } from "../model/identifier.ts";
import type { Guess } from "./annotator.ts";
import { borrowsList, type Candidate, firstOperation } from "./candidate.ts";
import { requestFields, requestObject, responseFields } from "./envelope.ts";
import { allFields, keyPaths, readFields } from "./key_holder.ts";
import { namesIssuedKey } from "./key_names.ts";
import { guessOwnKey, type KeyHolder, type KeySource } from "./key_source.ts";
import type { OperationWithRole } from "./operation.ts";
import { hasProperty, propertiesOf } from "./properties.ts";
import { isItemRoute } from "./route.ts";

/** A parameter of a step after the first, which needs a value. */
export interface KeyUse {
  context: Context;
  candidate: Candidate;
  object: KeyHolder;
  operation: OperationWithRole;
  /** As the document spells it. */
  wire: string;
  /** The attribute that it would be, if nothing were said of it. */
  name: string;
}

const SEARCH = "A create looks for it in the body, the headers and the list, and fails if it is in none.";
const UNPROVED = "No read can prove it, so check that the response has it in a field of that name or in Location.";

function isTakenBy(context: Context, operation: OperationWithRole, name: string): boolean {
  return requestFields(context, operation).some((field) => field.name === name && !field.node.keywords?.readOnly);
}

/** Whether the key at `path` is neither returned by the create nor the user's to choose. An `id` is seldom chosen. */
function isUndeclared({ context, candidate }: KeyUse, path: string): boolean {
  const create = firstOperation(candidate);
  if (keyPaths(context, responseFields(context, create)).includes(path)) return false;
  return path === ID || !keyPaths(context, requestFields(context, create)).includes(path);
}

function undeclaredDoubt({ candidate }: KeyUse, path: string): string {
  const { label, response } = firstOperation(candidate);
  const fault = response
    ? `The response of ${label} does not declare ${path}.`
    : `${label} declares no response with the object.`;
  return `${fault} ${candidate.read ? SEARCH : UNPROVED}`;
}

function doubtOf(use: KeyUse, { path, isLoose }: KeySource): string | undefined {
  if (isLoose) return `Check that the API finds the object by its ${path}.`;
  return isUndeclared(use, path) ? undeclaredDoubt(use, path) : undefined;
}

/** Ties the parameter to `source`. Nothing, when its name is that of the attribute already. */
export function tiesTo(use: KeyUse, source: KeySource, doubt?: string): Guess[] {
  const { context, candidate, operation, wire, name } = use;
  const { path, reason } = source;
  if (path === name) return [];
  const description = `The parameter ${wire} is filled from ${path}: ${reason}.`;
  // The data source has only the read step, and so would have no attribute to match.
  const isUnread = operation === candidate.read && !path.includes(".") &&
    !hasProperty(responseFields(context, operation), path);
  return [{ name: isUnread ? "name-override" : "match", value: path, description, doubt }];
}

/** Whether the update takes all that the create does, by one schema or by a copy of it. */
function reusesSchema(context: Context, create: OperationWithRole, update: OperationWithRole): boolean {
  const outline = (node: SchemaNode | undefined): string =>
    JSON.stringify([propertiesOf(context, node).map(({ wire }) => wire), node?.required ?? []]);
  return outline(requestObject(context, create)) === outline(requestObject(context, update));
}

/** A key in the body of an update may only be there because the schema is shared, and the API then ignores a new one. */
function fixedKeyTies({ wire, name }: KeyUse, { path, reason }: KeySource): Guess[] {
  const why = path === ID ? { description: "Another id is that of another object, so it replaces this one." } : {
    description: `A new ${path} replaces the object: the update has that field only by reusing the create's schema.`,
    doubt: `If the API can rename, write ${annotationKey("match")}: { path: ${path}, usePriorState: true } instead.`,
  };
  const replaces: Guess = { name: "param-force-new", value: true, ...why };
  if (path === name) return [replaces];
  // A matched parameter has no attribute of its own, so its other annotations would not count.
  return [
    { name: "name-override", value: path, description: `The parameter ${wire} is ${path}: ${reason}.` },
    replaces,
  ];
}

/** What the update needs when its body has the key too. `undefined` for any other step. */
export function renameTies(use: KeyUse, source: KeySource): Guess[] | undefined {
  const { context, candidate, operation, wire } = use;
  const { path } = source;
  if (operation !== candidate.update) return undefined;
  const writes = [firstOperation(candidate), operation];
  if (context.compatibility.revisesInferredEntities) {
    if (!writes.every((write) => isTakenBy(context, write, path))) return undefined;
    if (path === ID || reusesSchema(context, writes[0], operation)) return fixedKeyTies(use, source);
  }
  if (path === ID || !writes.every((write) => hasProperty(requestFields(context, write), path))) return undefined;
  const description = `The parameter ${wire} is the ${path} from before the change, since the body has the new one.`;
  return [{ name: "match", value: { path, usePriorState: true }, description }];
}

/** The step that finds the object, and so has to be given its key after a create. */
function addressingStep({ read, delete: remove }: Candidate): OperationWithRole | undefined {
  return read ?? remove;
}

function issued(use: KeyUse, attribute: string): Guess {
  const description = `The API is taken to issue ${attribute}, since it finds the object by that.`;
  return { name: "issued", value: true, description, doubt: undeclaredDoubt(use, attribute) };
}

/** The attribute for a key that no field holds. All steps get that of the addressing one, whatever they call it. */
function issuedAttribute({ context, candidate }: KeyUse, name: string): string {
  const fields = [...allFields(context, firstOperation(candidate)), ...readFields(context, candidate)];
  const free = [...namesIssuedKey(name) ? [ID] : [], name].find((one) => !hasProperty(fields, one));
  return free ?? `${name}_key`;
}

/** Whether a create can be expected to tell a key that no field of the object holds. */
function canIssueKey({ context, candidate, operation }: KeyUse): boolean {
  const { create, read } = candidate;
  const addressing = addressingStep(candidate);
  if (!context.compatibility.revisesInferredEntities || !create || !addressing) return false;
  if (!isItemRoute(addressing) || !isItemRoute(operation)) return false;
  // With nothing to send and nothing to read, the document has left out too much for a resource to mean anything.
  const takesInput = create.request !== undefined ||
    create.parameters.some((parameter) => parameter.in === "query" && parameter.required);
  return takesInput || read !== undefined || create.response !== undefined;
}

function issuedTies(use: KeyUse, addressingName: string): Guess[] {
  const { candidate, operation, wire, name } = use;
  const attribute = issuedAttribute(use, addressingName);
  const description = `The parameter ${wire} is the attribute ${attribute}: no field of the object holds it.`;
  const guesses: Guess[] = attribute === name ? [] : [{ name: "name-override", value: attribute, description }];
  if (operation === addressingStep(candidate)) guesses.push(issued(use, attribute));
  return guesses;
}

/** Without a read, nothing would notice that an `{id}` was given a name, and a delete would miss the object. */
function isUnsafe({ context, candidate, name }: KeyUse, { path, isLoose }: KeySource): boolean {
  if (!isLoose || candidate.read || !namesIssuedKey(name)) return false;
  return !hasProperty(responseFields(context, firstOperation(candidate)), path.split(".")[0]);
}

/** What the object's own key needs. `addressingName` is what the step that finds the object calls it. */
export function ownKeyTies(use: KeyUse, addressingName: string): Guess[] {
  const { context, candidate, operation, object, name } = use;
  const source = guessOwnKey(name, object);
  if (canIssueKey(use) && (!source || isUnsafe(use, source))) return issuedTies(use, addressingName);
  if (!source) return [];

  const isAddressing = operation === addressingStep(candidate);
  // A reviewer needs to be told once. A list is not sent the key, so its delete is the place.
  const showsDoubt = borrowsList(candidate) ? operation === candidate.delete : isAddressing;
  const ties = renameTies(use, source) ?? tiesTo(use, source, showsDoubt ? doubtOf(use, source) : undefined);
  const needsNote = ties.length === 0 && isAddressing && isUndeclared(use, source.path);
  return needsNote && context.compatibility.revisesInferredEntities ? [issued(use, source.path)] : ties;
}
