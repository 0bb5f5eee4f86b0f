import assert from "node:assert/strict";
import type { Type } from "../../../src/model/attribute.ts";
import { UNKNOWN } from "../../../src/model/value.ts";
import { afterUpdate } from "../../../src/provider/plan/plan_computed.ts";
import { hasMergedElements } from "../../../src/provider/plan/plan_duplicates.ts";
import { Effects } from "../../../src/provider/plan/plan_walk.ts";

Deno.test("a map's key does not run into its value when duplicates are looked for", () => {
  const counts: Type = { kind: "map", element: { kind: "number" } };
  const element: Type = { kind: "object", attributes: [{ name: "m", type: counts }] };
  assert.equal(hasMergedElements({ kind: "set", element }, [{ m: { k1: 1 } }, { m: { k: 11 } }]), false);
  assert.equal(hasMergedElements({ kind: "set", element }, [{ m: { k: 1 } }, { m: { k: 1 } }]), true);
});

Deno.test("a replacement is taken back below attributes, elements and entries, but not beside them", () => {
  const effects = new Effects();
  for (const path of [["a", "b"], ["a", 0, "b"], ["a", { key: "k" }, "b"], ["ab", "c"]]) effects.requireReplace(path);
  effects.cancelReplaceInside(["a"]);
  assert.deepEqual(effects.replacePaths(), [["ab", "c"]]);
});

Deno.test("an update makes the read-only values in a map unknown", () => {
  const element: Type = {
    kind: "object",
    attributes: [
      { name: "size", type: { kind: "number" }, optional: true },
      { name: "etag", type: { kind: "string" }, computed: true },
    ],
  };
  const map = { name: "m", type: { kind: "map", element } as Type, optional: true, computed: true };
  assert.deepEqual(afterUpdate(map, { k: { size: 1, etag: "1" } }), { k: { size: 1, etag: UNKNOWN } });
});
