/** Nearest spellings. */

/** The edits from `a` to `b`, where swapping two neighbours is one. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = rows[i] = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
  }
  return rows[a.length][b.length];
}

/** ` Did you mean X?` for the candidate nearest to `word`, or nothing when none is near. Unless `whole`, a word is near its own beginnings. */
export function suggestion(word: string, candidates: readonly string[], whole = false): string {
  const bare = (text: string): string => text.replace(/^-+/, "").toLowerCase();
  const typed = bare(word);
  const [best] = candidates
    .map((candidate) => {
      const known = bare(candidate);
      const abbreviated = typed.length > 0 && known.startsWith(typed) || typed.startsWith(known);
      return { candidate, cost: Math.min(distance(typed, known), abbreviated && !whole ? 1 : Infinity) };
    })
    .filter(({ cost }) => cost <= Math.max(1, typed.length / 3))
    .sort((a, b) => a.cost - b.cost);
  return best ? ` Did you mean ${best.candidate}?` : "";
}

/** `names`, with those likeliest to mean `word` first: its last word, as `id` is of `book_id`, then by spelling. */
export function likeliestFirst(word: string, names: readonly string[]): string[] {
  const cost = (name: string): number =>
    word.endsWith(`_${name}`) || name.endsWith(`_${word}`)
      ? 0
      : Math.min(distance(word, name) / Math.max(word.length, name.length), /^(uu?)?id$/.test(name) ? 0.4 : 1);
  return [...new Set(names)].map((name) => ({ name, cost: cost(name) })).sort((a, b) => a.cost - b.cost)
    .map(({ name }) => name);
}
