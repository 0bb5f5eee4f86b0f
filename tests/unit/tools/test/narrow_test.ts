import assert from "node:assert/strict";
import * as fc from "fast-check";
import { MOST_ATTEMPTS, narrow } from "../../../../src/tools/test/narrow.ts";
import type { Refusal } from "../../../../src/tools/test/refusal.ts";

const editsOf = (count: number) => Array.from({ length: count }, (_, index) => ({ name: `a${index}`, terms: {} }));

Deno.test("a search accepts only what the server took, blames only what it refused, and ends", async () => {
  const faults = fc.array(fc.constantFrom("none", "none", "none", "named", "unnamed"), { maxLength: 40 });
  const property = fc.asyncProperty(faults, async (kinds) => {
    const edits = editsOf(kinds.length);
    const kindOf = (edit) => kinds[edits.indexOf(edit)];
    let attempts = 0;
    const { accepted, refused, undecided } = await narrow([edits], {
      mayHalve: () => true,
      attempt(some) {
        attempts++;
        const named = some.filter((edit) => kindOf(edit) === "named").map(({ name }) => name);
        const isRefused = some.some((edit) => kindOf(edit) !== "none");
        return Promise.resolve(isRefused ? { named, failedParents: [] } as unknown as Refusal : undefined);
      },
    });
    assert.ok(accepted.every((edit) => kindOf(edit) === "none"));
    assert.ok(refused.keys().every((edit) => kindOf(edit) !== "none"));
    assert.equal(accepted.length + refused.size + undecided.length, edits.length);
    assert.ok(undecided.length === 0 ? attempts <= MOST_ATTEMPTS : attempts === MOST_ATTEMPTS);
  });
  await fc.assert(property, { seed: 17 });
});

Deno.test("a plainer value is tried in the place of one that is refused", async () => {
  const rich = { name: "lid", terms: { lid: { size: 1 } }, plainer: { lid: {} } };
  const refusal = { named: ["lid"], failedParents: [] } as unknown as Refusal;
  const attempt = (some) => Promise.resolve(some.includes(rich) ? refusal : undefined);
  const { accepted, refused } = await narrow([[rich]], { attempt, mayHalve: () => false });
  assert.deepEqual([accepted, [...refused.keys()]], [[{ name: "lid", terms: { lid: {} } }], [rich]]);
});
