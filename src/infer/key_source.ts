/**
 * Guesses which attribute holds the value of a key. Names are in snake case, and a path such as `owner.id` names a field
 * of a field. Each rule lists the paths that it would accept, and the first that the object has wins.
 */
import { ID, IDENTIFIER_NAMES } from "../model/identifier.ts";
import {
  CHOSEN_KEY_NAMES,
  endsInUuid,
  GENERIC_KEY_NAMES,
  isIdentifierInAnySpelling,
  namesIssuedKey,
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
  /** More such paths, which only its read declares. */
  readPaths?: string[];
  /** The rules that came after the first edition apply too. */
  isRevised?: boolean;
}

/** The attribute that seems to hold a key. */
export interface KeySource {
  path: string;
  /** Why, as a clause. */
  reason: string;
  /** Only the kind of the field speaks for it, and not its name. */
  isLoose?: boolean;
}

interface Rule extends Omit<KeySource, "path"> {
  pathsFor(name: string, holder: KeyHolder): readonly string[];
  /** It came after the first edition. */
  isRevised?: boolean;
}

const SAME_NAME: Rule = { reason: "it has the same name", pathsFor: (name) => [name] };

/** `owner_id` may be `owner.id`. */
const NESTED_FIELD: Rule = {
  reason: "the name spells that field of an inner object",
  pathsFor: (name) => [name.replace(/_(?=[^_]+$)/, ".")],
};

/** `owner` names an object and not which key of it, so it may be `owner.login`. */
const KEY_OF_NESTED_OBJECT: Rule = {
  reason: "the name is that of an inner object, and this is its key",
  pathsFor: (name) => soundsLikeKeyOrName(name) ? [] : ["slug", "name", "login", ID].map((key) => `${name}.${key}`),
};

/** `{id_or_name}` takes either, and an id outlives a rename. */
const ISSUED_ALTERNATIVE: Rule = {
  reason: "the API takes either of two keys there, and this one never changes",
  isRevised: true,
  pathsFor(name, { noun }) {
    const alternatives = name.split("_or_");
    if (alternatives.length < 2) return [];
    return alternatives.filter(namesIssuedKey).flatMap((one) => [one, ...IDENTIFIER_NAMES, `${noun}_${ID}`]);
  },
};

/** A path says whose key it is, and a body need not: `api_key_id` may be `key_id` or `id`, or else `thing_id`. */
const OTHER_PREFIX: Rule = {
  reason: "the names differ only in whose key they say it is",
  pathsFor(name, { noun }) {
    const words = name.split("_");
    const endings = words.map((_, index) => words.slice(index).join("_"));
    return [...endings, ...endings.map((ending) => `${noun}_${ending}`)];
  },
};

/** `{accountname}` is the `name` of an account. */
const RUN_TOGETHER: Rule = {
  reason: "the name is the same once its words are run together",
  isRevised: true,
  pathsFor(name, { noun, paths, readPaths = [] }) {
    const joined = (text: string): string => text.replaceAll("_", "");
    return [...paths, ...readPaths].filter((path) => [path, noun + path].map(joined).includes(joined(name)));
  },
};

/** `{id_card}` and `{pk}` are the `id`, which some APIs call `$id` or `entity_id`. */
const OTHER_WORD_FOR_ID: Rule = {
  reason: "both names mean the object's own identifier",
  isRevised: true,
  pathsFor: (name) => namesIssuedKey(name) && !endsInUuid(name) ? [ID, "dollar_id", "entity_id"] : [],
};

/** `/things/{thing}` usually takes a readable name. It would say `thing_id` otherwise. */
const READABLE_NAME: Rule = {
  reason: "a parameter that is named after its object usually takes a readable name",
  isLoose: true,
  pathsFor: (name, { noun }) => name === noun ? ["slug", "name"] : [],
};

/** `{user}` in `/teams/{team}/members/{user}` says whose key it is and not which, so it may be a `username`. */
const KEY_OF_NAMED_OBJECT: Rule = {
  reason: "the parameter names an object, and this field is a key of that",
  isLoose: true,
  isRevised: true,
  pathsFor(name, { noun, paths }) {
    if (soundsLikeKeyOrName(name)) return [];
    // An `{account}` at `/accounts` is likelier its `id` than an `account_name`.
    if (name === noun && paths.includes(ID)) return [];
    return [`${name}name`, ...[...CHOSEN_KEY_NAMES, ID].map((key) => `${name}_${key}`)];
  },
};

/** A UUID is issued, so `{app-uuid}` is the `id` of an app, and not an `app_id` that the user chooses. */
const ISSUED_ID: Rule = {
  reason: "a UUID is issued by the API, and the user chooses the field that looks more like it",
  pathsFor(name, { noun, chosen = [], numeric = [] }) {
    if (!endsInUuid(name) || numeric.includes(ID)) return [];
    return chosen.includes(`${noun}_${ID}`) ? [ID] : [];
  },
};

/** The keys that `name` could be another word for. */
function keysOfSameKind(name: string, noun: string): readonly string[] {
  // Documents say `id` for whatever addresses the object.
  if (name === noun || isIdentifierInAnySpelling(name)) return [`${noun}_${ID}`, ...GENERIC_KEY_NAMES];
  // A key that the user chooses is never one that the server issues.
  if (soundsLikeKeyOrName(name)) return CHOSEN_KEY_NAMES;
  return [];
}

/** The last resort: any key of the same kind, also under `metadata`, where APIs in Kubernetes' style keep them. */
const ANOTHER_KEY: Rule = {
  reason: "no field has its name, and this is the likeliest key",
  isLoose: true,
  pathsFor(name, { noun }) {
    const keys = keysOfSameKind(name, noun);
    return [...keys, ...keys.map((key) => `metadata.${key}`)];
  },
};

const EXACT_RULES = [SAME_NAME, NESTED_FIELD, KEY_OF_NESTED_OBJECT];
const SPELLING_RULES = [...EXACT_RULES, ISSUED_ALTERNATIVE, OTHER_PREFIX, RUN_TOGETHER];
const LIKENESS_RULES = [READABLE_NAME, KEY_OF_NAMED_OBJECT, ISSUED_ID, OTHER_WORD_FOR_ID, ANOTHER_KEY];

/** What the first of `rules` to accept one of `paths` makes of `name`. */
function firstSource(rules: Rule[], name: string, holder: KeyHolder, paths: string[]): KeySource | undefined {
  for (const { pathsFor, reason, isLoose, isRevised } of rules) {
    if (isRevised && !holder.isRevised) continue;
    const path = pathsFor(name, holder).find((accepted) => paths.includes(accepted));
    if (path !== undefined) return { path, reason, isLoose };
  }
  return undefined;
}

/**
 * The attribute that holds `name`, the key of another object such as a parent. Only the name itself counts, since a
 * looser guess would send the object's own key in its place.
 */
export function guessOtherKey(name: string, holder: KeyHolder): KeySource | undefined {
  return firstSource(EXACT_RULES, name, holder, holder.paths);
}

/** The attribute that holds `name`, the object's own key. A field that only the read has beats a mere likeness. */
export function guessOwnKey(name: string, holder: KeyHolder): KeySource | undefined {
  const { paths, readPaths = [] } = holder;
  const isAlternative = holder.isRevised && name.includes("_or_");
  const inCreate = isAlternative ? undefined : firstSource(SPELLING_RULES, name, holder, paths);
  return inCreate ?? firstSource([...SPELLING_RULES, ...LIKENESS_RULES], name, holder, [...paths, ...readPaths]);
}

/** The path of {@link guessOtherKey}. */
export function sourceOfOtherKey(name: string, holder: KeyHolder): string | undefined {
  return guessOtherKey(name, holder)?.path;
}

/**
 * The path of {@link guessOwnKey}.
 *
 * @example sourceOfOwnKey("thing_id", { noun: "thing", paths: ["name", "uuid"] }) // "uuid"
 */
export function sourceOfOwnKey(name: string, holder: KeyHolder): string | undefined {
  return guessOwnKey(name, holder)?.path;
}
