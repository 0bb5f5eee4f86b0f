import assert from "node:assert/strict";
import { join } from "node:path";
import { runCli } from "../../../src/cli/run.ts";
import { readSource } from "../../../src/cli/source.ts";
import { crud, object } from "../../harness/document.ts";
import { HEAD, withFiles } from "../spec/fixtures.ts";

Deno.test("the overlay commands compare, validate and apply; only apply --strict minds an idle target", () =>
  withFiles({
    "a.yaml": `${HEAD}x-n: 1`,
    "api.json": JSON.stringify(crud({ schema: object({}) })),
    "b.yaml": `${HEAD}x-n: 9007199254740993`,
    "idle.yaml": "overlay: 1.0.0\nextends: a.yaml\nactions: [{target: $.none, remove: true}]",
  }, async (folder) => {
    const run = (line) => runCli(["overlay", ...line.split(" ").map((w) => w.includes(".") ? join(folder, w) : w)]);
    assert.equal(await run("compare --before a.yaml --after b.yaml --out o.yaml"), 0);
    assert.equal(await run("validate -o o.yaml"), 0);
    assert.equal(await run("apply -o idle.yaml -o o.yaml --out c.json"), 0);
    assert.match(await Deno.readTextFile(join(folder, "c.json")), /"x-n": 9007199254740993\n/);
    assert.equal(await run("apply -s a.yaml -o idle.yaml --strict"), 1);
    assert.equal(await run("validate -o a.yaml"), 1);
    assert.equal(await run("aply"), 2);
    const { problems } = await readSource(join(folder, "api.json"), {
      name: "a",
      strict: true,
      overlay: [join(folder, "idle.yaml")],
    });
    assert.deepEqual(problems, []);
  }));
