import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import { dump } from "js-yaml";
import { type Problem, problemText } from "../../../src/model/diagnostic.ts";
import { parseDocument } from "../../../src/spec/parse.ts";

function parse(input: string | Uint8Array, file = "a.yaml") {
  const problems: Problem[] = [];
  const document = parseDocument(file, typeof input === "string" ? Buffer.from(input) : input, problems);
  const at = (pointer: string) => `${document.locate(pointer).line}:${document.locate(pointer).column}`;
  return { value: document.value, json: JSON.stringify(document.value), warnings: problems.map(problemText), at };
}

Deno.test("every encoding gives the same value", () => {
  for (const text of ["a: |\r\n  é😀\r\n", "\ufeffa: |\r  é😀\r"]) {
    const utf32 = () => Buffer.from(Uint32Array.from([...text], (c) => c.codePointAt(0)!).buffer);
    const utf16 = () => Buffer.from(text, "utf16le");
    for (const bytes of [Buffer.from(text), utf16(), utf16().swap16(), utf32(), utf32().swap32()]) {
      assert.deepEqual(parse(bytes).value, { a: "é😀\n" });
    }
  }
  assert.throws(() => parse(Buffer.from("a: 1\nb: caf\xe9 x\n", "latin1")), /a.yaml:2:7: .*not valid UTF-8/);
});

Deno.test("YAML scalars keep their meaning", () => {
  for (
    const [yaml, json] of [
      ["- 9007199254740993\n- 0.10000000000000000001\n- 1e3", "[9007199254740993,0.10000000000000000001,1000]"],
      ["[0xFFFFFFFFFFFFFFFF, 0o17, +1, -.5, 1_000]", '[18446744073709551615,15,1,-0.5,"1_000"]'],
      ["[2024-01-02, yes, ~, True, '1', !!str 2, !!int '3']", '["2024-01-02","yes",null,true,"1","2",3]'],
      ["200: a\n1.10: b\nnull:\n__proto__: d", '{"200":"a","1.10":"b","null":null,"__proto__":"d"}'],
      ["maximum: .inf\nminimum: -.inf\nexample: .nan", '{"example":".nan"}'],
      [
        "openapi: 3.0\ninfo: {version: 1.10}\nx: {version: 1.10}",
        '{"openapi":"3.0","info":{"version":"1.10"},"x":{"version":1.1}}',
      ],
      ['{"openapi": 3.0, "info": {"version" : 1.10}}', '{"openapi":"3.0","info":{"version":"1.10"}}'],
      ["[&a 1, *a, &a 2, *a]", "[1,1,2,2]"],
      ["---\na: 1\n---\n", '{"a":1}'],
      ["# nothing\n", "null"],
    ]
  ) assert.equal(parse(yaml).json, json, yaml);
});

Deno.test("merge keys yield to own keys and to earlier merges, and are located at their anchor", () => {
  const { value, warnings, at } = parse("- &a {x: 1, y: 1, w: 1}\n- &b {y: 2, z: 2}\n- w: 3\n  <<: [*a, *b]\n  x: 3");
  assert.deepEqual((value as unknown[])[2], { w: 3, x: 3, y: 1, z: 2 });
  assert.deepEqual(warnings, []);
  assert.deepEqual(["/2/x", "/2/y", "/2/z"].map(at), ["5:3", "1:13", "2:13"]);
});

Deno.test("a duplicate key is a warning with both lines, and the later value stands", () => {
  for (const text of ['x: 0\n"a": 1\na: 2', '{"x": 0,\n"a": 1,\n"\\u0061": 2}']) {
    const { value, warnings } = parse(text);
    assert.deepEqual(value, { x: 0, a: 2 });
    assert.match(warnings.join("|"), /^a.yaml:3:1: The duplicate key "a" replaces the one on line 2[^|]*$/);
  }
});

Deno.test("pointers are located, or else their nearest ancestor", () => {
  const pointers = ["/p/~1a~0", "/p/~1a~0/1", "/p/~1a~0/1/none"];
  assert.deepEqual(pointers.map(parse("p:\n  '/a~':\n    - 1\n    - k: 2").at), ["2:3", "4:7", "4:7"]);
  assert.deepEqual(pointers.map(parse('{"p": {\n\t"/a~": ["\\\\",\n {"k": 2}]}}').at), ["2:2", "3:2", "3:2"]);
});

Deno.test("syntax errors name their place", () => {
  for (
    const [text, file, message] of [
      ["a: 1\n  b: 2", "a.yaml", /a.yaml:2:4: Invalid YAML/],
      ["a: *b", "a.yaml", /:1:4: The alias \*b has no anchor/],
      ["a: &a [*a]", "a.yaml", /:1:8: .*inside its own anchor/],
      ["a: {{b}}", "a.yaml", /:1:5: A key must be text/],
      ["<<: 1", "a.yaml", /:1:1: The merge key/],
      ["a: 1\n---\nb: 1", "a.yaml", /:3:1: .*more than one/],
      ["<!DOCTYPE html>", "a.yaml", /web page/],
      ['{"a": 1,\n}', "a.json", /a.json:2:1: Invalid JSON: expected a key/],
      ['{"a": [1', "a.json", /:1:9: .*found the end of the file/],
      ['{"a": "\\q"}', "a.json", /:1:7: .*bad escape/],
    ] as const
  ) assert.throws(() => parse(text, file), { name: "InputError", message });
});

Deno.test("nesting and alias expansion are bounded", () => {
  const nest = (levels: number, core: string) => "[".repeat(levels) + core + "]".repeat(levels);
  for (const core of ["1", "1e400", "yaml"]) {
    assert.ok(Array.isArray(parse(nest(256, core)).value));
    for (const levels of [257, 100_000]) assert.throws(() => parse(nest(levels, core)), /limit of 256 levels/);
  }
  assert.throws(() => parse(`- &a ${nest(200, "x")}\n- ${nest(56, "*a")}`), /:2:59: .*limit of 256 levels/);
  const laughs = Array.from({ length: 9 }, (_, i) => `- &a${i + 1} [${Array(10).fill(`*a${i}`).join(", ")}]`);
  assert.throws(() => parse(["- &a0 x", ...laughs].join("\n")), /limit of 5,000,000 values/);
});

Deno.test("any value comes back from its YAML and its JSON", async () => {
  await fc.assert(
    fc.property(fc.jsonValue(), (generated) => {
      const expected = JSON.parse(JSON.stringify(generated));
      for (const text of [dump(expected), JSON.stringify(expected, null, "\t")]) {
        const { json, warnings, at } = parse(text);
        assert.deepEqual([JSON.parse(json), warnings], [expected, []]);
        assert.match(at("/0"), /^[1-9]\d*:[1-9]\d*$/);
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});

Deno.test("what pasting leaves in a file is named", () => {
  for (
    const [text, message] of [
      ["```yaml\na: 1\n```", /f:1:1: .*Markdown code fence/],
      ["a:\u00a01\nb:\n  c: 2", /f:1:3: .*no-break/],
      ['// note\n{\n"a": 1\n}', /f:1:1: .*comments/],
    ]
  ) assert.throws(() => parseDocument("f", new TextEncoder().encode(text), []), message);
});

Deno.test("a file of too many entries is refused before it is parsed", () => {
  for (const text of ["- 1\n".repeat(5_000_001), `[${"1,".repeat(5_000_000)}1]`]) {
    assert.throws(() => parseDocument("f", new TextEncoder().encode(text), []), /limit of 5,000,000 entries/);
  }
});
