import assert from "node:assert/strict";
import * as fc from "fast-check";
import { canonicalJson, isJsonObject, own, parseJson, tryParseJson } from "../../../src/base/json.ts";
import { parseNumber } from "../../../src/base/number.ts";
import { jsons, SEEDED } from "../model/arbitraries.ts";

Deno.test("JSON survives writing and parsing, compact, indented or canonical", async () => {
  await fc.assert(
    fc.property(jsons, fc.constantFrom(0, 2), (value, indent) => {
      assert.deepEqual(parseJson(JSON.stringify(value, null, indent)), value);
      assert.deepEqual(parseJson(canonicalJson(value)), value);
    }),
    SEEDED,
  );
});

Deno.test("a number is parsed alike wherever it stands", async () => {
  const literals = fc.stringMatching(/^-?(0|[1-9]\d{0,18})(\.0{0,8}\d{1,12})?([eE][+-]?\d{1,3})?$/);
  const examples = ["-0", "-0.0", "-0.00", "0.0000001", "9007199254740993", "1e400"].map((text): [string] => [text]);
  await fc.assert(
    fc.property(literals, (text) => {
      const number = parseNumber(text);
      assert.deepEqual(parseJson(text), number);
      assert.deepEqual(parseJson(`[${text}]`), [number]);
      assert.deepEqual(parseJson(`[1,${text}]`), [1, number]);
      assert.deepEqual(parseJson(`{"a":${text}}`), { a: number });
      assert.deepEqual(parseJson(`{"a":\n\t${text}}`), { a: number });
    }),
    { ...SEEDED, examples },
  );
});

Deno.test("text that is not JSON throws, or gives undefined", () => {
  for (const text of ["", "{", "<html>", "[1e5,]"]) {
    assert.throws(() => parseJson(text), SyntaxError);
    assert.equal(tryParseJson(text), undefined);
  }
  assert.equal(tryParseJson("null"), null);
});

Deno.test("keys are only text", () => {
  for (const text of ['{"__proto__":{"a":1}}', '{"__proto__":{"a":12345678901234567890}}']) {
    assert.equal(canonicalJson(parseJson(text)), text);
  }
  assert.equal(own({}, "constructor"), undefined);
  assert.equal(own(undefined, "a"), undefined);
  assert.equal(own({ a: 0 }, "a"), 0);
  assert.equal(isJsonObject({ rawJSON: "1" }), true);
  for (const other of [null, [], "a", parseNumber("1e30")]) assert.equal(isJsonObject(other), false);
});

Deno.test("canonical JSON is spelled as jsonencode spells it", () => {
  assert.equal(
    canonicalJson(parseJson('{ "b": [1.0, 1e21], "9": "<&>\\u2028", "10": {"z": null, "a": "é"} }')),
    '{"10":{"a":"é","z":null},"9":"\\u003c\\u0026\\u003e\\u2028","b":[1,1000000000000000000000]}',
  );
});
