import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { parseJson } from "../../../src/base/json.ts";
import { decodeModel, encodeModel, fileRanges } from "../../../src/load/store.ts";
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
  assert.deepEqual(decoded.dataSources.shop_item, model.dataSources.shop_item);
  assert.throws(() => decoded.resources.a, SyntaxError);
});

Deno.test("a file with a long index opens from an offset, with its encoded schemas", () => {
  const large = modelOf(Object.fromEntries(Array.from({ length: 9000 }, (_, version) => [`r${version}`, { version }])));
  const encoded = { blocks: Uint8Array.of(10, 0, 255), identities: new Uint8Array() };
  const path = Deno.makeTempFileSync();
  Deno.writeFileSync(path, Buffer.concat([Buffer.from("head\n"), encodeModel(large, encoded)]));
  const bytes = fileRanges(path);
  try {
    const decoded = decodeModel(bytes, 5);
    assert.deepEqual({ ...decoded.encoded }, encoded);
    assert.deepEqual(decoded.resources.r8998, { version: 8998 });
    Deno.truncateSync(path, 5);
    assert.throws(() => decoded.resources.r8999, /cut short/);
  } finally {
    bytes.close();
    Deno.removeSync(path);
  }
});

Deno.test("bytes that are cut short are refused", () => {
  for (const end of [0, 10, -1]) assert.throws(() => decodeModel(encodeModel(model).subarray(0, end)), /damaged/);
});
