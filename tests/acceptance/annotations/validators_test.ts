import assert from "node:assert/strict";
import {
  acceptance,
  array,
  collection,
  crud,
  integer,
  map,
  type Node,
  number,
  object,
  string,
} from "../../harness/mod.ts";
import { marked, thing } from "./schema_flags.ts";

const pair = { a: string, b: string };

/** A schema, the JSON of a value just inside its limits, the HCL of one just outside, and the complaint. */
const CASES: Record<string, [Node, unknown, string, string]> = {
  short: [{ ...string, minLength: 2 }, "🐝🐝", '"🐝"', " must have at least 2 characters, not 1"],
  long: [{ ...string, maxLength: 2 }, "🐝🐝", '"abc"', " must have at most 2 characters, not 3"],
  slug: [{ ...string, pattern: "^[a-z\\_]+$" }, "a_b", '"A"', " must match ^[a-z\\_]+$"],
  low: [{ ...integer, minimum: 0 }, 0, "-1", " must be at least 0"],
  high: [{ ...number, maximum: 1.5 }, 1.5, "1.5000000000000000001", " must be at most 1.5"],
  above: [{ ...number, exclusiveMinimum: 0 }, 0.001, "0", " must be more than 0"],
  below: [{ ...integer, maximum: 5, exclusiveMaximum: true }, 4, "5", " must be less than 5"],
  cents: [{ ...number, multipleOf: 0.01 }, 0.07, "0.075", " must be a multiple of 0.01"],
  whole: [integer, 1, "1.5", " must be a whole number"],
  narrow: [{ ...integer, format: "int32" }, 2147483647, "2147483648", " must fit in 32 bits"],
  level: [{ ...integer, enum: ["0", 2] }, 0, "1", " must be one of 0, 2"],
  few: [array(string, { minItems: 1 }), ["a"], "[]", " must have at least 1 element, not 0"],
  many: [array(string, { maxItems: 1, format: "set" }), ["a"], '["a", "b"]', " must have at most 1 element, not 2"],
  twice: [array(integer, { uniqueItems: true }), [1, 2], "[1, 1.0]", " must not have the same element twice"],
  keys: [map(string, { maxProperties: 1 }), { a: "" }, '{ a = "", b = "" }', " must have at most 1 key, not 2"],
  some: [object(pair, { minProperties: 1 }), { a: "a" }, "{}", " must have at least 1 attribute, not 0"],
  day: [{ ...string, format: "date" }, "2028-02-29", '"2030-02-29"', " must be a date such as 2030-01-31"],
  at: [
    { ...string, format: "date-time" },
    "2030-01-31T12:00:00.5Z",
    '"2030-01-31T12:00:00"',
    " must be an RFC 3339 time such as 2030-01-31T12:00:00Z",
  ],
  text: [{ ...string, contentMediaType: "application/json" }, "[]", '"{"', " must be JSON; jsonencode() writes it"],
  deep: [array(map({ ...integer, minimum: 1 })), [{ k: 1 }], "[{}, { k = 0 }]", '[1]["k"] must be at least 1'],
  apart: [
    object({ ...pair, a: marked(string, { "conflicts-with": "b" }) }),
    { a: "a" },
    '{ a = "", b = "" }',
    ".a cannot be set together with b",
  ],
  either: [
    object({ ...pair, a: marked(string, { "xor-with": ["b"] }) }),
    { b: "b" },
    "{}",
    ".a must be set, or else one of b",
  ],
  both: [
    object({ ...pair, a: marked(string, { "required-with": ["b", "../slug"] }) }),
    { a: "a", b: "b" },
    '{ a = "a" }',
    ".a can only be set together with b",
  ],
};
const cases = Object.entries(CASES);
const document = crud({ schema: object(Object.fromEntries(cases.map(([name, [schema]]) => [name, schema]))) }, {
  openapi: "3.0.3",
});

acceptance("each validator refuses a value just outside, at its attribute, and accepts one just inside", (api) => {
  collection(api);
  return {
    document,
    steps: [{
      config: thing(cases.map(([name, [, , bad]]) => `${name} = ${bad}`).join("\n")),
      error: /Invalid attribute value/,
      requests: [],
      check({ run }) {
        const found = run.stdout.trim().split("\n").flatMap((line) => JSON.parse(line).diagnostic ?? [])
          .filter(({ severity }) => severity === "error").map(({ range, detail }) => [range.start.line, detail]);
        assert.deepEqual(
          found.sort(([a], [b]) => a - b),
          cases.map(([name, [, , , complaint]], index) => [index + 2, `${name}${complaint}.`]),
        );
      },
    }, {
      config: thing(cases.map(([name, [, good]]) => `${name} = ${JSON.stringify(good)}`).join("\n")),
      writes: [["POST /things", Object.fromEntries(cases.map(([name, [, good]]) => [name, good]))]],
    }],
  };
});

acceptance("an unknown value is checked once it is known", () => ({
  document,
  steps: [{
    config: `resource "terraform_data" "later" { input = "A" }\n` +
      thing(`slug = terraform_data.later.output\neither = { b = terraform_data.later.output }`),
    command: "plan",
    actions: { "terraform_data.later": "create", "test_thing.a": "create" },
  }, { error: /slug must match/, requests: [] }],
}));

acceptance("a refusal repeats no secret, and an endless match is given up", (api) => {
  collection(api);
  const password = { ...string, format: "password", pattern: "^\\d+$" };
  const endless = `${"a".repeat(64)}!`;
  return {
    document: crud({ schema: object({ pin: password, pins: map(password), run: { ...string, pattern: "^(a+)+$" } }) }),
    steps: [{
      config: thing(`pin = lower("HUSH")\npins = { (lower("HUSH")) = lower("HUSH") }`),
      error: [/pin must match/, /pins\["\(sensitive\)"\] must match/],
      check: ({ run, log }) => assert.doesNotMatch(run.stdout + run.stderr + log, /hush/),
    }, {
      config: thing(`run = "${endless}"`),
      warning: /run takes too long to match/,
      writes: [["POST /things", { run: endless }]],
    }],
  };
});
