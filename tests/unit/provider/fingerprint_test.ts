/** Digests are stored in users' private state. These were made by the first release, and must never change. */
import assert from "node:assert/strict";
import { parseNumber } from "../../../src/base/number.ts";
import type { Type } from "../../../src/model/attribute.ts";
import { digest, fingerprint } from "../../../src/provider/compare/fingerprint.ts";

const string: Type = { kind: "string" };
const number: Type = { kind: "number" };
const json: Type = { kind: "string", format: "json" };
const login: Type = {
  kind: "object",
  attributes: [
    { name: "user", type: string },
    { name: "pin", type: string, secret: true },
    { name: "etag", type: string, hidden: true },
  ],
};

const RELEASED: [name: string, type: Type, value: unknown, fingerprint: string, digest: string][] = [
  ["null", string, null, "", "ztntfp.17wdrqx"],
  ["an empty list", { kind: "list", element: string }, [], "", "ztntfp.17wdrqx"],
  ["a string", string, "Web", '"Web"', "ttg1l5.21kirh"],
  ["decomposed Unicode", string, "e\u0301", '"é"', "mbs4qa.1n28mev"],
  ["a bool", { kind: "bool" }, false, '"false"', "1by65wu.br77a4"],
  ["a number", number, 0.5, '"0.5"', "3ov9yo.treer"],
  ["a number beyond a double", number, parseNumber("9007199254740993"), '"9007199254740993"', "1jrt97t.rwliff"],
  ["a time", string, "2030-01-01T01:00:00.50+01:00", '"1893456000000.5"', "llxymk.1vq3abw"],
  ["an IPv6 network", string, "2001:0DB8:0::1/64", '"[2001:db8::1]/64"', "1kj95u2.1enwzc7"],
  ["JSON in a plain string", string, '{ "b": 1, "a": "<" }', '"{\\"a\\":\\"\\\\u003c\\",\\"b\\":1}"', "1ir4tu2.mqp8op"],
  ["JSON, without its secrets", json, '{"b":[1],"token":"t","a":2}', '{"a":2,"b":[1]}', "7w96q3.1gvebzy"],
  ["a list", { kind: "list", element: string }, ["b", "a"], '["b","a"]', "1cqjsao.1ko2qq1"],
  ["a set", { kind: "set", element: string }, ["b", "a"], '["a","b"]', "1q9hvig.mxnxa4"],
  ["a map", { kind: "map", element: number }, { b: 1, a: 2 }, '["a""2","b""1"]', "qu6jn9.153wlgm"],
  [
    "an object, without secret and hidden parts",
    login,
    { user: "ann", pin: "1", etag: "2" },
    '{"ann",,}',
    "mapmp6.8eslra",
  ],
  ["an empty object", login, {}, "{,,}", "dlrv3p.p4l58a"],
];

for (const [name, type, value, text, hash] of RELEASED) {
  Deno.test(`the digest of ${name} is as released`, () => {
    assert.equal(fingerprint(type, value), text);
    assert.equal(digest(type, value), hash);
  });
}
