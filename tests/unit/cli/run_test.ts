import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readArguments } from "../../../src/cli/args.ts";
import { COMMANDS } from "../../../src/cli/table.ts";
import { inScratchFolder } from "../../../src/host/files.ts";
import { VERSION } from "../../../src/version.ts";
import { crud, object, string } from "../../harness/document.ts";
import { ROOT, run } from "../../harness/process.ts";

const specform = (args: string[], folder = ROOT) =>
  run(Deno.execPath(), ["task", "--quiet", "--config", join(ROOT, "deno.json"), "specform", ...args], {
    cwd: folder,
    env: { INIT_CWD: folder, SPECFORM_PACKAGING: "offline" },
  });

Deno.test("every command's example is valid, and docs/cli.md names all its flags", async () => {
  const manual = Deno.readTextFileSync(join(ROOT, "docs/cli.md"));
  for (const [name, [, load]] of Object.entries(COMMANDS)) {
    const command = (await load()).default;
    assert.notEqual(readArguments(command, command.example.split(" > ")[0].split(" ")), "help");
    for (const word of [`specform ${name}`, ...Object.keys(command.flags).map((flag) => `--${flag}`)]) {
      assert.ok(manual.includes(word), word);
    }
  }
});

Deno.test("help and the version exit 0, and wrong usage 2", async () => {
  assert.deepEqual(await specform(["--version"]), { code: 0, stdout: `specform ${VERSION}\n`, stderr: "" });
  assert.match((await specform(["help", "build"])).stdout, /Usage: specform build SOURCE --out DIR[^]*Example:/);
  assert.equal((await specform([])).code, 2);
  assert.deepEqual(await specform(["biuld"]), {
    code: 2,
    stdout: "",
    stderr: "error: Unknown command biuld. Did you mean build?\nSee specform --help.\n",
  });
});

Deno.test("bad input exits 1 with a plain message, and paths start where the user stands", () =>
  inScratchFolder(async (folder) => {
    const write = (file: string, value: unknown) => Deno.writeTextFileSync(join(folder, file), JSON.stringify(value));
    const good = crud({ schema: object({ name: string }) });
    const odd = { "/odd": { get: { "x-speakeasy-entity-operation": "Odd#frobnicate", responses: {} } } };
    write("good.json", good);
    write("warns.json", { ...good, paths: { ...good.paths as object, ...odd } });
    for (
      const [args, message] of [
        [["missing.yaml", "--out", "out"], /^error: .*missing\.yaml/],
        [["good.json", "--out", "good.json/out"], /^error: Not a directory.*good\.json/m],
        [["warns.json", "--out", "out", "--strict"], /^warning: .*warns\.json[^]*--strict allows none/],
      ] as const
    ) {
      const { code, stderr } = await specform(["build", "--name", "test", ...args], folder);
      assert.match(stderr, message);
      assert.doesNotMatch(stderr, /\n\s+at |fault in Specform/);
      assert.equal(code, 1);
    }
    assert.ok(!existsSync(join(folder, "out")));
  }));
