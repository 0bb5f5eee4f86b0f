import assert from "node:assert/strict";
import { secretFields, settingsIn } from "../../../src/provider/steps/call_values.ts";
import { array, crud, object, string } from "../../harness/document.ts";
import { compiled } from "../compile/support.ts";

Deno.test("secret fields are named as on the wire, at any depth and in both directions", () => {
  const hidden = { ...string, "x-speakeasy-param-sensitive": true };
  const schema = object({
    name: string,
    pinCode: hidden,
    seats: array(object({ doorCode: { ...hidden, readOnly: true } })),
  });
  const { type, create } = compiled(crud({ schema })).model.resources.test_thing;
  assert.deepEqual(secretFields(type, create[0]), ["pinCode", "doorCode"]);
});

Deno.test("only an attribute with a value stands in for a setting", () => {
  const attributes = [{ name: "a", setting: "x" }, { name: "b", setting: "y" }, { name: "c" }];
  assert.deepEqual(settingsIn({ attributes }, { a: "1", b: null, c: "3" }), { x: "1" });
});
