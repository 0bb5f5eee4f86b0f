/** Turns an import id into the state that a first read needs. Pure. */
import { isJsonObject, type JsonObject, own, tryParseJson } from "../../base/json.ts";
import { attributeAt, isScalar } from "../../model/attribute.ts";
import type { Key, Resource } from "../../model/model.ts";
import { member, type Value, withMember } from "../../model/value.ts";
import { asScalar } from "../compare/equivalence.ts";
import { checkScalar } from "../plan/rules.ts";

/** An id that cannot be used. Its message shows one that can. */
export class ImportError extends Error {
  override name = "ImportError";
}

function forms({ keys, importJson }: Resource): string {
  const json = JSON.stringify(Object.fromEntries(keys.map(({ name }) => [name, "..."])));
  if (keys.length === 1 && !importJson) return `Give the object's ${keys[0].name}.`;
  return importJson && keys.length === 1
    ? `Write it as ${json}.`
    : `Write it as ${json} or as ${keys.map(({ name }) => `<${name}>`).join("/")}.`;
}

/** Whether `part` has the type of `key`. */
function fits({ type }: Resource, key: Key, part: string): boolean {
  const wanted = attributeAt(type, key.path)?.type;
  return !wanted || !isScalar(wanted) || asScalar(wanted, part) !== undefined;
}

/** The parts of `id` by key name. `needed` are the keys that nothing else supplies. */
function split(resource: Resource, id: string, needed: Key[]): JsonObject {
  const { keys, importJson } = resource;
  const json = id.trimStart().startsWith("{") ? tryParseJson(id) : undefined;
  const isPlain = keys.length === 1 && !importJson;
  if (isJsonObject(json) && !(isPlain && !Object.hasOwn(json, keys[0].name))) return json;
  if (isPlain) return { [keys[0].name]: id };
  if (id.trimStart().startsWith("{") || keys.length === 1) throw new ImportError("The id is not a JSON object.");
  for (const wanted of [keys, needed]) {
    const splits = [id.split("/"), id.split(",")].filter((parts) => parts.length === wanted.length);
    const fitting = splits.filter((parts) => wanted.every((key, index) => fits(resource, key, parts[index])));
    if (fitting.length > 1 && wanted.length > 1) {
      throw new ImportError("The id could be split at its slashes or at its commas.");
    }
    const parts = fitting[0] ?? splits[0];
    if (parts) return Object.fromEntries(wanted.map(({ name }, index) => [name, parts[index]]));
  }
  throw new ImportError(`The id does not have ${keys.length} parts.`);
}

/** The state for `id`. A key that it leaves out comes from `settings`, the provider's, or from its default. */
export function importState(resource: Resource, id: string, settings: Value): Value {
  const { keys, type } = resource;
  if (!resource.read.length) {
    throw new ImportError("The API has no operation to read this resource, so it cannot be imported.");
  }
  const fallback = (key: Key): Value => {
    const global = attributeAt(type, key.path)?.global;
    return (global ? member(settings, global) : null) ?? key.default ?? null;
  };
  try {
    // An object that needs no key is the only one there is, so any id will do.
    const parts = keys.length ? split(resource, id, keys.filter((key) => fallback(key) === null)) : {};
    const stranger = Object.keys(parts).find((name) => !keys.some((key) => key.name === name));
    if (stranger !== undefined) throw new ImportError(`The id has the unknown key "${stranger}".`);
    return keys.reduce<Value>((state, key) => {
      const given = own(parts, key.name) ?? fallback(key);
      const wanted = attributeAt(type, key.path)?.type;
      if (given === null || given === "") throw new ImportError(`The id lacks ${key.name}.`);
      if (!wanted || !isScalar(wanted)) return withMember(state, key.path, given);
      const value = asScalar(wanted, given);
      const fault = value === undefined
        ? `must be a ${wanted.kind}`
        : checkScalar({ ...wanted, rules: { enum: wanted.rules?.enum } }, value);
      if (fault) throw new ImportError(`${key.name} ${fault}.`);
      return withMember(state, key.path, value ?? null);
    }, {});
  } catch (error) {
    throw error instanceof ImportError ? new ImportError(`${error.message} ${forms(resource)}`) : error;
  }
}
