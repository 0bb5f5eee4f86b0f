import assert from "node:assert/strict";
import * as fc from "fast-check";
import { canonicalJson } from "../../../src/base/json.ts";
import { parseNumber } from "../../../src/base/number.ts";
import { applyOverlay } from "../../../src/spec/overlay/apply.ts";
import { compareDocuments } from "../../../src/spec/overlay/compare.ts";
import { compilePath } from "../../../src/spec/overlay/path.ts";
import { readOverlay } from "../../../src/spec/overlay/read.ts";
import { parseDocument } from "../../../src/spec/parse.ts";
import { yamlText } from "../../../src/spec/write.ts";

const parse = (file, text) => parseDocument(file, new TextEncoder().encode(text), []);

async function overlaid(text, actions, { strict = false, problems = [] } = {}) {
  const overlay = await readOverlay(parse("overlay", `overlay: 1.1.0\nactions:\n- ${actions.join("\n- ")}`));
  return applyOverlay(parse("base", text), overlay, problems, { strict });
}

Deno.test("each dialect selects by its own rules", async () => {
  const big = parseNumber("9007199254740993");
  const root = { "/a/{b}": { get: { "x-id": "One", n: 1 }, put: { "x-id": "two", n: big } }, list: [1, 2, 3] };
  for (
    const [dialect, path, expected] of [
      ["legacy", "$./a/{b}.get.x-id", "/a/{b} get x-id"],
      ["legacy", "$.*.*[?(@.x-id =~ /(?i)^one/)]", "/a/{b} get"],
      ["legacy", "$.*.*[?(@.n > 9007199254740992 && !(@.gone))].n", "/a/{b} put n"],
      ["legacy", "$['/a/{b}'][?(@['x-id'] == 'two' || @.gone)]", "/a/{b} put"],
      ["legacy", "$..[?(@.n == $.list[0])]", "/a/{b} get"],
      ["legacy", "$.list[?@ != 2]", "list 0,list 2"],
      ["legacy", "list[-1,0]", "list 2,list 0"],
      ["legacy", "$.list[1::-1]", "list 1,list 0"],
      ["rfc9535", "$.*.*[?(@.n == 1)]", ""],
      ["rfc9535", "$.*[?@.n > 5 && match(@['x-id'], 't.*')]..*", "/a/{b} put x-id,/a/{b} put n"],
    ]
  ) assert.equal((await compilePath(path, dialect)).select(root).map((keys) => keys.join(" ")).join(), expected, path);
});

Deno.test("actions merge, append, remove, copy and rename, and leave aliases apart", async () => {
  const problems = [];
  const result = await overlaid("a: &s {l: [1, 2, 3], k: 1}\nb: *s\nc: {}", [
    "{target: $.a, update: {l: [4], k: {z: 1}}}",
    "{target: '$.a.l[0,1,0]', remove: true, update: 9}",
    "{target: $.c, copy: $.a}",
    "{target: $.c.l~, update: m}",
    "{target: $.none, remove: true}",
  ], { problems });
  assert.equal(
    JSON.stringify(result.value),
    '{"a":{"l":[3,4],"k":{"z":1}},"b":{"l":[1,2,3],"k":1},"c":{"m":[3,4],"k":{"z":1}}}',
  );
  const places = ["/c/m/0", "/c/m/1", "/a/k/z"].map(result.locate).map((at) => `${at.file}:${at.line}${at.pointer}`);
  assert.deepEqual(places, ["base:1/a/l/2", "overlay:3/actions/0/update/l/0", "overlay:3/actions/0/update/k/z"]);
  assert.deepEqual(problems.map(({ severity, place }) => [severity, place.line]), [["notice", 7]]);
});

Deno.test("a faulty action is refused at its line", async () => {
  for (
    const [action, message] of [
      ["{target: $.none, remove: true}", /overlay:3:.*matches nothing/],
      ["{target: $.a, update: 1}", /overlay:3:.*replace a mapping at #\/a with a scalar/],
      ["{target: $.a, copy: $.*}", /overlay:3:.*selects 2/],
      ["{target: '$.a[', remove: true}", /overlay:3:.*not valid JSONPath/],
      ["{target: $, remove: true}", /cannot be removed/],
      ["{update: 1}", /needs the key "target"/],
    ]
  ) await assert.rejects(overlaid("a: {}\nb: {}", [action], { strict: true }), message);
  await assert.rejects(overlaid("a: {}", Array(9).fill("{target: $..*, copy: $}")), /limit of/);
});

const text = fc.oneof(
  fc.constantFrom("a", "b", "0", "__proto__", "<<", "~", "no", "1.0", "a: b", "x\n  y\n", "x\n\n#y", "'\"\\"),
  fc.string({ unit: "grapheme", maxLength: 4 }),
  fc.string({ unit: fc.constantFrom(..."a \n\t:#-"), maxLength: 6 }),
);
const scalar = fc.oneof(text, fc.constantFrom(null, true, 1, 0.5, parseNumber("12345678901234567890.5")));
const { mapping } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 4 }, scalar, fc.array(tie("value"), { maxLength: 3 }), tie("mapping")),
  mapping: fc.array(fc.tuple(fc.oneof(fc.constant("a"), text), tie("value")), { maxLength: 4 }).map(Object.fromEntries),
}));

Deno.test("applying the comparison of two documents, through YAML, gives the second", async () => {
  await fc.assert(
    fc.asyncProperty(mapping, mapping, async (a, b) => {
      const overlay = await readOverlay(parse("overlay", yamlText(compareDocuments(a, b, "t"))), { pedantic: true });
      const before = parse("a", yamlText(a));
      assert.equal(canonicalJson(applyOverlay(before, overlay, [], { strict: true }).value), canonicalJson(b));
      assert.equal(canonicalJson(before.value), canonicalJson(a));
    }),
    { seed: 1, numRuns: 500 },
  );
});
