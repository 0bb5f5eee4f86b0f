import assert from "node:assert/strict";
import { parseXml } from "@rgrove/parse-xml";
import { junitReport } from "../../../../src/tools/test/junit.ts";
import { Progress } from "../../../../src/tools/test/progress.ts";
import { resultText } from "../../../../src/tools/test/report.ts";
import { skippedVerdict, type StageResult } from "../../../../src/tools/test/verdict.ts";

const verdictOf = (...stages: StageResult[]) => ({ typeName: "bee_hive", stages, config: "", leftovers: [] });

Deno.test("JUnit XML is well-formed for any text", () => {
  const message = '<a b="c">&amp; ]]> \0\x1b\uffff\ud800 🐝\r\nnext';
  const xml = junitReport([verdictOf({ name: "create", status: "failed", message }), skippedVerdict("b", message)]);
  const { root } = parseXml(xml);
  assert.ok(root?.text.includes('<a b="c">&amp; ]]> \\u0000\\u001b\\uffff\\ud800 🐝\r\nnext'));
  assert.deepEqual([root?.attributes.tests, root?.attributes.failures, root?.attributes.skipped], ["2", "1", "1"]);
});

Deno.test("a resource is ok only when every stage has passed", () => {
  const create: StageResult = { name: "create", status: "passed" };
  assert.equal(resultText(verdictOf(create)), "ok (create)");
  assert.equal(
    resultText(verdictOf(create, { name: "update", status: "not proved", message: "Why." })),
    "passed (create), not proved (update)\n  update: Why.",
  );
});

Deno.test("progress is one line that fits a terminal, and nothing elsewhere", () => {
  const shown = (isTTY: boolean, term: string): string[] => {
    const writes: string[] = [];
    const progress = new Progress({ isTTY, columns: 16, write: (text) => writes.push(text) }, term);
    progress.start("a", "create");
    progress.start("b", "import");
    progress.end("a");
    progress.end("b");
    return writes.map((text) => text.replace("\r\x1b[K", ""));
  };
  assert.deepEqual(shown(true, "xterm"), ["a: create", "a: create, b: i", "b: import", ""]);
  assert.deepEqual([shown(false, "xterm"), shown(true, "dumb")], [[], []]);
});
