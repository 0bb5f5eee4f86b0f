import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { contentId, inScratchFolder } from "../../../src/host/files.ts";
import {
  crud,
  findTerraform,
  object,
  providerAddress,
  ROOT,
  run,
  string,
  terraformEnvironment,
} from "../../harness/mod.ts";

const MAIN = ["run", "-A", join(ROOT, "main.ts")];
const CODE = `import { defineProvider } from "specform";
import pluralize from "npm:pluralize@8.0.0";
import { word } from "./word.ts";
export default defineProvider({ functions: { say: { parameters: [], returns: "string", run: () => pluralize(word) } } });`;
const CONFIG = `terraform {
  required_providers {
    test = { source = "${providerAddress("test")}" }
  }
}
output "said" { value = provider::test::say() }`;

async function succeed(command: string, args: string[], options: Deno.CommandOptions = {}) {
  const exit = await run(command, args, options);
  assert.equal(exit.code, 0, exit.stdout + exit.stderr);
  return exit;
}

Deno.test("custom code in each way to run a provider", (t) =>
  inScratchFolder(async (root) => {
    const at = (...path: string[]) => join(root, ...path);
    for (const folder of ["project", "work", "dropped"]) Deno.mkdirSync(at(folder));
    const say = (word: string, folder = "project") =>
      Deno.writeTextFileSync(at(folder, "word.ts"), `export const word: string = "${word}";`);
    Deno.writeTextFileSync(at("project/openapi.yaml"), JSON.stringify(crud({ schema: object({ name: string }) })));
    Deno.writeTextFileSync(at("project/specform.ts"), CODE);
    Deno.writeTextFileSync(at("work/main.tf"), CONFIG);
    say("goose");

    const plan = (folder?: string, more: Record<string, string> = {}) => {
      const env = { ...terraformEnvironment(root, folder ? { name: "test", folder: at(folder) } : undefined), ...more };
      return run(findTerraform(), ["plan", "-no-color"], { cwd: at("work"), env, clearEnv: true });
    };
    const shows = async (pattern: RegExp, ...args: Parameters<typeof plan>) => {
      const { stdout, stderr } = await plan(...args);
      assert.match((stdout + stderr).replace(/\s+/g, " "), pattern);
    };
    const build = (
      out: string,
      packaging = "offline",
    ) => ["build", at("project"), "--name", "test", "--out", at(out), "--packaging", packaging];
    const bytesOf = (out: string) => Deno.readFileSync(at(out, "terraform-provider-test"));

    await t.step("built", async () => {
      await succeed(Deno.execPath(), [...MAIN, ...build("built")]);
      await shows(/said = "geese"/, "built");
      assert.ok(!Buffer.from(bytesOf("built")).includes(root));
    });

    await t.step("deno compile embeds it", async () => {
      say("a-word-to-find");
      await succeed(Deno.execPath(), [...MAIN, ...build("compiled", "compile")], {
        env: { DENORT_BIN: Deno.execPath() },
      }).finally(() => say("goose"));
      assert.ok(Buffer.from(bytesOf("compiled")).includes("a-word-to-find"));
    });

    await t.step("built by the generic executable", async () => {
      const script = join(ROOT, "scripts/compile.ts");
      await succeed(Deno.execPath(), ["run", "-A", script, "--out", at("dist"), "--packaging", "offline"]);
      await succeed(at("dist/specform"), build("second"), { env: { SPECFORM_CACHE_DIR: at("cache") } });
      await shows(/said = "geese"/, "second");
      assert.equal(contentId([bytesOf("second")]), contentId([bytesOf("built")]));
    });

    await t.step("dropped in", async () => {
      Deno.linkSync(at("dist/specform"), at("dropped/terraform-provider-test"));
      const env = { SPECFORM_SPEC_TEST: at("project") };
      await shows(/said = "geese"/, "dropped", env);
      say("child");
      await shows(/said = "children"/, "dropped", env);
      Deno.writeTextFileSync(at("dropped/test.specform.ts"), CODE);
      say("mouse", "dropped");
      await shows(/said = "mice"/, "dropped", env);
    });

    await t.step("serve --debug --watch, with --code", async () => {
      const flags = ["--debug", "--watch", "--name", "test", "--address", providerAddress("test")];
      const args = [...MAIN, "serve", at("project"), ...flags, "--code", at("dropped/test.specform.ts")];
      await using server = new Deno.Command(Deno.execPath(), { args, stdout: "piped", stderr: "null" }).spawn();
      let line = "";
      for await (const text of server.stdout.pipeThrough(new TextDecoderStream())) {
        if ((line += text).includes("\n")) break;
      }
      const env = { TF_REATTACH_PROVIDERS: line.split("'")[1] };
      await shows(/said = "mice"/, undefined, env);
      say('"oops', "dropped");
      await shows(/word\.ts:1:\d+: The custom code cannot be bundled/, undefined, env);
      say("tooth", "dropped");
      await shows(/said = "teeth"/, undefined, env);
    });
  }));
