/** Lets a data source find its object by a name, in place of the key that its read takes. */
import { type Attribute, attributeAt, isConfigurable, isScalar } from "../../model/attribute.ts";
import type { Mapping } from "../../model/mapping.ts";
import type { DataSource, Lookup, Step } from "../../model/model.ts";
import { soundsSecret } from "../../model/secret.ts";
import { rootFields } from "../../model/step.ts";
import { listOf } from "../annotation_schemas.ts";
import type { Entity, OperationObject } from "../annotations/entities.ts";
import { compact } from "../compact.ts";
import { type Context, EntityError } from "../context.ts";
import { placeholders } from "../path_template.ts";
import { rootPath } from "../schema/names.ts";
import { expandRequest, expandResponse } from "../steps/expand.ts";
import { operationOf } from "../steps/operation.ts";
import { pagingOf } from "../steps/paging.ts";
import { snakeCase } from "../wasm.ts";
import { firstSuccess, withUntypedResponse } from "./list.ts";
import { itemsMapping, mappedAttributes } from "./list_items.ts";
import {
  defaultLimitOf,
  filterBody,
  filterParameter,
  type NameField,
  scopeParameters,
  withNeededParameters,
} from "./lookup_request.ts";

/** What people know an object by. */
const NAMES = ["name", "slug", "username", "login", "email", "alias", "code", "hostname"];

/** These serve only where an object has no other name. */
const LABELS = ["display_name", "title", "label", "model"];

/** A data source that reads one object by a key at the end of its path. */
interface Subject {
  context: Context;
  entity: Entity;
  read: Step;
  /** The mapping of the read's response. */
  returned: Mapping;
  key: Attribute;
  names: NameField[];
}

/** The required root attribute that fills the last placeholder of the path of `read`. */
function keyOf(source: DataSource, read: Step): Attribute | undefined {
  const wire = placeholders(read.operation.path).at(-1);
  const parameter = read.parameters.find((one) => one.in === "path" && one.wire === wire);
  const path = parameter ? rootFields(parameter).at(0)?.path : undefined;
  const key = path?.length === 1 ? attributeAt(source.type, path) : undefined;
  return key?.required && isScalar(key.type) && !key.sensitive ? key : undefined;
}

/** The strings that `returned` gives and that configuration cannot set yet. */
function returnedTexts(source: DataSource, returned: Mapping): NameField[] {
  return rootFields({ mapping: returned }).flatMap(({ field: { wire, mapping }, path }) => {
    const attribute = path.length === 1 ? attributeAt(source.type, path) : undefined;
    if (!attribute || attribute.type.kind !== "string" || mapping.kind !== "string") return [];
    if (isConfigurable(attribute) || attribute.sensitive || attribute.secret || attribute.hidden) return [];
    return [{ wire, attribute: attribute.name }];
  });
}

/** The attributes that an annotation or else their names make a name of the object, the likeliest first. */
function namesOf(context: Context, entity: Entity, key: Attribute, texts: NameField[]): NameField[] {
  const among = (names: string[]): NameField[] =>
    [...new Set(names)].flatMap((name) => texts.find(({ attribute }) => attribute === name) ?? []);
  const annotated = context.get(entity.steps[0].operation, "lookup");
  if (annotated !== undefined) return among(listOf(annotated).map((name) => rootPath(name).join(".")));

  const kind = snakeCase(entity.name);
  const noun = kind.split("_").at(-1)!;
  // An object that is read by a name already needs no weaker one.
  if ([...NAMES, noun].includes(key.name)) return among(NAMES);
  // The `key` of a flag is its name, but that of a token is the secret, which must not go into a URL or an error.
  const isCredential = noun === "key" || soundsSecret(noun);
  // A client is known by its `client_id`.
  const names = among([...NAMES, `${noun}_name`, `${noun}_id`, ...isCredential ? [] : ["key"]]);
  if (names.length > 0) return names;
  // A prefix is known by its `prefix`. Beside a name, such a field is likelier the object's type.
  return among(isCredential ? LABELS : [kind, noun, ...LABELS]);
}

/** A look-up through `list` for each name that its items have. Throws an `EntityError` when it cannot be called. */
function lookupsThrough(subject: Subject, list: OperationObject): Lookup[] {
  const { context, entity, read, returned, key, names } = subject;
  const success = firstSuccess(context, list);
  if (!success) return [];
  const operation = withUntypedResponse(withNeededParameters(context, list, subject), success);
  const expanded = expandRequest(context, { operation, phase: "read", order: 0, options: {} });
  expandResponse(context, expanded, success.status);
  const paging = expanded.paging = pagingOf(context, expanded);
  const scope = scopeParameters(expanded, read);
  if (!scope) return [];

  const pagedProperty = paging?.results?.findLast((part) => typeof part === "string");
  return names.flatMap((name): Lookup[] => {
    const wanted = [key.name, name.attribute];
    const search = { context, entity, read: returned, wanted, required: wanted, needsEntitySchema: false };
    const mapping = itemsMapping({ ...search, pagedProperty }, success.schema);
    if (!mapping) return [];
    const filter = filterParameter(expanded, name);
    const step: Step = {
      operation: operationOf(context, expanded),
      parameters: filter ? [...scope, filter] : scope,
      body: filterBody(expanded, read, name),
      responses: { "2XX": { mapping } },
      paging,
      returnsList: true,
    };
    return [{ name: name.attribute, key: key.name, step, limit: paging ? undefined : defaultLimitOf(context, list) }];
  });
}

function firstWorkingLookups(subject: Subject, lists: OperationObject[]): Lookup[] {
  for (const list of lists) {
    try {
      const lookups = lookupsThrough(subject, list);
      if (lookups.length > 0) return lookups;
    } catch (error) {
      if (!(error instanceof EntityError)) throw error;
    }
  }
  return [];
}

function withSentence(description: string | undefined, sentence: string): string {
  return description ? `${description.trim().replace(/[^.!?]$/, "$&.")} ${sentence}` : sentence;
}

/** Makes the key and the names optional, and has validation ask for exactly one of them. */
function makeAlternatives(context: Context, source: DataSource, key: Attribute, names: string[]): void {
  const explain = (name: string, text: string): void =>
    context.trace?.note([name], { flag: "required", holds: false, text, places: [] });

  delete key.required;
  key.optional = key.computed = true;
  key.relations = [...key.relations ?? [], { kind: "xor", paths: names.map((name) => [name]) }];
  explain(key.name, `The object can be looked up by ${names.join(" or ")} instead.`);
  for (const [index, name] of names.entries()) {
    const attribute = attributeAt(source.type, [name])!;
    const later = names.slice(index + 1).map((other) => [other]);
    attribute.optional = true;
    // Each pair is checked from one side, so that a mistake gives one error.
    if (later.length > 0) attribute.relations = [{ kind: "conflicts", paths: later }];
    attribute.description = withSentence(
      attribute.description,
      `Set it in place of \`${key.name}\` to look the object up.`,
    );
    explain(name, `The object can be looked up by it, in place of ${key.name}.`);
  }
}

function reportUnmet(context: Context, entity: Entity, lookups: Lookup[]): void {
  const { operation } = entity.steps[0];
  for (const name of listOf(context.get(operation, "lookup"))) {
    if (lookups.some((lookup) => lookup.name === rootPath(name).join("."))) continue;
    context.warn(
      context.origin(operation, "lookup"),
      `${entity.name} cannot be looked up by "${name}".`,
      "Name a string that is no secret, and that both this read and the list of its collection return with the key.",
    );
  }
}

function lookupsOf(context: Context, entity: Entity, source: DataSource, lists: OperationObject[]): Lookup[] {
  const [read] = source.read;
  const key = keyOf(source, read);
  const returned = Object.values(read.responses).find((response) => response !== null)?.mapping;
  if (!key || !returned || source.filters || !mappedAttributes(returned).includes(key.name)) return [];
  const names = namesOf(context, entity, key, returnedTexts(source, returned));
  if (names.length === 0) return [];
  return firstWorkingLookups({ context, entity, read, returned, key, names }, lists);
}

/** Whether an annotation says what the data source `entity` is looked up by. */
export function asksForLookups(context: Context, entity: Entity): boolean {
  return context.get(entity.steps[0].operation, "lookup") !== undefined;
}

/** Gives `source`, which was compiled from `entity`, the look-ups that one of `lists` allows. */
export function addLookups(context: Context, entity: Entity, source: DataSource, lists: OperationObject[]): void {
  if (context.compatibility.keepsDataSourceKeysRequired && !asksForLookups(context, entity)) return;
  const lookups = lookupsOf(context, entity, source, lists);
  reportUnmet(context, entity, lookups);
  if (lookups.length === 0) return;
  source.lookups = compact(lookups);
  makeAlternatives(context, source, attributeAt(source.type, [lookups[0].key])!, lookups.map(({ name }) => name));
}
