/** What holds for every command of the table. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readArguments } from "../../../src/cli/args.ts";
import { COMMANDS } from "../../../src/cli/table.ts";
import { cli } from "../tools/check/fixture.ts";

const slip = (word: string) => word + word.at(-1);

async function assertSuggests(args: string[], meant: string) {
  const { status, text } = await cli(...args);
  assert.equal(status, 2, text);
  assert.ok(text.includes(`Did you mean ${meant}?`), text);
}

for (const [name, [, load]] of Object.entries(COMMANDS)) {
  Deno.test(`${name} has help with an example that parses, and suggests spellings`, async () => {
    const command = (await load()).default;
    const words = name.split(" ");
    const { status, text } = await cli(...words, "--help");
    assert.equal(status, 0);
    assert.ok(text.includes(`Example:\n  specform ${name} ${command.example}`), text);
    const example = command.example.replace(/ [>|] .*/, "").match(/'[^']*'|"[^"]*"|\S+/g) ?? [];
    assert.notEqual(readArguments(command, example), "help");

    await assertSuggests([...words.slice(0, -1), slip(words.at(-1)!)], words.at(-1)!);
    for (const [flag, { choices = [] }] of Object.entries(command.flags)) {
      assert.ok(text.includes(`--${flag}`), flag);
      await assertSuggests([...words, `--${slip(flag)}`], `--${flag}`);
      const others = example.filter((word, index) => word !== `--${flag}` && example[index - 1] !== `--${flag}`);
      for (const choice of choices) await assertSuggests([...words, ...others, `--${flag}`, slip(choice)], choice);
    }
  });
}

Deno.test("on a terminal, every command is coloured unless NO_COLOR is set", () => {
  const program = `
    Deno.stderr.isTerminal = Deno.stdout.isTerminal = () => true;
    const { runCli } = await import(${JSON.stringify(import.meta.resolve("../../../src/cli/run.ts"))});
    for (const name of ${JSON.stringify(Object.keys(COMMANDS))}) await runCli([...name.split(" "), "--wrong"]);
    await runCli(["check", "absent.yaml"]);`;
  const colours = (NO_COLOR: string) => {
    const env = { ...Deno.env.toObject(), NO_COLOR, FORCE_COLOR: "", TERM: "xterm" };
    const { stdout, stderr } = spawnSync(Deno.execPath(), ["eval", program], { env, encoding: "utf8" });
    return (stdout + stderr).split("\x1b[1;31merror").length - 1;
  };
  assert.equal(colours(""), Object.keys(COMMANDS).length + 1);
  assert.equal(colours("1"), 0);
});
