import assert from "node:assert/strict";
import * as fc from "fast-check";
import { shellQuote } from "../../../src/base/shell.ts";
import { MAX_WARNINGS, reportProblems } from "../../../src/cli/output.ts";
import { run } from "../../harness/process.ts";

Deno.test("the shell reads a quoted word back unchanged", async () => {
  const words = ["", "it's", "$(echo x) `y` \\ \n", ...await fc.sample(fc.string(), { seed: 1, numRuns: 200 })];
  const { stdout } = await run("/bin/sh", ["-c", `printf '%s\\0' ${words.map(shellQuote).join(" ")}`]);
  assert.deepEqual(stdout.split("\0").slice(0, -1), words);
});

Deno.test("warnings are capped and counted, errors are not, and control characters are spelled out", () => {
  const messages: string[] = [];
  const original = console.error;
  console.error = (...parts) => void messages.push(parts.at(-1));
  try {
    const warnings = Array(MAX_WARNINGS + 5).fill({ severity: "warning", message: "w" });
    reportProblems([...warnings, { severity: "error", message: "\x1b[2J" }]);
  } finally {
    console.error = original;
  }
  assert.deepEqual(messages.slice(MAX_WARNINGS - 1), [
    "w",
    "\\x1b[2J",
    "Showing 20 of 25 warnings. --strict shows them all.",
  ]);
});
