import assert from "node:assert/strict";
import * as fc from "fast-check";
import { cheapestAssignment } from "../../../src/provider/compare/assignment.ts";

/** The least total of `pairs` cells in distinct rows and columns, by trying everything. */
function least(costs: number[][], pairs: number, taken: number[] = []): number {
  if (!pairs) return 0;
  if (!costs.length) return Infinity;
  const [row, ...rest] = costs;
  const using = row.map((cost, column) =>
    taken.includes(column) ? Infinity : cost + least(rest, pairs - 1, [...taken, column])
  );
  return Math.min(least(rest, pairs, taken), ...using);
}

Deno.test("no assignment is cheaper than the one found", async () => {
  const size = fc.integer({ min: 1, max: 5 });
  const table = size.chain((width) =>
    fc.array(fc.array(fc.nat(9), { minLength: width, maxLength: width }), { minLength: 1, maxLength: 5 })
  );
  await fc.assert(
    fc.property(table, (costs) => {
      const cells = cheapestAssignment(costs).flatMap((column, row) => column === undefined ? [] : [[row, column]]);
      const pairs = Math.min(costs.length, costs[0].length);
      assert.equal(new Set(cells.map(([, column]) => column)).size, pairs);
      assert.equal(cells.reduce((total, [row, column]) => total + costs[row][column], 0), least(costs, pairs));
    }),
    { seed: 1, numRuns: 300 },
  );
});
