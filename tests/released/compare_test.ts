/** The comparisons can fail, and allow only what a later release may do. */
import assert from "node:assert/strict";
import { compactSchema, jsonForm, jsonLosses, type Schema, schemaBreaks } from "./compare.ts";

const thing = (attributes: Record<string, string>, version = 1): Schema => ({ thing: { version, attributes } });

Deno.test("released: each change of an attribute is allowed or named", () => {
  const cases: [released: string, current: string, reason?: RegExp][] = [
    ["string optional computed sensitive", "string optional computed sensitive"],
    ["string required", "string optional"],
    ["string required", "string optional computed"],
    ["string computed", "string optional computed"],
    ["string optional", "number optional", /another type/],
    ["list(string) optional", "set(string) optional", /another type/],
    ["nested(list) optional", "nested(single) optional", /another type/],
    ["string optional", "string required", /newly required/],
    ["string computed", "string required", /newly required/],
    ["string required", "string computed", /no longer be set/],
    ["string optional computed", "string computed", /no longer be set/],
    ["string optional computed", "string optional", /no longer computed/],
    ["string optional", "string optional computed", /newly computed/],
    ["string optional", "string optional sensitive", /sensitivity/],
    ["string optional sensitive", "string optional", /sensitivity/],
    ["string optional", "string optional write_only", /write-only/],
    ["string optional write_only", "string optional", /write-only/],
  ];
  for (const [released, current, reason = /^$/] of cases) {
    assert.match(schemaBreaks(thing({ a: released }), thing({ a: current })).join(), reason, `${released}: ${current}`);
  }
});

Deno.test("released: a schema may gain what is optional, and may lose nothing", () => {
  const attributes = { a: "nested(single) optional", "a.b": "string optional" };
  const cases: [current: Schema, reason?: RegExp][] = [
    [{ ...thing(attributes), other: { version: 0, attributes: { a: "string required" } } }],
    [thing({ ...attributes, c: "string optional", d: "string computed" })],
    [thing({ ...attributes, c: "nested(list) optional", "c.d": "string required" })],
    [thing(attributes, 2)],
    [thing(attributes, 0), /^thing: has a lower version$/],
    [{ renamed: thing(attributes).thing }, /^thing: is gone$/],
    [thing({ a: attributes.a, "a.renamed": "string optional" }), /^thing: a\.b is gone/],
    [thing({ ...attributes, c: "string required" }), /^thing: c is new and required$/],
    [thing({ ...attributes, "a.c": "string required" }), /^thing: a\.c is new and required$/],
  ];
  for (const [current, reason = /^$/] of cases) {
    assert.match(schemaBreaks(thing(attributes), current).join(), reason, JSON.stringify(current));
  }
});

Deno.test("released: the compact form keeps types, flags and versions", () => {
  const pin = { type: "string", optional: true, sensitive: true, write_only: true, description: "Dropped." };
  const attributes = {
    grid: { type: ["list", ["object", { x: "number" }]], computed: true },
    logins: { nested_type: { nesting_mode: "set", attributes: { pin } }, required: true },
  };
  const schema = compactSchema({
    provider: { version: 0, block: {} },
    resource_schemas: { a: { version: 2, block: { attributes } } },
    resource_identity_schemas: { a: { version: 2, attributes: { id: { type: "string", required_for_import: true } } } },
    functions: { f: { parameters: [{ name: "text", type: "string" }], return_type: ["set", "bool"] } },
  });
  assert.deepEqual(schema, {
    "provider": { version: 0, attributes: {} },
    "resource a": {
      version: 2,
      attributes: {
        "grid": "list(object(x:number)) computed",
        "logins": "nested(set) required",
        "logins.pin": "string optional sensitive write_only",
      },
    },
    "identity a": { version: 2, attributes: { id: "string required" } },
    "function f": { version: 0, attributes: { signature: "(string)->set(bool)" } },
  });
});

Deno.test("released: JSON output may gain members and change its wording, and nothing else", () => {
  const problem = { severity: "error", message: "Old.", place: { line: 1 } };
  const form = (value: unknown) => jsonForm(JSON.stringify(value));
  const cases: [current: unknown, losses: string[]][] = [
    [{ ok: false, more: 1, problems: [{}, { ...problem, message: "New.", place: { line: 2 }, more: 1 }] }, []],
    [{ problems: [problem] }, ["$.ok"]],
    [{ ok: "false", problems: [problem] }, ["$.ok"]],
    [{ ok: false, problems: { 0: problem } }, ["$.problems"]],
    [{ ok: false, problems: [] }, ["$.problems[0]"]],
    [{ ok: false, problems: [{ ...problem, severity: "fatal" }] }, ["$.problems[0]"]],
    [{ ok: false, problems: [{ ...problem, message: ["Old."] }] }, ["$.problems[0]"]],
    [{ ok: false, problems: [{ ...problem, place: { line: "1" } }] }, ["$.problems[0]"]],
  ];
  for (const [current, losses] of cases) {
    assert.deepEqual(jsonLosses(form({ ok: false, problems: [problem] }), form(current)), losses);
  }
});
