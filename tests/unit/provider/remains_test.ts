/** The rules by which a value that the server kept is recognised. */
import assert from "node:assert/strict";
import type { Type } from "../../../src/model/attribute.ts";
import type { Value } from "../../../src/model/value.ts";
import { type Fate, fateOf } from "../../../src/provider/plan/remains.ts";

const string: Type = { kind: "string" };
const json: Type = { kind: "string", format: "json" };
const list: Type = { kind: "list", element: string };
const map: Type = { kind: "map", element: string };
const login: Type = {
  kind: "object",
  attributes: [
    { name: "user", type: string, optional: true, readable: true },
    { name: "word", type: string, optional: true, readable: true, secret: true },
  ],
};

const ROWS: [name: string, type: Type, prior: Value, observed: unknown, fate: Fate][] = [
  ["in another case", string, "Web", "web", "kept"],
  ["reset to a default", string, "web", "auto", "gone"],
  ["that the response does not speak of", string, "web", undefined, "unknown"],
  ["in another order, with an added element", list, ["b", "A"], ["a", "b", "c"], "kept"],
  ["reset to a default that shares an element", list, ["a", "b"], ["a"], "gone"],
  ["whose elements are empty", list, [""], [""], "kept"],
  ["with a decomposed key", map, { "caf\u00e9": "v" }, { "cafe\u0301": "v" }, "kept"],
  ["in JSON with an added key and a withheld token", json, '{"a":1,"token":"t"}', '{"a":1,"b":2}', "kept"],
  ["with a withheld secret", login, { user: "ann", word: "w" }, { user: "ann", word: null }, "kept"],
  ["of which only a mask shows", login, { user: null, word: "w" }, { user: null, word: "****" }, "kept"],
  ["of which nothing would show", login, { user: null, word: "w" }, null, "unknown"],
  ["whose visible part is absent", login, { user: "ann", word: "w" }, null, "gone"],
];

for (const [name, type, prior, observed, fate] of ROWS) {
  Deno.test(`a value ${name} is ${fate}`, () => assert.equal(fateOf(type, prior, observed, { secret: false }), fate));
}
