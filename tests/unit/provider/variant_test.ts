/** The rules by which JSON is taken for one variant of a union. */
import assert from "node:assert/strict";
import { loadJqFor } from "../../../src/base/jq.ts";
import type { Json } from "../../../src/base/json.ts";
import type { Mapping, UnionMapping } from "../../../src/model/mapping.ts";
import { bestVariants } from "../../../src/provider/mapping/variant.ts";
import { array, field, integer, json, map, object, string, taggedUnion, union } from "./mappings.ts";

const constant = (value: Json): Mapping => ({ kind: "const", value });
const oneOf = (...values: string[]): Mapping => ({ kind: "string", enum: values });
const required = (name: string) => field(name, string, { required: true });
const firstValid = (variants: Record<string, Mapping>): UnionMapping => ({ ...union(variants), firstValid: true });

const x = object(field("x"));
const xy = object(field("x"), field("y"));

// deno-fmt-ignore
const ROWS: [name: string, union: UnionMapping, json: Json, best: string[]][] = [
  ["the JSON type decides", union({ a: string, b: integer, c: array(string), d: x }), 1, ["b"]],
  ["a fraction is no integer", union({ a: integer, b: { kind: "number" } }), 1.5, ["b"]],
  ["no variant may fit", union({ a: string, b: x }), true, []],
  ["variants may tie", union({ a: x, b: xy }), { x: "v" }, ["a", "b"]],
  ["more matched fields win", union({ a: x, b: xy }), { x: "v", y: "v" }, ["b"]],
  ["a typed variant wins over free-form JSON", union({ a: json, b: string }), "v", ["b"]],
  ["the items of an array count", union({ a: array(string), b: array(integer) }), [1], ["b"]],
  ["the entries of a map count", union({ a: map(string), b: map(integer) }), { k: 1 }, ["b"]],
  ["an inner union counts as its best variant", union({ a: x, b: union({ c: string, d: xy }) }), { y: "v" }, ["b"]],
  ["a jq program runs first", union({ a: string, b: { ...string, jq: ".x" } }), { x: "v" }, ["b"]],
  ["a failing jq program is no error", union({ a: { ...integer, jq: ".x" }, b: string }), "v", ["b"]],

  ["a constant outweighs matched fields", union({ a: xy, b: object(field("k", constant("c"))) }),
    { k: "c", x: "v", y: "v" }, ["b"]],
  ["another constant rules a variant out", union({ a: object(field("k", constant("c"))) }), { k: "d" }, []],
  ["an enum of one value is a constant", union({ a: oneOf("c") }), "d", []],
  ["a longer enum tells variants apart", union({ a: oneOf("c", "d"), b: oneOf("e", "f") }), "e", ["b"]],
  ["a value outside a longer enum is only a fault", union({ a: oneOf("c", "d") }), "e", ["a"]],
  ["a field of the wrong type is only a fault", union({ a: x }), { x: 1 }, ["a"]],

  ["a missing required field breaks a tie", union({ a: object(required("y")), b: x }), {}, ["b"]],
  ["matched fields outweigh faults", union({ a: object(field("x"), required("y")), b: object() }), { x: "v" }, ["a"]],
  ["a nullable field may be missing", union({ a: object({ ...required("y"), nullable: true }), b: x }), {}, ["a", "b"]],
  ["a secret may be missing", union({ a: object(required("password")), b: x }), {}, ["a", "b"]],

  ["the discriminator outweighs the fit", taggedUnion({ a: xy, b: object() }), { type: "b", x: "v" }, ["b"]],
  ["a discriminator need not be a string", taggedUnion({ 1: x, 2: x }), { type: 2 }, ["2"]],
  ["without the discriminator the fit decides", taggedUnion({ a: x, b: xy }), { y: "v" }, ["b"]],
  ["an unmapped tag is no variant", taggedUnion({ a: x }), { type: "z", x: "v" }, []],
  ["an unmapped tag may be in a variant's enum", taggedUnion({ a: x, b: object(field("type", oneOf("b", "z"))) }),
    { type: "z" }, ["b"]],
  ["an unmapped tag may be an inner union's", taggedUnion({ a: x, b: taggedUnion({ z: x }) }), { type: "z" }, ["b"]],
  ["an unmapped tag may be an untagged variant", { ...union({ a: x }), discriminator: "type" }, { type: "z" }, ["a"]],

  ["firstValid: all valid variants tie, in order", firstValid({ a: x, b: xy }), { x: "v", y: "v" }, ["a", "b"]],
  ["firstValid: more required fields win", firstValid({ a: xy, b: object(required("x")) }), { x: "v", y: "v" }, ["b"]],
  ["firstValid: with none valid the fit decides",
    firstValid({ a: object(required("z")), b: object(field("x"), required("z")) }), { x: "v" }, ["b"]],
];

for (const [name, mapping, received, best] of ROWS) {
  Deno.test(name, async () => {
    await loadJqFor(mapping);
    assert.deepEqual(bestVariants(mapping, received).map(({ attribute }) => attribute), best);
  });
}
