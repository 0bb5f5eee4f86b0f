/** Lists without repeats. */

/** The first of `items` for each key, in their order. */
export function uniqueBy<T>(items: readonly T[], keyOf: (item: T) => string): T[] {
  return [...Map.groupBy(items, keyOf).values()].map(([first]) => first);
}

/** The first of `items` with each name, in their order. */
export function uniqueByName<T extends { name: string }>(items: readonly T[]): T[] {
  return uniqueBy(items, ({ name }) => name);
}
