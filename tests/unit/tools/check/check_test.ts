import assert from "node:assert/strict";
import type { Finding } from "../../../../src/tools/check/check.ts";
import { BOOKS, cliWith } from "./fixture.ts";

async function found(document: string) {
  const { status, text } = await cliWith({ "api.yaml": document }, "check", "api.yaml", "--json");
  const lines = JSON.parse(text).problems.map((p: Finding) => `${p.severity} ${p.place?.line}: ${p.message} ${p.fix}`);
  return { status, lines: lines as string[] };
}

const onPin = (line: string) => `${BOOKS}      ${line}\n`;
const onRead = (line: string) => BOOKS.replace("Book#read\n", `Book#read\n      ${line}\n`);
const steps = (list: string) => BOOKS.replace("Book#read", `[Book#read, ${list}]`);

const CASES: [string, string, ...RegExp[]][] = [
  ["a sound document", BOOKS],
  ["names for other tools, and data", onPin("x-speakeasy-group: a\n      example: { x-speakeasy-entty: 1 }")],
  ["a misspelling", onPin("x-speakeasy-param-computd: true"), /^warning 28: .*mean x-speakeasy-param-computed\?/],
  ["a misspelt prefix", onPin("x-speakesy-ignore: true"), /^warning 28: .*mean x-speakeasy-ignore\?/],
  ["a stranger", onPin("x-speakeasy-zebra-crossing: 1"), /^notice 28: .*not an annotation/],
  ["a malformed value behind $ref", onPin("x-speakeasy-param-computed: 3"), /^warning 28: .*is ignored/],
  ["a misplaced one", onRead("x-speakeasy-entity: Book"), /^warning 14: .*no effect on an operation.*a schema/],
  ["a misplaced habit", onPin("x-specform-job: true"), /^warning 28: .*no effect on a schema.*an operation/],
  ["#list", steps("Book#list"), /^warning 13: "list" is not a verb.*Books#read/],
  ["steps that never run", steps("Bok#delete, Key#close"), /Bok has no create.*mean Book/, /Key has no open/],
  ["names that differ in case", steps("BOOK#read"), /BOOK and Book differ only in case/, /library_book is left out/],
  ["an unused mark", onPin("x-speakeasy-entity: Boook"), /^notice 28: .*mean Book\?/],
  [
    "an unselected polling rule",
    onRead("x-speakeasy-polling: [{ name: Up, successCriteria: [{ condition: $statusCode == 200 }] }]"),
    /^notice 14: No step selects the polling rule "Up"/,
  ],
  [
    "two faults in one entity",
    BOOKS.replace("{id}", "{bookId}/{titel}"),
    /needs "book_id".*one of: id, /,
    /needs "titel".*one of: title, /,
  ],
  [
    "a type clash",
    BOOKS.replace("{id}", "{pages}"),
    /^warning .*"pages" is string here and array of object elsewhere/,
    /needs "pages_input"/,
    /^warning 24: .*becomes "pages_output"/,
  ],
  ["missing code", onPin("x-speakeasy-plan-validators: Luhn"), /^warning 28: .*"Luhn" has no implementation/],
  ["a file that does not parse", "openapi: 3.1.0\npaths: [}\n", /^error 2: /],
];

for (const [name, document, ...expected] of CASES) {
  Deno.test(`check: ${name}`, async () => {
    const { status, lines } = await found(document);
    assert.equal(lines.length, expected.length, lines.join("\n"));
    for (const pattern of expected) assert.ok(lines.some((line) => pattern.test(line)), lines.join("\n"));
    assert.equal(status, lines.every((line) => line.startsWith("notice")) ? 0 : 1);
  });
}

Deno.test("check reports a malformed URL in JSON too", async () => {
  const { status, text } = await cliWith({}, "check", "http://[", "--json");
  assert.equal(status, 1);
  assert.match(JSON.parse(text).problems[0].message, /not valid/);
});

Deno.test("check shows the overlay's line with a caret", async () => {
  const overlay = `overlay: 1.0.0
info: { title: t, version: "1" }
actions:
  - target: $.components.schemas.Pin
    update: { x-speakeasy-ignor: true }
  - { target: $.nothing, remove: true }
`;
  const { text } = await cliWith({ "api.yaml": BOOKS, "o.yaml": overlay }, "check", "api.yaml", "--overlay", "o.yaml");
  const first = `warning: x-speakeasy-ignor is not an annotation, so it has no effect.
 --> o.yaml:5:15
  |
5 |     update: { x-speakeasy-ignor: true }
  |               ^^^^^^^^^^^^^^^^^
  = fix: Did you mean x-speakeasy-ignore?
`;
  assert.equal(text.slice(0, first.length), first);
  assert.match(text, /notice: The target \$.nothing matches nothing[^]*Found 0 errors, 1 warning, 1 notice/);
});
