/**
 * `deno task test:fixing NAME [FOLDER]`: runs `specform test --fix` on a fresh server, and then `specform test` with what
 * that learned. It fails if too few resources pass, or if the server is not as it was. FOLDER keeps the reports.
 */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { inScratchFolder } from "../../src/host/files.ts";
import { ROOT } from "../harness/process.ts";
import { type Ground, GROUNDS } from "./fixing_grounds.ts";
import { examplePath, expectFewActions } from "./support/project.ts";

/** Runs the command line, and gives what it printed. A test that has failures exits with 1. */
async function specform(args: string[], env: Record<string, string> = {}): Promise<string> {
  const command = ["run", "-A", join(ROOT, "main.ts"), ...args];
  const { stdout } = await new Deno.Command(Deno.execPath(), { args: command, env, stderr: "inherit" }).output();
  return new TextDecoder().decode(stdout);
}

async function measure(name: string, ground: Ground, folder: string): Promise<void> {
  const project = join(folder, "project");
  const overlays = ground.hasSecurityOverlay ? [examplePath(name, "overlay.yaml")] : [];
  for (const overlay of overlays) expectFewActions(overlay, 0);
  const overlayFlags = overlays.flatMap((overlay) => ["--overlay", overlay]);
  await specform(["init", ground.document, "--name", name, "--out", project, ...overlayFlags]);
  await Deno.copyFile(examplePath(name, "specform.test.yaml"), join(project, "specform.test.yaml"));

  const before = await ground.contents();
  const fixes = join(folder, "fixes.yaml");
  const test = async (report: string, flags: string[]) => {
    const json = await specform(["test", project, "--server-url", ground.url, "--json", ...flags], ground.env);
    Deno.writeTextFileSync(join(folder, report), json);
    return JSON.parse(json);
  };
  const { cures } = await test("fix.json", ["--fix", fixes]);
  const { summary, resources } = await test("second.json", ["--overlay", fixes]);

  for (const { type, status, reason, stages } of resources) {
    if (status === "skipped") console.log(`${type}: skipped. ${reason}`);
    if (status === "failed") console.log(`${type}: failed at ${stages.find((one) => one.status === "failed").name}`);
  }
  const passed = summary.passed + summary.notProved;
  const tested = passed + summary.failed;
  console.log(`${name}: ${cures.length} cures. ${passed} of ${tested} pass, ${summary.passed} with all proved.`);
  assert.deepEqual(await ground.contents(), before, "The server is not as it was.");
  assert.deepEqual(resources.flatMap(({ leftovers }) => leftovers), []);
  assert.ok(passed >= ground.share * tested, `Fewer than ${ground.share * 100}% pass.`);
}

const [name, kept] = Deno.args;
if (!Object.hasOwn(GROUNDS, name) || kept !== undefined && existsSync(kept)) {
  console.error(`Give one of ${Object.keys(GROUNDS).join(", ")}, and optionally a new folder for the reports.`);
  Deno.exit(2);
}
const ground = await GROUNDS[name]();
try {
  if (kept !== undefined) Deno.mkdirSync(kept, { recursive: true });
  await (kept === undefined ? inScratchFolder((folder) => measure(name, ground, folder)) : measure(name, ground, kept));
} finally {
  await ground.close();
}
