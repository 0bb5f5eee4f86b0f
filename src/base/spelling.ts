/** Nearest spellings. */

/** The edits from `a` to `b`, where swapping two neighbours is one. */
export function distance(a: string, b: string): number {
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

/** How near is near. */
interface Nearness {
  /** A longer name is another thing, as `BookShelf` is to `Book`. Otherwise an abbreviation is near. */
  typosOnly?: boolean;
}

/** The candidate nearest to `word`, if any is near: `--overlay` for `--over`. */
export function nearest(word: string, candidates: readonly string[], { typosOnly }: Nearness = {}): string | undefined {
  const measure = typosOnly ? distance : abbreviatedDistance;
  const typed = normalised(word);
  const maxEdits = Math.max(1, typed.length / LETTERS_PER_EDIT);
  const near = candidates
    .map((candidate) => ({ candidate, edits: measure(typed, normalised(candidate)) }))
    .filter(({ edits }) => edits <= maxEdits)
    .sort((a, b) => a.edits - b.edits);
  return near.at(0)?.candidate;
}

/** ` Did you mean X?` for the {@link nearest} candidate, or nothing when none is near. */
export function suggestion(word: string, candidates: readonly string[], nearness: Nearness = {}): string {
  const found = nearest(word, candidates, nearness);
  return found === undefined ? "" : ` Did you mean ${found}?`;
}
