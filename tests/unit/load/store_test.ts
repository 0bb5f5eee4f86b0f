import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { decodeModel, encodeModel } from "../../../src/load/store.ts";
import { parseJson } from "../../../src/model/json.ts";
import { modelOf } from "./fixtures.ts";

const model = modelOf(parseJson('{"a": {"description": "é\\n😀"}, "__proto__": {"version": 9007199254740993}}'));

Deno.test("a model comes back whole, with exact numbers", () => {
  const decoded = decodeModel(encodeModel(model));
  assert.equal(JSON.stringify(decoded), JSON.stringify(model));
  assert.equal(decoded.resources.a, decoded.resources.a);
});

Deno.test("an entry is parsed only when it is read", () => {
  const bytes = encodeModel(model);
  bytes[Buffer.from(bytes).indexOf('{"description"')] = 0;
  const decoded = decodeModel(bytes);
  assert.deepEqual(Object.keys(decoded.resources), ["a", "__proto__"]);
  assert.deepEqual(decoded.dataSources.shop_item, { read: [] });
  assert.throws(() => decoded.resources.a, SyntaxError);
});

Deno.test("bytes that are cut short are refused", () => {
  for (const end of [0, 10, -1]) assert.throws(() => decodeModel(encodeModel(model).subarray(0, end)), /damaged/);
});
