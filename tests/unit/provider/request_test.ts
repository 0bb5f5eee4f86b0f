/** The rules by which values become a request. */
import assert from "node:assert/strict";
import { loadJqFor } from "../../../src/base/jq.ts";
import type { Json } from "../../../src/base/json.ts";
import type { Field, Mapping } from "../../../src/model/mapping.ts";
import type { Step } from "../../../src/model/model.ts";
import { UNKNOWN, type Value } from "../../../src/model/value.ts";
import { encodeRequest } from "../../../src/provider/mapping/request.ts";
import { array, field, integer, json, map, object, single, string, taggedUnion, union } from "./mappings.ts";

function stepOf(method: string, mapping: Mapping, more: Partial<Step> = {}): Step {
  const operation = { method, path: "/things", parameters: [], security: [] };
  return { operation, parameters: [], body: { mapping }, responses: {}, ...more };
}

const LEFT_OUT = undefined;

/** `config` defaults to `value`, and `prior` to null. */
type Values = { value: Value; prior?: Value; config?: Value };

/** A row is about the one field `a` of a body. */
type Row = [
  name: string,
  method: "POST" | "PUT" | "PATCH" | "PATCH of changes",
  field: Partial<Field>,
  values: Values,
  sent: Json | undefined,
];

const unchanged = (value: Value): Values => ({ value, prior: value });
const serversOwn = (value: Value): Values => ({ value, prior: value, config: null });
const removed = (prior: Value): Values => ({ value: null, prior });
const xy = object(field("x"), field("y"));
const oneChanged = { value: { x: "same", y: "new" }, prior: { x: "same", y: "old" } };

// deno-fmt-ignore
const TABLES: Record<string, Row[]> = {
  "a value": [
    ["is converted to the declared type", "POST", { mapping: integer }, { value: "7" }, 7],
    ["is sent as it is when it does not convert", "POST", { mapping: integer }, { value: "x" }, "x"],
    ["is not needed for a constant", "POST", { mapping: { kind: "const", value: "c" } }, { value: null }, "c"],
    ["is parsed when it is JSON text", "POST", { mapping: json }, { value: '{"k":1}' }, { k: 1 }],
    ["is wrapped where the API takes an array", "POST", { mapping: single(string) }, { value: "v" }, ["v"]],
    ["goes through its jq program", "POST", { mapping: { ...string, jq: "ascii_upcase" } }, { value: "v" }, "V"],
    ["is the prior one where the field asks", "PUT", { prior: true }, { value: "new", prior: "old" }, "old"],
    ["is the new one when there is no prior one", "POST", { prior: true }, { value: "new" }, "new"],
  ],
  "no value": [
    ["is left out", "POST", {}, { value: null }, LEFT_OUT],
    ["is what an unknown counts as", "POST", {}, { value: UNKNOWN }, LEFT_OUT],
    ["sends the default", "POST", { default: "d" }, { value: null }, "d"],
    ["sends no default in a merge", "PATCH", { default: "d" }, { value: null }, LEFT_OUT],
    ["sends a required default in a merge", "PATCH", { default: "d", required: true }, { value: null }, "d"],
    ["is null when required and nullable", "PUT", { required: true, nullable: true }, { value: null }, null],
  ],
  "a removed value": [
    ["is left out of a PUT", "PUT", { nullable: true }, removed("v"), LEFT_OUT],
    ["is null in a POST that allows null", "POST", { nullable: true }, removed("v"), null],
    ["is left out of a POST that does not", "POST", {}, removed("v"), LEFT_OUT],
    ["is null in a merge that allows null", "PATCH", { nullable: true }, removed("v"), null],
    ["is empty in a merge that does not", "PATCH", {}, removed("v"), ""],
    ["is left out when it may not be empty either", "PATCH", { nonEmpty: true }, removed("v"), LEFT_OUT],
    ["is left out when its type has no empty value", "PATCH", { mapping: integer }, removed(7), LEFT_OUT],
    ["is null when it is untyped", "PATCH", { mapping: json }, removed('{"k":1}'), null],
    ["is emptied when it is JSON of a declared type", "PATCH", { mapping: json, typed: true }, removed('{"k":1}'),
      { k: null }],
    ["is cleared member by member", "PATCH", { mapping: xy }, removed({ x: "v", y: null }), { x: "" }],
    ["is {} where the server replaces it", "PATCH", { mapping: xy, writing: "replace" }, removed({ x: "v" }), {}],
    ["is left out when a required member cannot be cleared", "PATCH",
      { mapping: object(field("n", integer, { required: true })) }, removed({ n: 7 }), LEFT_OUT],
    ["is cleared in a PUT that merges it", "PUT", { writing: "merge" }, removed("v"), ""],
    ["goes back to its default", "PATCH", { default: "d" }, removed("v"), "d"],
    ["is [] for an array", "PATCH", { mapping: array(string) }, removed(["v"]), []],
    ["is null for a nullable array", "PATCH", { mapping: array(string), nullable: true }, removed(["v"]), null],
    ["is a null for each key of a map", "PATCH", { mapping: map(string) }, removed({ k: "v" }), { k: null }],
  ],
  "a removed key": [
    ["is null in a merge", "PATCH", { mapping: map(string) }, { value: {}, prior: { k: "v" } }, { k: null }],
    ["is left out of a PUT", "PUT", { mapping: map(string) }, { value: {}, prior: { k: "v" } }, {}],
    ["is left out where a PATCH replaces", "PATCH", { mapping: map(string), writing: "replace" },
      { value: {}, prior: { k: "v" } }, {}],
    ["is null where a PUT merges", "PUT", { mapping: map(string), writing: "merge" },
      { value: {}, prior: { k: "v" } }, { k: null }],
    ["is null deep in JSON text", "PATCH", { mapping: json }, { value: '{"o":{}}', prior: '{"o":{"k":1}}' },
      { o: { k: null } }],
  ],
  "an empty value": [
    ["is left out when only the server wrote it", "PUT", {}, serversOwn(""), LEFT_OUT],
    ["may be an object of empty values", "PUT", { mapping: xy }, serversOwn({ x: "", y: null }), LEFT_OUT],
    ["is not an object with a flattened value", "PUT",
      { mapping: object(field("in", xy, { attribute: undefined })) }, serversOwn({ x: "v" }), { in: { x: "v" } }],
    ["is sent when configured", "PUT", {}, unchanged(""), ""],
    ["is sent when required", "PUT", { required: true }, serversOwn(""), ""],
    ["is sent when the field has a default", "PUT", { default: "d" }, serversOwn(""), ""],
  ],
  "an unchanged value": [
    ["is sent in a PUT, even the server's own", "PUT", {}, serversOwn("v"), "v"],
    ["is sent in a merge when configured", "PATCH", {}, unchanged("v"), "v"],
    ["is left out of a merge when the server chose it", "PATCH", {}, serversOwn("v"), LEFT_OUT],
    ["is sent in a merge when a default chose it", "PATCH", { default: "v" }, serversOwn("v"), "v"],
    ["is left out where only changes are sent", "PATCH of changes", {}, unchanged("v"), LEFT_OUT],
    ["is sent when required", "PATCH of changes", { required: true }, unchanged("v"), "v"],
    ["is sent when marked so", "PATCH of changes", { always: true }, unchanged("v"), "v"],
    ["is sent when tied by a path", "PATCH of changes", { path: ["a"] }, unchanged("v"), "v"],
    ["is left out of an object that changed", "PATCH of changes", { mapping: xy }, oneChanged, { y: "new" }],
    ["is sent in an object that is replaced", "PATCH of changes", { mapping: xy, writing: "replace" }, oneChanged,
      { x: "same", y: "new" }],
    ["is given to a jq program", "PATCH of changes", { mapping: { ...xy, jq: "." } }, oneChanged,
      { x: "same", y: "new" }],
    ["is sent within an array", "PATCH of changes", { mapping: array(xy) },
      { value: [oneChanged.value], prior: [oneChanged.prior] }, [{ x: "same", y: "new" }]],
  ],
  "a flattened object": [
    ["takes the attributes around it", "POST", { attribute: undefined, mapping: object(field("a")) }, { value: "v" },
      { a: "v" }],
    ["is left out when empty", "POST", { attribute: undefined, mapping: xy }, { value: null }, LEFT_OUT],
    ["is {} when required", "POST", { attribute: undefined, mapping: xy, required: true }, { value: null }, {}],
  ],
  "additional properties": [
    ["never replace declared ones", "POST", { mapping: { ...xy, rest: field("more", map(string)) } },
      { value: { x: "declared", more: { x: "other", k: "v" } } }, { x: "declared", k: "v" }],
    ["are cleared in a merge", "PATCH", { mapping: { ...xy, rest: field("more", json) } },
      { value: { more: null }, prior: { more: '{"k":1}' } }, { k: null }],
    ["are left out of a merge when the server added them", "PATCH", { mapping: { ...xy, rest: field("more", json) } },
      { ...unchanged({ x: "v", more: '{"k":1}' }), config: { x: "v" } }, { x: "v" }],
  ],
  "a union": [
    ["sends its variant alone", "POST", { mapping: union({ s: string, n: integer }) }, { value: { n: 1 } }, 1],
    ["prefers the configured variant", "PUT", { mapping: union({ s: string, n: integer }) },
      { value: { s: "v", n: 1 }, config: { n: 1 } }, 1],
    ["is left out without a variant", "POST", { mapping: union({ s: string }) }, { value: {} }, LEFT_OUT],
    ["adds the discriminator", "POST", { mapping: taggedUnion({ cat: xy }) }, { value: { cat: { x: "v" } } },
      { type: "cat", x: "v" }],
    ["adds a discriminator of the declared type", "POST", { mapping: taggedUnion({ 1: object(field("type", integer)) }) },
      { value: { 1: {} } }, { type: 1 }],
    ["clears the old variant where the server is known to merge", "PATCH",
      { mapping: taggedUnion({ cat: xy, dog: object(field("y")) }), writing: "merge" },
      { value: { dog: {} }, prior: { cat: { x: "v", y: "v" } } }, { type: "dog", x: null, y: "" }],
    ["keeps a configured discriminator", "POST", { mapping: taggedUnion({ cat: object(field("type")) }) },
      { value: { cat: { type: "lion" } } }, { type: "lion" }],
  ],
};

for (const [subject, rows] of Object.entries(TABLES)) {
  for (const [name, method, flags, { value, prior = null, config = value }, sent] of rows) {
    Deno.test(`${subject} ${name}`, async () => {
      const mapping = object(field("a", string, flags));
      const step = stepOf(method.split(" ")[0], mapping, { onlyChanged: method === "PATCH of changes" });
      await loadJqFor(step);
      const { body } = encodeRequest(step, { value: { a: value }, prior: { a: prior }, config: { a: config } });
      assert.deepEqual(body, sent === LEFT_OUT ? {} : { a: sent });
    });
  }
}

const put = stepOf("PUT", xy);
const mergePatch = { ...put.operation, mediaType: "application/merge-patch+json" };

/** In each, `x` was removed and nothing else has a value. */
const BODIES: [name: string, step: Step, body: Json | undefined][] = [
  ["the media type merge-patch merges", { ...put, operation: mergePatch }, { x: null }],
  ["a step that sends only changes merges", { ...put, onlyChanged: true }, { x: "" }],
  ["a PUT sends an empty body", put, {}],
  ["a DELETE sends no empty body", stepOf("DELETE", xy), undefined],
  ["a DELETE sends a required empty body", stepOf("DELETE", xy, { body: { mapping: xy, required: true } }), {}],
];

for (const [name, step, body] of BODIES) {
  Deno.test(name, () => assert.deepEqual(encodeRequest(step, { value: {}, prior: { x: "v" }, config: {} }).body, body));
}

Deno.test("parameters have values of their own, and are never null", () => {
  const parameters: Step["parameters"] = [
    { ...field("x"), in: "path" },
    { ...field("y", string, { required: true, nullable: true }), in: "query" },
  ];
  const source = { value: { x: "new" }, prior: null, config: { x: "new" } };
  assert.deepEqual(encodeRequest({ ...put, parameters }, source, { x: "old" }), {
    parameters: [{ name: "x", in: "path", value: "old" }],
    body: { x: "new" },
  });
});
