import assert from "node:assert/strict";
import { suggestion } from "../../../src/base/spelling.ts";
import { readArguments } from "../../../src/cli/args.ts";

const command = {
  operands: ["SOURCE", "[TYPE]"],
  flags: {
    out: { value: "DIR", required: true, help: "" },
    overlay: { value: "FILE", repeats: true, help: "" },
    kind: { value: "KIND", choices: ["compile", "offline"], help: "" },
    strict: { help: "" },
  },
};

Deno.test("flags and operands are read in any order", () => {
  assert.deepEqual(readArguments(command, ["--overlay", "a", "s", "--out=-d", "--overlay=b", "--", "--help"]), {
    operands: ["s", "--help"],
    flags: { out: "-d", overlay: ["a", "b"], kind: undefined, strict: false },
  });
  assert.equal(readArguments(command, ["--wrong", "-h"]), "help");
});

Deno.test("each misuse is named", () => {
  for (
    const [args, message] of [
      ["--out d", "SOURCE is required."],
      ["s", "--out is required."],
      ["s --out", "--out needs a value: --out DIR."],
      ["s --out=", "--out needs a value: --out DIR."],
      ["s --out --strict", "--out needs a value: --out DIR."],
      ["s --out a --out b", "--out may be given only once."],
      ["s t u --out d", 'Unexpected argument "u".'],
      ["s --out d --strict=no", "--strict takes no value."],
      ["s --out d --stirct", "Unknown flag --stirct. Did you mean --strict?"],
      ["s -out d", "Unknown flag -out. Did you mean --out?"],
      ["s --constructor", "Unknown flag --constructor."],
      ["s --out d --kind ofline", '--kind must be compile or offline, not "ofline". Did you mean offline?'],
    ]
  ) assert.throws(() => readArguments(command, args.split(" ")), { name: "UsageError", message });
});

Deno.test("only near words are suggested", () => {
  assert.equal(suggestion("biuld", ["install", "build"]), " Did you mean build?");
  assert.equal(suggestion("--output", ["--name", "--out"]), " Did you mean --out?");
  assert.equal(suggestion("publish", ["install", "build"]), "");
});
