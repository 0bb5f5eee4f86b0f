/** Ranks selections by how much they hold. */
import type { Selection } from "./fingerprint.ts";

/**
 * How many members `selection` has, at every depth. It therefore outweighs every selection that it contains.
 *
 * @example
 * ```ts
 * weightOf({ a: true, b: { c: true } }); // 3
 * ```
 */
export function weightOf(selection: Selection | undefined): number {
  if (selection === undefined || selection === true) return 0;
  let members = 0;
  for (const inner of Object.values(selection)) members += 1 + weightOf(inner);
  return members;
}
