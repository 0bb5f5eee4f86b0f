import assert from "node:assert/strict";
import { matchesPattern } from "../../../src/base/pattern.ts";
import type { Attribute, Relation, Rules, Type } from "../../../src/model/attribute.ts";
import { UNKNOWN, type Value } from "../../../src/model/value.ts";
import { validate } from "../../../src/provider/plan/validate.ts";

const text = (rules?: Rules): Type => ({ kind: "string", rules });
const optional = (name: string, type = text(), more = {}): Attribute => ({ name, type, optional: true, ...more });
const check = (attributes: Attribute[], config: Value) => validate({ kind: "object", attributes }, config);
const paths = (type: Type, a: Value, more = {}) => check([optional("a", type, more)], { a }).map(({ path }) => path);
const short = text({ maxLength: 1 });

Deno.test("a diagnostic points as deep as Terraform can follow, and at no secret key", () => {
  const item: Type = { kind: "object", attributes: [optional("b", { kind: "map", element: short })] };
  const items = [{ b: null }, { b: { k: "xx" } }];
  assert.deepEqual(paths({ kind: "list", element: item }, items), [["a", 1]]);
  assert.deepEqual(paths(item, items[1]), [["a"]]);
  assert.deepEqual(paths({ kind: "map", element: short }, { k: "xx" }), [["a", { key: "k" }]]);
  assert.deepEqual(paths({ kind: "set", element: item }, items), [["a"]]);
  assert.deepEqual(paths({ kind: "map", element: short }, { k: "xx" }, { sensitive: true }), [["a"]]);
});

Deno.test("a read-only attribute cannot be set, except where Terraform's type demands every attribute", () => {
  const item: Type = { kind: "object", attributes: [{ name: "b", type: text(), computed: true }] };
  const list: Type = { kind: "list", element: item };
  assert.deepEqual(paths(list, [{ b: null }, { b: "" }, { b: UNKNOWN }, UNKNOWN]), [["a", 1], ["a", 2]]);
  assert.deepEqual(paths({ kind: "list", element: list }, [[{ b: "" }]]), []);
});

Deno.test("only what an unknown value leaves open waits", () => {
  const rules = { maxItems: 1, uniqueItems: true };
  assert.deepEqual(paths(short, UNKNOWN), []);
  assert.deepEqual(paths({ kind: "set", element: short, rules }, [UNKNOWN, UNKNOWN]), []);
  assert.deepEqual(paths({ kind: "list", element: short, rules }, [UNKNOWN, UNKNOWN]), [["a"]]);
  assert.deepEqual(paths({ kind: "list", element: short }, [UNKNOWN, "xx"]), [["a", 1]]);
});

Deno.test("relations refuse exactly these combinations of set, null and unknown", () => {
  const values: [string, Value][] = [["s", ""], ["n", null], ["u", UNKNOWN]];
  const refused: [Relation["kind"], string[]][] = [["conflicts", ["ss"]], ["xor", ["ss", "nn"]], ["requires", ["sn"]]];
  for (const [kind, expected] of refused) {
    for (const paths of [[["b"]], [["..", "b"]], [["a"], ["b"]], [["..", "a"], ["..", "b"]]]) {
      const attributes = [optional("a", text(), { relations: [{ kind, paths }] }), optional("b")];
      const found = values.flatMap(([x, a]) =>
        values.flatMap(([y, b]) => check(attributes, { a, b }).map(() => x + y))
      );
      assert.deepEqual(found, expected, `${kind} ${paths}`);
    }
  }
});

Deno.test("patterns of other dialects are understood", () => {
  for (
    const [pattern, good, bad] of [
      ["(?i)^ab$", "AB", "abc"],
      ["\\A[[:alpha:]]+\\z", "ab", "a1"],
      ["^(?P<n>\\d)\\-\\_$", "1-_", "1-"],
      ["^\\p{L}.$", "é🐝", "1a"],
      ["^[\\w-.]+$", "a-.", "a b"],
      ["b", "abc", "ac"],
    ]
  ) assert.deepEqual([matchesPattern(pattern, good), matchesPattern(pattern, bad)], [true, false], pattern);
});

Deno.test("a pattern that ran out of time still judges other values", () => {
  const type: Type = { kind: "list", element: text({ pattern: "^(x+)+$" }) };
  const found = check([optional("a", type)], { a: [`${"x".repeat(64)}!`, "xx", "y"] });
  assert.deepEqual(found.map(({ severity, path }) => [severity, path]), [["warning", ["a", 0]], ["error", ["a", 2]]]);
});
