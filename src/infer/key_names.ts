/**
 * What inference takes for the name of a key. It differs from `model/identifier.ts` in one way above all: a path often
 * addresses an object by a `name` that the user chose, so here `name` is a key too. All names are in snake case.
 */
import { ID, IDENTIFIER_NAMES, isAnyIdentifier, soundsLikeKey } from "../model/identifier.ts";

/** Keys that the user chooses, likeliest first. */
export const CHOSEN_KEY_NAMES: readonly string[] = ["slug", "name", "key"];

/** Keys, issued or chosen, whose names do not say whose they are. The likeliest is first. */
export const GENERIC_KEY_NAMES: readonly string[] = [...IDENTIFIER_NAMES, ...CHOSEN_KEY_NAMES];

function endsInWord(name: string, word: string): boolean {
  return name === word || name.endsWith(`_${word}`);
}

/** Wider than `soundsLikeKey`: also `name` and `team_name`. */
export function soundsLikeKeyOrName(name: string): boolean {
  return soundsLikeKey(name) || endsInWord(name, "name");
}

/** Wider than `isAnyIdentifier`: also the word in full, as in `zone_identifier`. */
export function isIdentifierInAnySpelling(name: string): boolean {
  return isAnyIdentifier(name) || endsInWord(name, "identifier");
}

/** Whether a property shows that its holder is an object, not an envelope. Unlike `isOwnIdentifier`: `name`, not `uid`. */
export function identifiesItsHolder(name: string): boolean {
  return [ID, "uuid", "name"].includes(name);
}

/** `uuid` and `thing_uuid`. */
export function endsInUuid(name: string): boolean {
  return endsInWord(name, "uuid");
}

/** Wider than `isIdentifierInAnySpelling`: also `id_card`, and `pk` for a primary key. */
export function namesIssuedKey(name: string): boolean {
  return isIdentifierInAnySpelling(name) || name.startsWith(`${ID}_`) || name === "pk";
}
