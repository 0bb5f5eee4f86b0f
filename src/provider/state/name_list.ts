/** Lists attribute names in a message. */

/** How many names a message lists. A long collection can give thousands. */
const MAX_NAMES = 5;

/** The first few of `names`, as in `a, b, c, d, e and 2 more`. */
export function someNames(names: string[]): string {
  const listed = names.slice(0, MAX_NAMES).join(", ");
  const more = names.length - MAX_NAMES;
  return more > 0 ? `${listed} and ${more} more` : listed;
}
