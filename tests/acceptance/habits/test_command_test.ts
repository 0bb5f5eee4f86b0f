/** `specform test` on each habit. `tests/unit/tools/mock` shows that a provider which ignored one would fail here. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { ROOT, run } from "../../harness/mod.ts";
import { bare202s, everyHabit } from "./every_habit.ts";

async function specformTest(document, only: string[] = []) {
  const file = Deno.makeTempFileSync({ suffix: ".json" });
  Deno.writeTextFileSync(file, JSON.stringify(document));
  const flags = ["--name", "bee", ...only.flatMap((name) => ["--only", `bee_${name}`])];
  const { code, stdout, stderr } = await run(Deno.execPath(), [
    "run",
    "-A",
    join(ROOT, "main.ts"),
    "test",
    file,
    ...flags,
  ])
    .finally(() => Deno.removeSync(file));
  assert.equal(code, 0, stdout + stderr);
  const unproved = [...stdout.matchAll(/bee_(\w+): .* not proved \((.*)\)/g)];
  const lacking = (stage) => unproved.filter(([, , all]) => all.includes(stage)).map(([, name]) => name).sort();
  return { stdout, lacking };
}

Deno.test("test passes on each habit, and reads the deleted objects that still answer", async () => {
  const { stdout, lacking } = await specformTest(everyHabit());
  assert.match(stdout, /21 of 21 resources passed/);
  assert.deepEqual(lacking("gone"), []);
  assert.deepEqual(lacking("update"), ["counted", "marked"]);
  assert.match((await specformTest(bare202s())).stdout, /2 of 2 resources passed/);
});

Deno.test("test sets no version, tag or mask that edition 1 has an attribute for", async () => {
  const { lacking } = await specformTest(everyHabit(1), ["job", "etagged", "counted", "masked"]);
  assert.deepEqual(lacking("update"), ["counted"]);
});
