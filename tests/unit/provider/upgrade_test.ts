import assert from "node:assert/strict";
import { upgradeState } from "../../../src/provider/state/upgrade.ts";

const [string, number] = [{ kind: "string" }, { kind: "number" }];
const object = (types, flags = {}) => ({
  kind: "object",
  attributes: Object.entries(types).map(([name, type]) => ({ name, type, ...flags })),
});
const union = (types) => object(types, { variant: true });
const upgrade = (type, value, keys = []) => upgradeState({ type: object({ value: type }), keys, read: [] }, { value });

Deno.test("upgrade converts what loses nothing", () => {
  const cases = [
    [number, "7", 7],
    [{ kind: "list", element: string }, 7, ["7"]],
    [object({ a: number }), [], null],
    [object({ a: number }), '{"a":1}', { a: 1 }],
    [{ kind: "string", format: "json" }, { a: 1 }, '{"a":1}'],
    [union({ str: string, number }), "7", { str: "7", number: null }],
    [
      union({ wide: object({ a: number, b: number }), narrow: object({ a: number }) }),
      { a: 1 },
      { wide: null, narrow: { a: 1 } },
    ],
    [object({ a: number }), { one: { a: 1 }, two: null }, { a: 1 }],
    [object({ a: number }), { a: null, removed: { a: 1 } }, { a: null }],
  ];
  for (const [type, saved, value] of cases) {
    assert.deepEqual(upgrade(type, saved), { state: { value }, diagnostics: [] });
  }
});

Deno.test("upgrade nulls the rest with a warning", () => {
  for (const [type, saved] of [[number, "007"], [string, ["a", "b"]], [{ kind: "map", element: number }, { k: "x" }]]) {
    const { state, diagnostics } = upgrade(type, saved);
    assert.deepEqual([state, diagnostics.map(({ severity }) => severity)], [{ value: null }, ["warning"]]);
  }
});

Deno.test("upgrade does not let an identifier fall back to its default", () => {
  const { diagnostics } = upgrade(number, "west", [{ name: "value", path: ["value"], default: 1 }]);
  assert.match(diagnostics[0].detail, /^value identifies the object/);
});
