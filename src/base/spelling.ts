/** Nearest spellings. */

/** The edits from `a` to `b`, where swapping two neighbours is one. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    rows.push(row);
    for (let j = 1; j <= b.length; j++) {
      const deletion = rows[i - 1][j] + 1;
      const insertion = row[j - 1] + 1;
      const substitution = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const isSwapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swap = isSwapped ? rows[i - 2][j - 2] + 1 : Infinity;
      row[j] = Math.min(deletion, insertion, substitution, swap);
    }
  }
  return rows[a.length][b.length];
}

/** A word is still recognisable with one edit in this many letters. */
const LETTERS_PER_EDIT = 3;

/** Case and a flag's dashes do not count. */
function normalised(word: string): string {
  return word.replace(/^-+/, "").toLowerCase();
}

/** {@link distance}, where adding or dropping an ending of any length is one edit. */
function abbreviatedDistance(typed: string, known: string): number {
  if (typed === known) return 0;
  if (typed.startsWith(known)) return 1;
  if (typed !== "" && known.startsWith(typed)) return 1;
  return distance(typed, known);
}

function suggest(word: string, candidates: readonly string[], measure: typeof distance): string {
  const typed = normalised(word);
  const maxEdits = Math.max(1, typed.length / LETTERS_PER_EDIT);
  const [nearest] = candidates
    .map((candidate) => ({ candidate, edits: measure(typed, normalised(candidate)) }))
    .filter(({ edits }) => edits <= maxEdits)
    .sort((a, b) => a.edits - b.edits);
  return nearest ? ` Did you mean ${nearest.candidate}?` : "";
}

/**
 * ` Did you mean X?` for the candidate nearest to `word`, or nothing when none is near. An abbreviation is near:
 * `suggestion("--over", ["--overlay"])` names `--overlay`. With `whole`, this is {@link typoSuggestion}.
 */
export function suggestion(word: string, candidates: readonly string[], whole = false): string {
  return whole ? typoSuggestion(word, candidates) : suggest(word, candidates, abbreviatedDistance);
}

/** {@link suggestion} for names where a longer one is another thing, as `BookShelf` is to `Book`. */
export function typoSuggestion(word: string, candidates: readonly string[]): string {
  return suggest(word, candidates, distance);
}

/** Any word may mean the identifier, so that ranks as a name with this share of its letters wrong. */
const IDENTIFIER_DIFFERENCE = 0.4;

/** From 0, when `name` surely means `word`, to 1. */
function difference(word: string, name: string): number {
  if (word.endsWith(`_${name}`) || name.endsWith(`_${word}`)) return 0;
  const wrongShare = distance(word, name) / Math.max(word.length, name.length);
  const isIdentifier = ["id", "uid", "uuid"].includes(name);
  return isIdentifier ? Math.min(wrongShare, IDENTIFIER_DIFFERENCE) : wrongShare;
}

/** `names`, with those likeliest to mean `word` first: its last word, as `id` is of `book_id`, then by spelling. */
export function likeliestFirst(word: string, names: readonly string[]): string[] {
  return [...new Set(names)]
    .map((name) => ({ name, difference: difference(word, name) }))
    .sort((a, b) => a.difference - b.difference)
    .map(({ name }) => name);
}
