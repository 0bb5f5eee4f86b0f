import assert from "node:assert/strict";
import { parseDuration } from "../../../src/base/duration.ts";

Deno.test("a duration is the sum of its parts, and above zero", () => {
  assert.deepEqual(["30s", "1m30s", "1.5h", "250ms"].map(parseDuration), [30_000, 90_000, 5_400_000, 250]);
  for (const text of ["", "30", "0s", "-1s", "1d", "1m 30s", "s"]) assert.equal(parseDuration(text), undefined);
});
