import { acceptance, crud, exact, object, string } from "../../harness/mod.ts";

const CODE = `import { defineFunction, defineProvider } from "specform";
const one = (type, returns, run) => defineFunction({ parameters: [{ name: "input", type }], returns, run });
export default defineProvider({ functions: {
  split: one("string", { object: { head: { type: "string" }, rest: { type: { list: "string" } } } }, (text) => {
    const [head, ...rest] = text.split("/");
    return { head, rest };
  }),
  sum: one({ map: "number" }, "number", async (map) => Object.values(map).reduce((a, b) => a + b)),
  same: one("number", "number", (number) => number),
  fails: one("string", "string", () => { throw new Error("boom"); }),
  mistyped: one("string", "number", (text) => text),
} });`;

const output = (name: string, call: string) => `output "${name}" { value = provider::test::${call} }\n`;

acceptance("provider functions give results, and their failures are named", () => ({
  document: crud({ schema: object({ name: string }) }),
  files: { "specform.ts": CODE },
  steps: [{
    config: output("a", 'split("x/y/z")') + output("b", "sum({ p = 1, q = 2.5 })") +
      output("c", "same(9007199254740993)"),
    outputs: { a: { head: "x", rest: ["y", "z"] }, b: 3.5, c: exact("9007199254740993") },
  }, {
    config: output("a", 'fails("")') + output("b", 'mistyped("x")'),
    error: [/custom function fails failed: boom/, /custom function mistyped failed: its result must be a number/],
  }],
}));
