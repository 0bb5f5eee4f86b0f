/** Turns an import id into the state that a first read needs. Pure. */
import { isEmptyJson, isJsonObject, type JsonObject, own, tryParseJson } from "../../base/json.ts";
import { attributeAt, isScalar, type ScalarType } from "../../model/attribute.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Key, Resource } from "../../model/model.ts";
import { member, type Value, withMember } from "../../model/value.ts";
import { asScalar } from "../compare/equivalence.ts";
import { checkScalar } from "../plan/rules.ts";
import { failure } from "../steps/diagnostics.ts";
import { type PhaseResult, withoutObject } from "../steps/phase.ts";
import { elementNamed, elementsAdvice, splitElementsId } from "./import_elements.ts";

/** What may stand between the keys of an id that is not JSON. */
const SEPARATORS = ["/", ","];

/** An id that cannot be used. */
class ImportError extends Error {
  override name = "ImportError";
}

/** Whether an id is simply the value of the one key. */
function takesPlainId({ keys, importJson }: Resource): boolean {
  return keys.length === 1 && !importJson;
}

/** A sentence that shows how to write an id. */
export function idAdvice(resource: Resource): string {
  const names = resource.keys.map(({ name }) => name);
  if (names.length === 0) return "The document shows nothing that tells its items apart, so no id can name one.";
  if (takesPlainId(resource)) return `Give the object's ${names[0]}.`;
  const json = JSON.stringify(Object.fromEntries(names.map((name) => [name, "..."])));
  if (names.length === 1) return `Write it as ${json}.`;
  return `Write it as ${json} or as ${names.map((name) => `<${name}>`).join("/")}.`;
}

function scalarTypeOf(resource: Resource, key: Key): ScalarType | undefined {
  const type = attributeAt(resource.type, key.path)?.type;
  return type && isScalar(type) ? type : undefined;
}

/** `id` split into one part for each of `keys`; `undefined` when no separator gives that many. */
function splitInto(resource: Resource, id: string, keys: Key[]): JsonObject | undefined {
  const hasKeyTypes = (parts: string[]): boolean =>
    keys.every((key, index) => {
      const type = scalarTypeOf(resource, key);
      return !type || asScalar(type, parts[index]) !== undefined;
    });
  const splits = SEPARATORS.map((separator) => id.split(separator)).filter((parts) => parts.length === keys.length);
  const fitting = splits.filter(hasKeyTypes);
  if (fitting.length > 1 && keys.length > 1) {
    throw new ImportError("The id could be split at its slashes or at its commas.");
  }
  // A split of the wrong types is kept, so that the error names the key that does not fit.
  const parts = fitting.at(0) ?? splits.at(0);
  return parts && Object.fromEntries(keys.map(({ name }, index) => [name, parts[index]]));
}

/** The first split of `id` that fills one of `forms`. */
function splitIntoAny(resource: Resource, id: string, forms: Key[][]): JsonObject | undefined {
  for (const keys of forms) {
    const parts = splitInto(resource, id, keys);
    if (parts) return parts;
  }
  return undefined;
}

/** The parts of `id` by key name. `needed` are the keys that nothing else supplies. */
function parseId(resource: Resource, id: string, needed: Key[]): JsonObject {
  const { keys } = resource;
  // An object that needs no key is the only one there is, so any id will do.
  if (keys.length === 0) return {};

  const looksLikeJson = id.trimStart().startsWith("{");
  const json = looksLikeJson ? tryParseJson(id) : undefined;
  if (takesPlainId(resource)) {
    // The value of the key may itself be JSON. `{}` names a list that needs no key.
    const namesKey = isJsonObject(json) && (Object.hasOwn(json, keys[0].name) || keys[0].listed && isEmptyJson(json));
    return namesKey ? json : { [keys[0].name]: id };
  }
  if (isJsonObject(json)) return json;
  if (looksLikeJson || keys.length === 1) throw new ImportError("The id is not a JSON object.");

  // An id may name only the list that the object is in. The read then refuses to choose among several items.
  const ofList = (some: Key[]): Key[] => some.filter(({ listed }) => !listed);
  const parts = splitIntoAny(resource, id, [keys, needed, ofList(keys), ofList(needed)]);
  if (parts) return parts;
  if (ofList(keys).length === 1 && !resource.importJson) return { [keys[0].name]: id };
  throw new ImportError(`The id does not have ${keys.length} parts.`);
}

/** `given` as a value of the type of `key`. */
function keyValue(resource: Resource, key: Key, given: Value): Value {
  if (given === null || given === "") throw new ImportError(`The id lacks ${key.name}.`);
  const type = scalarTypeOf(resource, key);
  if (!type) return given;
  const value = asScalar(type, given);
  if (value === undefined) throw new ImportError(`${key.name} must be a ${type.kind}.`);
  // An object that exists may be older than the limits on new ones, so only its format and enum are checked.
  const fault = checkScalar({ ...type, rules: { enum: type.rules?.enum } }, value);
  if (fault) throw new ImportError(`${key.name} ${fault}.`);
  return value;
}

function stateOf(resource: Resource, id: string, settings: Value): Value {
  const { keys, type } = resource;
  const fallback = (key: Key): Value => {
    const global = attributeAt(type, key.path)?.global;
    const inherited = global ? member(settings, global) : null;
    return inherited ?? key.default ?? null;
  };
  const parts = parseId(resource, id, keys.filter((key) => fallback(key) === null));
  const unknown = Object.keys(parts).find((name) => !keys.some((key) => key.name === name));
  if (unknown !== undefined) throw new ImportError(`The id has the unknown key "${unknown}".`);

  let state: Value = {};
  for (const key of keys) {
    const given = own(parts, key.name) ?? fallback(key);
    if (given === null && key.listed) continue;
    state = withMember(state, key.path, keyValue(resource, key, given));
  }
  return state;
}

/** The instance for an id that names the elements of a shared collection which are ours, if `id` is one. */
function importNamedElements(resource: Resource, id: string, settings: Value): PhaseResult | undefined {
  const { membership } = resource;
  // Where the two attributes differ, an import takes no element for ours, and the id of one key may hold slashes.
  if (!membership || membership.written !== membership.listed) return undefined;
  const parts = splitElementsId(resource, membership, id);
  if (!parts) return undefined;
  const elements = parts.names.map((name) => {
    const element = name === "" ? undefined : elementNamed(resource, membership, name);
    if (element === undefined) throw new ImportError(`The id does not name elements of ${membership.written}.`);
    return element;
  });
  return {
    state: withMember(stateOf(resource, parts.ofCollection, settings), [membership.written], elements),
    privateState: { imported: "new", notes: { in: { [membership.written]: { set: 1 } } } },
    diagnostics: [],
  };
}

/** Says that an import takes a whole collection, of which others may own a part. */
function wholeCollectionWarnings(resource: Resource): Diagnostic[] {
  const { membership } = resource;
  if (!membership || membership.written !== membership.listed) return [];
  const detail = `All that the API lists is imported into ${membership.written}. The next update drops from state ` +
    `what the configuration lacks, and removes nothing. ${elementsAdvice(resource, membership)}`;
  return [{ severity: "warning", summary: "The import id does not say which elements are yours", detail }];
}

/** The instance for `id`. A key that it leaves out comes from `settings`, the provider's, or from its default. */
export function importResource(resource: Resource, id: string, settings: Value): PhaseResult {
  const refuse = (cause: unknown): PhaseResult => withoutObject(failure("Could not import the resource", cause));
  if (resource.read.length === 0) {
    return refuse("The API has no operation to read this resource, so it cannot be imported.");
  }
  try {
    return importNamedElements(resource, id, settings) ?? {
      state: stateOf(resource, id, settings),
      privateState: { imported: "new" },
      diagnostics: wholeCollectionWarnings(resource),
    };
  } catch (error) {
    return refuse(error instanceof ImportError ? `${error.message} ${idAdvice(resource)}` : error);
  }
}
