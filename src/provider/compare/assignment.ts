/** The cheapest way to give rows columns of their own (the Hungarian method, in cubic time). */

type Costs = readonly (readonly number[])[];

/** Rows and columns count from 1. Row 0 is no row, and column 0 holds the row that is being placed. */
const NONE = 0;

/** An assignment in progress, on a table that is made square with cells that cost nothing. */
interface Assignment {
  costs: Costs;
  size: number;
  /** No cell costs less than the prices of its row and column together, and an assigned cell costs just that. */
  rowPrice: number[];
  columnPrice: number[];
  /** The row that has each column. */
  owner: number[];
  /** For each column, the one before it on the cheapest path from the row that is being placed. */
  previous: number[];
}

/**
 * For each row of `costs`, its column. With more rows than columns, some rows get `undefined`.
 *
 * @example
 * ```ts
 * cheapestAssignment([[1, 2], [1, 9]]); // [1, 0]
 * ```
 */
export function cheapestAssignment(costs: Costs): (number | undefined)[] {
  const size = Math.max(costs.length, costs[0]?.length ?? 0);
  const zeros = (): number[] => Array<number>(size + 1).fill(0);
  const assignment = { costs, size, rowPrice: zeros(), columnPrice: zeros(), owner: zeros(), previous: zeros() };
  const { owner, previous } = assignment;
  for (let row = 1; row <= size; row++) {
    owner[NONE] = row;
    // Each row on the path moves one column on, which makes room for the new row.
    let column = findFreeColumn(assignment);
    while (column !== NONE) {
      owner[column] = owner[previous[column]];
      column = previous[column];
    }
  }
  return costs.map((cells, index) => {
    const column = owner.indexOf(index + 1, 1) - 1;
    return column < cells.length ? column : undefined;
  });
}

/** The free column that the row being placed reaches most cheaply. Records the path there, and updates the prices. */
function findFreeColumn({ costs, size, rowPrice, columnPrice, owner, previous }: Assignment): number {
  // The least that it costs to reach each column, above the prices.
  const slack = Array<number>(size + 1).fill(Infinity);
  const visited = Array<boolean>(size + 1).fill(false);
  let column = NONE;
  while (owner[column] !== NONE) {
    visited[column] = true;
    const row = owner[column];
    let nearest = NONE;
    for (let other = 1; other <= size; other++) {
      if (visited[other]) continue;
      const cost = (costs[row - 1]?.[other - 1] ?? 0) - rowPrice[row] - columnPrice[other];
      if (cost < slack[other]) {
        slack[other] = cost;
        previous[other] = column;
      }
      if (nearest === NONE || slack[other] < slack[nearest]) nearest = other;
    }

    // Shift the prices until the nearest column costs nothing to reach.
    const shift = slack[nearest];
    for (let other = 0; other <= size; other++) {
      if (visited[other]) {
        rowPrice[owner[other]] += shift;
        columnPrice[other] -= shift;
      } else {
        slack[other] -= shift;
      }
    }
    column = nearest;
  }
  return column;
}
