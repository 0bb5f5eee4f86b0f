/** The rules by which a response becomes observed values. */
import assert from "node:assert/strict";
import { loadJqFor } from "../../../src/base/jq.ts";
import type { Json } from "../../../src/base/json.ts";
import type { Field, Mapping } from "../../../src/model/mapping.ts";
import { type Decoded, type DecodeOptions, decodeResponse } from "../../../src/provider/mapping/response.ts";
import { type ObservedObject, TIES } from "../../../src/provider/observed.ts";
import { array, field, integer, json, map, object, single, string, union } from "./mappings.ts";

async function decode(mapping: Mapping, body: Json, options: Partial<DecodeOptions> = {}): Promise<Decoded> {
  await loadJqFor(mapping);
  return decodeResponse({ mapping }, body, { partial: false, pick: (items) => items.at(-1), ...options });
}

const withA = (mapping: Mapping = string, flags: Partial<Field> = {}) => object(field("a", mapping, flags));
const inData = (mapping: Mapping, flags: Partial<Field> = {}) => object({ wire: "data", mapping, ...flags });
const textOrNumber = union({ text: string, number: integer });
const withRest = { ...withA(), rest: field("more", map(integer)), ignored: ["links"] };
const failing: Mapping = { ...string, jq: ".name" };

// deno-fmt-ignore
const OBSERVED: [name: string, mapping: Mapping, body: Json, observed: ObservedObject, Partial<DecodeOptions>?][] = [
  ["a field goes to its attribute", withA(string, { wire: "A" }), { A: "v", other: 1 }, { a: "v" }],
  ["a missing field is null", withA(), {}, { a: null }],
  ["a missing field has its default", withA(string, { default: "d" }), {}, { a: "d" }],
  ["null is not replaced by the default", withA(string, { default: "d" }), { a: null }, { a: null }],
  ["a partial response says nothing of a missing field", withA(), {}, {}, { partial: true }],
  ["a partial response can say null", withA(), { a: null }, { a: null }, { partial: true }],
  ["a constant is not observed", withA({ kind: "const", value: "c" }), { a: "c" }, {}],
  ["a value of the wrong type is passed on", withA(array(string)), { a: "v" }, { a: "v" }],
  ["free-form JSON becomes canonical text", withA(json), { a: { z: 1, b: 2 } }, { a: '{"b":2,"z":1}' }],
  ["null does not undo another field's value", object(field("a"), field("a", string, { wire: "b" })), { a: "v" },
    { a: "v" }],
  ["an alias gets the value too", withA(string, { aliases: [["o", "b"]] }), { a: "v" }, { a: "v", o: { b: "v" } }],
  ["an alias does not get null", withA(string, { aliases: [["b"]] }), {}, { a: null }],
  ["null is dropped from an array of objects", withA(array(withA())), { a: [null, { a: "v" }] }, { a: [{ a: "v" }] }],
  ["null stays in an array of scalars", withA(array(string)), { a: [null, "v"] }, { a: [null, "v"] }],
  ["undeclared properties are additional", withRest, { a: "v", k: 1, links: [] }, { a: "v", more: { k: 1 } }],
  ["no additional properties are null", withRest, { a: "v" }, { a: "v", more: null }],
  ["an envelope is flattened", inData(withA()), { data: { a: "v" } }, { a: "v" }],
  ["a missing optional envelope is an empty one", inData(withA()), {}, { a: null }],
  ["the entity is picked from an array", single(withA()), [{ a: "1" }, { a: "2" }], { a: "2" }],
  ["the variants that do not fit are null", withA(textOrNumber), { a: 1 }, { a: { text: null, number: 1 } }],
  ["variants that tie are all read", withA(union({ x: string, y: string })), { a: "v" },
    { a: { x: "v", y: "v", [TIES]: ["x", "y"] } }],
  ["a jq program runs first", withA(failing), { a: { name: "v" } }, { a: "v" }],
  ["an item that its program drops is gone", withA(array({ ...integer, jq: "select(. > 1)" })), { a: [1, 2] },
    { a: [2] }],
  ["an entry that its program drops is gone", withA(map({ ...integer, jq: "select(. > 1)" })), { a: { x: 1, y: 2 } },
    { a: { y: 2 } }],
  ["a lenient read passes over a failing program", withA(failing), { a: "v" }, { a: "v" }, { lenient: true }],
  ["refine runs last", withA(), { a: "v" }, { b: "v" }, { refine: ({ a }) => ({ b: a }) }],
];

for (const [name, mapping, body, observed, options] of OBSERVED) {
  Deno.test(name, async () => assert.deepEqual((await decode(mapping, body, options)).observed, observed));
}

const UNRECOGNISED: [name: string, mapping: Mapping, body: Json, places: string[]][] = [
  ["an unknown variant is reported", textOrNumber, true, ["the body"]],
  ["its place has the index in an array", withA(array(textOrNumber)), { a: [1, true] }, ["a[1]"]],
  ["its place hides the key in a map", withA(map(textOrNumber)), { a: { key: true } }, ["a.*"]],
  ["{} is no variant, rather than an unknown one", withA(textOrNumber), { a: {} }, []],
];

for (const [name, mapping, body, places] of UNRECOGNISED) {
  Deno.test(name, async () => assert.deepEqual((await decode(mapping, body)).unrecognised, places));
}

const MISMATCHES: [mapping: Mapping, body: Json, message: string][] = [
  [withA(), [], "the body should be an object, but is an array"],
  [single(withA()), {}, "the body should be an array, but is an object"],
  [inData(withA(), { required: true }), {}, "data should be an object, but is null"],
  [inData(single(withA())), { data: ["v"] }, "data[0] should be an object, but is a single value"],
];

for (const [mapping, body, message] of MISMATCHES) {
  Deno.test(message, () => assert.rejects(decode(mapping, body), { name: "ResponseMismatchError", message }));
}

Deno.test("a failing jq program is an error", () => assert.rejects(decode(withA(failing), { a: "v" }), /JqError/));

Deno.test("a missing optional array is picked from as an empty one", async () => {
  const offered: ObservedObject[][] = [];
  const pick = (items: ObservedObject[]): undefined => {
    offered.push(items);
  };
  await decode(inData(single(withA())), {}, { pick });
  assert.deepEqual(offered, [[]]);
});
