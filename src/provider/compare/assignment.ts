/** The cheapest way to give rows columns of their own (the Hungarian method, in cubic time). */

/** For each row of `costs`, its column. With more rows than columns, some rows get `undefined`. */
export function cheapestAssignment(costs: readonly (readonly number[])[]): (number | undefined)[] {
  const size = Math.max(costs.length, costs[0]?.length ?? 0);
  const filled = (value: number): number[] => Array<number>(size + 1).fill(value);
  // Rows and columns count from 1; column 0 holds the row that is being placed.
  const [rowPrice, columnPrice, owner, previous] = [filled(0), filled(0), filled(0), filled(0)];
  for (let row = 1; row <= size; row++) {
    const slack = filled(Infinity);
    const visited = Array<boolean>(size + 1).fill(false);
    let column = 0;
    owner[0] = row;
    while (owner[column]) {
      visited[column] = true;
      const from = owner[column];
      let next = 0;
      for (let other = 1; other <= size; other++) {
        if (visited[other]) continue;
        const cost = (costs[from - 1]?.[other - 1] ?? 0) - rowPrice[from] - columnPrice[other];
        if (cost < slack[other]) [slack[other], previous[other]] = [cost, column];
        if (!next || slack[other] < slack[next]) next = other;
      }
      const step = slack[next];
      for (let other = 0; other <= size; other++) {
        if (visited[other]) {
          rowPrice[owner[other]] += step;
          columnPrice[other] -= step;
        } else slack[other] -= step;
      }
      column = next;
    }
    for (; column; column = previous[column]) owner[column] = owner[previous[column]];
  }
  return costs.map((row, index) => {
    const column = owner.indexOf(index + 1, 1) - 1;
    return column < row.length ? column : undefined;
  });
}
