import assert from "node:assert/strict";
import * as fc from "fast-check";
import { canonicalJson, parseJson } from "../../../src/base/json.ts";
import { parseNumber } from "../../../src/base/number.ts";
import { hasUnknown, member, memberAt, pathText, sameValue, UNKNOWN, type Value } from "../../../src/model/value.ts";
import { jsons, SEEDED } from "./arbitraries.ts";

Deno.test("a missing member is null, and a member of an unknown is unknown", () => {
  assert.equal(member({ a: false }, "a"), false);
  for (const value of [{}, null, undefined, "text", []]) assert.equal(member(value, "constructor"), null);
  assert.equal(member(parseNumber("1e30"), "rawJSON"), null);
  assert.equal(memberAt({ a: { b: 1 } }, ["a", "b"]), 1);
  assert.equal(memberAt({ a: UNKNOWN }, ["a", "b", "c"]), UNKNOWN);
  assert.equal(memberAt(undefined, []), null);
});

Deno.test("near values differ", () => {
  const values: Value[] = [null, false, 0, "", "0", [], {}, [null], [1, 2], [2, 1], { a: null }, { b: null }, 2 ** 53];
  values.push(parseNumber("9007199254740993")!, { rawJSON: "9007199254740993" });
  for (const a of values) for (const b of values) assert.equal(sameValue(a, b), a === b);
  assert.ok(sameValue(1e21, parseNumber("1e21")!));
});

Deno.test("known values are the same exactly when their canonical JSON is", async () => {
  await fc.assert(
    fc.property(jsons, jsons, (a, b) => {
      assert.ok(sameValue(a, parseJson(canonicalJson(a))));
      assert.equal(sameValue(a, b), canonicalJson(a) === canonicalJson(b));
    }),
    SEEDED,
  );
});

Deno.test("an unknown is found at any depth, and equals nothing", async () => {
  await fc.assert(
    fc.property(jsons, fc.array(fc.boolean(), { maxLength: 4 }), (known, layers) => {
      const bury = () => layers.reduce<Value>((inner, list) => list ? [known, inner] : { known, inner }, UNKNOWN);
      assert.equal(hasUnknown(known), false);
      assert.equal(hasUnknown(bury()), true);
      assert.equal(sameValue(bury(), bury()), false);
    }),
    SEEDED,
  );
});

Deno.test("a path is written as in HCL", () => {
  assert.equal(pathText([]), "");
  assert.equal(pathText(["rules", 0, "labels", { key: 'a"b' }]), 'rules[0].labels["a\\"b"]');
});
