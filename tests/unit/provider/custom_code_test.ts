import assert from "node:assert/strict";
import { CustomCode } from "../../../src/provider/custom_code.ts";

Deno.test("a modifier or a default that returns a promise is refused by name", () => {
  const late = () => Promise.reject(new Error("late"));
  const code = new CustomCode({ modifiers: { late }, defaults: { late } }, { kind: "object", attributes: [] }, {});
  const attribute = { name: "a", type: { kind: "string" }, custom: { modifiers: ["late"], fallback: "late" } };
  const values = { planned: "x", configured: "x", prior: null };
  assert.throws(() => code.modify(attribute, ["a"], values), /modifier "late" failed: it returned a promise/);
  assert.throws(() => code.defaultOf(attribute, ["a"]), /default "late" failed: it returned a promise/);
});
