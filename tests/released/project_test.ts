/** The files that a release wrote for its users still work. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { Api, findTerraform } from "../harness/mod.ts";
import { schemaOf } from "./cases.ts";
import { schemaBreaks } from "./compare.ts";
import { exited, INPUTS, namesIn, readJson, readText, releases, Sandbox } from "./support.ts";

/** The arguments of each `specform` command in a project's README and workflow, with their placeholders filled. */
function commandsIn(project: string, placeholders: Record<string, string>): string[][] {
  const text = readText(project, "README.md") + readText(project, ".github/workflows/release.yml");
  const lines = [...text.matchAll(/^(?: *|.* run: )specform ([^#\n]+)/gm)].map(([, line]) => line.trim());
  return [...new Set(lines)].map((line) => line.split(" ").map((word) => placeholders[word] ?? word));
}

async function checkProject(folder: string, name: string): Promise<void> {
  using sandbox = new Sandbox();
  const cwd = sandbox.copy(join(folder, "project"), "project");
  exited(0, await sandbox.specform(["check", "."], { cwd }));
  assert.deepEqual(schemaBreaks(readJson(folder, "schema.json"), await schemaOf(sandbox, name, [cwd])), []);
}

async function followReadme(folder: string, name: string): Promise<void> {
  using sandbox = new Sandbox();
  await using api = await Api.start();
  const cwd = sandbox.copy(join(folder, "project"), "project");
  const prefix = name.toUpperCase();
  const env = {
    ...await sandbox.newHome(),
    [`${prefix}_SERVER_URL`]: api.url,
    [`${prefix}_BEARER_AUTH`]: "token",
  };
  const commands = commandsIn(cwd, {
    "OLD": join(folder, "project"),
    '"$GITHUB_REF_NAME"': "v1.2.3",
    '"$RUNNER_TEMP/release"': sandbox.path("release"),
  });
  assert.deepEqual(commands.map(([command]) => command), ["check", "test", "build", "diff", "install", "release"]);
  for (const args of commands) {
    const exit = await sandbox.specform(args, { cwd, env });
    // A release for every platform downloads their runtimes, so this one stops for lack of a key. cli_test.ts signs one.
    if (args[0] === "release") assert.match(exited(1, exit).stderr, /SPECFORM_SIGNING_KEY/);
    else exited(0, exit);
  }
  assert.ok(existsSync(join(cwd, "dist", `terraform-provider-${name}`)));

  exited(0, await sandbox.run(findTerraform(), ["init"], { cwd, env }));
  const { stdout } = exited(0, await sandbox.run(findTerraform(), ["plan"], { cwd, env }));
  assert.match(stdout, /\.example will be created/);
}

for (const { version, folder } of releases()) {
  for (const name of namesIn(join(folder, "projects"))) {
    Deno.test(`released ${version}: the project that init wrote for ${name} checks and keeps its schema`, () =>
      checkProject(join(folder, "projects", name), name));
  }

  // Every project of a release names the same commands.
  Deno.test(`released ${version}: the commands that a project names work, and its example plans`, () =>
    followReadme(join(folder, "projects/depot"), "depot"));

  Deno.test(`released ${version}: docs still knows the pages that it wrote, and replaces them`, async () => {
    using sandbox = new Sandbox();
    const out = sandbox.copy(join(folder, "pages"), "pages");
    assert.match(readText(out, "docs/resources/author.md"), /`died`/);
    exited(0, await sandbox.specform(["docs", join(INPUTS, "library"), "--name", "library", "--out", out]));
    assert.doesNotMatch(readText(out, "docs/resources/author.md"), /`died`/);
  });
}
