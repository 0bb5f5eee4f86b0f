/**
 * Guesses which attribute holds the value of a key. Names are in snake case, and a path such as `owner.id` names a field
 * of a field. Each rule lists the paths that it would accept, and the first that the object has wins.
 */
import { ID } from "../model/identifier.ts";
import {
  CHOSEN_KEY_NAMES,
  endsInUuid,
  GENERIC_KEY_NAMES,
  isIdentifierInAnySpelling,
  soundsLikeKeyOrName,
} from "./key_names.ts";

/** The object whose attributes may hold a key. */
export interface KeyHolder {
  /** What its route calls it: `thing` at `/things`. */
  noun: string;
  /** The paths of its attributes that can be keys. */
  paths: string[];
  /** Those of `paths` that the create takes, and that hold text of no particular format. */
  chosen?: string[];
  /** Those of `paths` that hold numbers. */
  numeric?: string[];
}

/** `owner_id` may be `owner.id`. */
function asNestedField(name: string): string[] {
  return [name.replace(/_(?=[^_]+$)/, ".")];
}

/** `owner` names an object and not which key of it, so it may be `owner.login`. */
function asKeyOfNestedObject(name: string): string[] {
  if (soundsLikeKeyOrName(name)) return [];
  return ["slug", "name", "login", ID].map((key) => `${name}.${key}`);
}

/** A path says whose key it is, and a body need not: `api_key_id` may be `key_id` or `id`, or else `thing_id`. */
function withOtherPrefix(name: string, noun: string): string[] {
  const words = name.split("_");
  const endings = words.map((_, index) => words.slice(index).join("_"));
  return [...endings, ...endings.map((ending) => `${noun}_${ending}`)];
}

/** `/things/{thing}` usually takes a readable name. It would say `thing_id` otherwise. */
function asReadableName(name: string, noun: string): string[] {
  return name === noun ? ["slug", "name"] : [];
}

/** A UUID is issued, so `{app-uuid}` is the `id` of an app, and not an `app_id` that the user chooses. */
function asIssuedId(name: string, { noun, chosen = [], numeric = [] }: KeyHolder): string[] {
  if (!endsInUuid(name) || numeric.includes(ID)) return [];
  return chosen.includes(`${noun}_${ID}`) ? [ID] : [];
}

/** The keys that `name` could be another word for. */
function keysOfSameKind(name: string, noun: string): readonly string[] {
  // Documents say `id` for whatever addresses the object.
  if (name === noun || isIdentifierInAnySpelling(name)) return [`${noun}_${ID}`, ...GENERIC_KEY_NAMES];
  // A key that the user chooses is never one that the server issues.
  if (soundsLikeKeyOrName(name)) return CHOSEN_KEY_NAMES;
  return [];
}

/** The last resort: any key of the same kind, also under `metadata`, where APIs in Kubernetes' style keep them. */
function asAnotherKey(name: string, noun: string): string[] {
  const keys = keysOfSameKind(name, noun);
  return [...keys, ...keys.map((key) => `metadata.${key}`)];
}

/**
 * The attribute that holds `name`, the key of another object such as a parent. Only the name itself counts, since a
 * looser guess would send the object's own key in its place.
 */
export function sourceOfOtherKey(name: string, { paths }: KeyHolder): string | undefined {
  const guesses = [name, ...asNestedField(name), ...asKeyOfNestedObject(name)];
  return guesses.find((path) => paths.includes(path));
}

/**
 * The attribute that holds `name`, the object's own key.
 *
 * @example sourceOfOwnKey("thing_id", { noun: "thing", paths: ["name", "uuid"] }) // "uuid"
 */
export function sourceOfOwnKey(name: string, holder: KeyHolder): string | undefined {
  const { noun, paths } = holder;
  const guesses = [
    ...withOtherPrefix(name, noun),
    ...asReadableName(name, noun),
    ...asIssuedId(name, holder),
    ...asAnotherKey(name, noun),
  ];
  return sourceOfOtherKey(name, holder) ?? guesses.find((path) => paths.includes(path));
}
