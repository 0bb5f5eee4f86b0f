import assert from "node:assert/strict";
import * as fc from "fast-check";
import { JqError, jqFault, loadJqFor, transform, transformEach, tryTransform } from "../../../src/base/jq.ts";
import { parseJson } from "../../../src/base/json.ts";

await loadJqFor({ steps: [{ jq: "." }] });

Deno.test("the engine is loaded only for data that holds a program", async () => {
  const fresh = await import(`../../../src/base/jq.ts?unloaded`);
  await fresh.loadJqFor({ properties: { jq: { type: "string" } } });
  assert.throws(() => fresh.jqFault("."), /not loaded/);
});

Deno.test("programs have all of jq", () => {
  for (
    const [program, input, output] of [
      [`if has("n") and (.n | test("^[0-9]+$")) then .n |= tonumber else . end`, { n: "80" }, { n: 80 }],
      [`.n |= if type == "number" then tostring else . end`, { n: 80 }, { n: "80" }],
      [`. + {a: .b.a} | del(.b) # lifted`, { b: { a: 1 } }, { a: 1 }],
      [`to_entries | map("\\(.key)=\\(.value)")`, { é: "😀" }, ["é=😀"]],
      ["-length", "abc", -3],
      ["select(. > 1)", 1, undefined],
      ["error", null, null],
    ]
  ) assert.deepEqual(transform(program, input), output, program);
});

Deno.test("numbers keep every digit", () => {
  const text = `{"a":9007199254740993,"b":0.12345678901234567890123}`;
  assert.equal(JSON.stringify(transform("{a, b}", parseJson(text))), text);
  assert.equal(transform(".a | tostring", parseJson(text)), "9007199254740993");
  assert.equal(JSON.stringify(transform("tonumber", "9007199254740993")), "9007199254740993");
});

Deno.test("the identity program changes nothing", () => {
  fc.assert(
    fc.property(fc.json({ stringUnit: "grapheme" }), (text) => {
      assert.equal(JSON.stringify(transform(".", parseJson(text))), JSON.stringify(parseJson(text)));
    }),
    { seed: 1, numRuns: 40 },
  );
});

Deno.test("many items give what each gives alone", () => {
  const items = [1, null, 3];
  for (const program of [". + 1 # more", "select(. > 1)", "def twice: . * 2; twice", "halt"]) {
    assert.deepEqual(transformEach(program, items), items.map((item) => transform(program, item)), program);
  }
  assert.throws(() => transformEach(". + 1", ["a", 1]), /`\. \+ 1` failed: string and number cannot be added/);
  assert.throws(() => transformEach("., .", items), /2 results/);
});

Deno.test("a program that does not compile says why, and checking runs nothing", () => {
  assert.match(jqFault("{a: "), /^syntax error.*line 1/);
  assert.match(jqFault("nonesuch"), /^nonesuch\/0 is not defined/);
  assert.equal(jqFault(`error("boom")`), undefined);
});

Deno.test("a failure names the program and not the values, and the engine goes on", () => {
  for (const program of [".a + 1", ".a | tonumber", ".a | fromjson", ". - 1", ".a[]"]) {
    assert.throws(() => transform(program, { a: "hunter2) and more than jq would quote" }), (error) => {
      assert.ok(error instanceof JqError && error.message.includes(program));
      assert.doesNotMatch(error.message, /hunter2|more than/);
      return true;
    });
  }
  assert.throws(() => transform(".[]", [1, 2]), /2 results/);
  assert.equal(tryTransform(".a", 1), 1);
  assert.equal(transform(". + 1", 1), 2);
  assert.equal(Deno.exitCode, 0);
});
