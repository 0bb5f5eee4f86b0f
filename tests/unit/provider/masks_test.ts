import assert from "node:assert/strict";
import type { Json } from "../../../src/base/json.ts";
import { isMask, restoreJson, type RestoreOptions } from "../../../src/provider/secrets/masks.ts";

const MASKS: [name: string, observed: unknown, known: unknown, maskOf: "any value" | "a secret" | "nothing"][] = [
  ["a number", 0, "hunter2", "nothing"],
  ["another text", "other", "hunter2", "nothing"],
  ["the known value itself", "***", "***", "nothing"],
  ["three stars", "***", "hunter2", "any value"],
  ["bullets", "••••", undefined, "any value"],
  ["a word in brackets", "[Redacted]", "hunter2", "any value"],
  ["one star", "*", "hunter2", "a secret"],
  ["a row of x", "xxxx", "hunter2", "a secret"],
  ["a plain word", "hidden", "hunter2", "a secret"],
  ["a hint with dots", "sk_...1a2b", undefined, "a secret"],
  ["a hint with stars, of an unknown value", "sk_****1a2b", undefined, "any value"],
  ["a hint of another value", "sk_****1a2b", "hunter2", "a secret"],
  ["the ends of the known value around stars", "db://ann:***@host", "db://ann:pw@host", "any value"],
  ["the ends of the known value around dots", "db://ann:...@host", "db://ann:pw@host", "a secret"],
  ["the ends of another value", "db://bob:***@host", "db://ann:pw@host", "nothing"],
  ["a URL with a masked password, of an unknown value", "db://ann:***@host", undefined, "any value"],
  ["a masked setting, of an unknown value", "user=ann;password=***", undefined, "any value"],
  ["stars in a setting that is no secret", "user=ann;rating=***", undefined, "nothing"],
  ["an empty text for a known value", "", "hunter2", "a secret"],
  ["an empty text for an unknown value", "", undefined, "nothing"],
];

for (const [name, observed, known, maskOf] of MASKS) {
  Deno.test(`${name} is a mask of ${maskOf}`, () => {
    assert.equal(isMask(observed, known, { secret: false }), maskOf === "any value");
    assert.equal(isMask(observed, known, { secret: true }), maskOf !== "nothing");
  });
}

type Row = [
  name: string,
  observed: Json,
  known: Json | undefined,
  expected: Json | undefined,
  Partial<RestoreOptions>?,
];

const RESTORED: Row[] = [
  ["a change stays", { n: 2 }, { n: 1 }, { n: 2 }],
  ["a mask gives the known value", { a: "***" }, { a: "s" }, { a: "s" }],
  ["a mask of an unknown value gives nothing", "***", undefined, undefined],
  ["in an object it loses its key", { a: "***", n: 1 }, undefined, { n: 1 }],
  ["in an array it leaves a null", ["***", "***"], ["s"], ["s", null]],
  ["a key that sounds secret allows more masks", { token: "*", a: "*" }, { token: "s", a: "s" }, {
    token: "s",
    a: "*",
  }],
  ["an omitted secret is kept", { token: null }, { token: "s", password: "p" }, { token: "s", password: "p" }],
  ["all of a secret value is secret", {}, { a: "s" }, { a: "s" }, { secret: true }],
  ["an omitted empty value is kept", { n: 1 }, { n: 1, tags: [] }, { n: 1, tags: [] }],
  ["any other omitted value is gone", { n: 1 }, { n: 1, a: "x" }, { n: 1 }],
  ["an empty value keeps its form", { a: {} }, { a: "" }, { a: "" }],
  ["a key in another normal form is the same", { "e\u0301": 1 }, { "\u00e9": 1 }, { "\u00e9": 1 }, {
    ownKeysOnly: true,
  }],
  ["`__proto__` is a key", JSON.parse('{"__proto__":{"a":1}}'), undefined, JSON.parse('{"__proto__":{"a":1}}')],
  ["text that is JSON may hold masks", { t: '{"a":"***","n":2}' }, { t: '{"a":"s","n":1}' }, { t: '{"a":"s","n":2}' }],
  ["the server's keys count", { n: 1, etag: 2 }, { n: 1 }, { n: 1, etag: 2 }],
  ["or they do not", { n: 1, etag: 2 }, { n: 1 }, { n: 1 }, { ownKeysOnly: true }],
  ["but all do where no object is known", { etag: 2 }, undefined, { etag: 2 }, { ownKeysOnly: true }],
];

for (const [name, observed, known, expected, options] of RESTORED) {
  Deno.test(`restoreJson: ${name}`, () => {
    assert.deepEqual(restoreJson(observed, known, { secret: false, ownKeysOnly: false, ...options }), expected);
  });
}
