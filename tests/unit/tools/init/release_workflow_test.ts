import assert from "node:assert/strict";
import { load } from "js-yaml";
import { RELEASE_WORKFLOW } from "../../../../src/tools/init/release_workflow.ts";
import { STARTERS } from "../../../../src/tools/init/starters.ts";
import { run } from "../../../harness/process.ts";

const { on, permissions, jobs } = load(STARTERS[".github/workflows/release.yml"]());
const steps = Object.values(jobs).flatMap((job) => job.steps).filter((step) => step.run);

/** Runs a step as GitHub does, with tools that print their arguments. */
function runStep(name, env) {
  const tools = ["npm", "gh"].map((tool) => `${tool}() { printf '<%s>' "$@"; }\n`).join("");
  const script = tools + steps.find((step) => step.name === name).run;
  return run("bash", ["-ec", script], { env: { RUNNER_TEMP: "/none", GITHUB_PATH: "/dev/null", ...env } });
}

Deno.test("the workflow releases a tested tag, and only that job can write or sees the key", async () => {
  assert.deepEqual([Object.keys(on.push), permissions, jobs.release.needs], [["tags"], {}, "test"]);
  assert.deepEqual([jobs.test.permissions, jobs.release.permissions], [{ contents: "read" }, { contents: "write" }]);
  assert.doesNotMatch(JSON.stringify(jobs.test), /secrets\./);
  assert.doesNotMatch(RELEASE_WORKFLOW, /npx/);
  for (const step of steps) {
    assert.doesNotMatch(step.run, /\$\{\{/);
    assert.equal((await run("bash", ["-nc", step.run])).code, 0);
  }
});

Deno.test("the workflow installs Specform from a location, never by name", async () => {
  for (const SPECFORM_PACKAGE of ["", "specform", "@specform/specform"]) {
    const { code, stdout } = await runStep("Install Specform", { SPECFORM_PACKAGE });
    assert.equal(code, 1);
    assert.match(stdout, /^::error::Set the repository variable SPECFORM_PACKAGE.*\n$/);
  }
  const { stdout } = await runStep("Install Specform", { SPECFORM_PACKAGE: "./a $(echo b).tgz" });
  assert.ok(stdout.endsWith("<--><./a $(echo b).tgz>"), stdout);
});

Deno.test("the workflow marks a prerelease", async () => {
  for (const [GITHUB_REF_NAME, expected] of [["v1.0.0", false], ["v1.0.0-beta.1", true]]) {
    assert.ok((await runStep("Publish", { GITHUB_REF_NAME })).stdout.endsWith(`<--prerelease=${expected}>`));
  }
});
