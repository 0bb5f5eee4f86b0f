/** Ranks trees of names, such as selections and notes, by how much they hold. */

/** What a member weighs besides its name and its value. */
const MEMBER_WEIGHT = 4;
/** What a string, or an object without members, weighs besides its content. */
const ENCLOSURE_WEIGHT = 2;

/**
 * A tree outweighs every tree that it contains, which is all that callers rely on.
 *
 * Between trees that hold different things, longer names win. That means nothing, but it decides how elements pair and
 * which notes are stored, so the weights stay as released: the characters that each part takes in private state.
 *
 * @example
 * ```ts
 * weightOf({ a: true, b: true }) > weightOf({ a: true }); // true
 * ```
 */
export function weightOf(tree: unknown): number {
  if (tree === undefined) return 0;
  if (typeof tree === "string") return ENCLOSURE_WEIGHT + tree.length;
  if (typeof tree !== "object" || tree === null) return String(tree).length;
  let members = 0;
  for (const [name, value] of Object.entries(tree)) {
    if (value !== undefined) members += MEMBER_WEIGHT + name.length + weightOf(value);
  }
  // A member's weight includes the separator after it, which the last one does not have.
  return members === 0 ? ENCLOSURE_WEIGHT : ENCLOSURE_WEIGHT + members - 1;
}
