/** Ranks the attributes that a parameter may have meant, for the fix that an error offers. */
import { distance } from "../base/spelling.ts";
import { isOwnIdentifier } from "../model/identifier.ts";

/** Any word may mean the identifier, so that ranks as a name with this share of its letters wrong. */
const IDENTIFIER_DIFFERENCE = 0.4;

/** From 0, when `name` surely means `word`, to 1. */
function difference(word: string, name: string): number {
  if (word.endsWith(`_${name}`) || name.endsWith(`_${word}`)) return 0;
  const wrongShare = distance(word, name) / Math.max(word.length, name.length);
  return isOwnIdentifier(name) ? Math.min(wrongShare, IDENTIFIER_DIFFERENCE) : wrongShare;
}

/** `names`, with those likeliest to mean `word` first: its last word, as `id` is of `book_id`, then by spelling. */
export function likeliestFirst(word: string, names: readonly string[]): string[] {
  return [...new Set(names)]
    .map((name) => ({ name, difference: difference(word, name) }))
    .sort((a, b) => a.difference - b.difference)
    .map(({ name }) => name);
}
