import assert from "node:assert/strict";
import { sourceOfOwnKey } from "../../../src/infer/key_source.ts";
import type { Type } from "../../../src/model/attribute.ts";
import type { Step } from "../../../src/model/model.ts";
import type { Value } from "../../../src/model/value.ts";
import { type KeyTexts, matchUrl } from "../../../src/provider/steps/url_keys.ts";
import { isOurs, resemblanceOf } from "../../../src/provider/lifecycle/resemblance.ts";

/** A read of `template`, whose query lists the names of its query parameters. */
function readOf(template: string): Step {
  const [path, query] = template.split("?");
  const parameter = (wire: string, location: "path" | "query") =>
    ({ wire, attribute: wire, in: location, required: true, mapping: { kind: "string" } }) as const;
  const parameters = [...path.matchAll(/\{(\w+)\}/g)].map(([, wire]) => parameter(wire, "path"));
  if (query) parameters.push(parameter(query, "query"));
  return { operation: { method: "GET", path, parameters: [], security: [] }, parameters, responses: {} };
}

const URLS: [name: string, template: string, url: string, exact: KeyTexts[], inexact: KeyTexts[]][] = [
  ["a base path is passed over", "/things/{id}", "/v2/things/1/", [{ id: "1" }], []],
  ["escapes are undone", "/things/{id}", "/things/a%2Fb%20c", [{ id: "a/b c" }], []],
  ["each key is taken", "/teams/{team}/things/{id}", "/teams/t/things/1", [{ team: "t", id: "1" }], []],
  ["a dot may be part of the key", "/zones/{id}", "/zones/example.com", [{ id: "example.com" }], []],
  ["a format may be part of the key, or not", "/things/{id}", "/things/1.json", [], [{ id: "1.json" }, { id: "1" }]],
  ["a declared format is no part of it", "/things/{id}.json", "/things/1.json", [{ id: "1" }], []],
  ["a key may be in the query", "/thing?id", "/thing?x=2&id=1", [{ id: "1" }], []],
  ["a search may name it", "/things/{id}", "/things?id=1", [], [{ id: "1" }]],
  ["a part follows the key", "/things/{id}", "/things/1/status", [], [{ id: "1" }]],
  ["the parent may be left out", "/teams/{team}/things/{id}", "/things/1", [], [{ id: "1" }]],
  ["a path of one placeholder fits anything", "/{id}", "/jobs/1", [], [{ id: "1" }]],
  ["another collection is no match", "/things/{id}", "/other-things/1", [], []],
];

for (const [name, template, url, exact, inexact] of URLS) {
  Deno.test(`keys in a URL: ${name}`, () => {
    const matches = matchUrl(readOf(template), new URL(url, "http://localhost"));
    const expected = [
      ...exact.map((texts) => ({ texts, exact: true })),
      ...inexact.map((texts) => ({ texts, exact: false })),
    ];
    assert.deepEqual(matches, expected);
  });
}

const text: Type = { kind: "string" };
const thing: Type = {
  kind: "object",
  attributes: [
    { name: "name", type: text },
    { name: "note", type: text },
    { name: "token", type: text, secret: true },
    { name: "tags", type: { kind: "list", element: text } },
  ],
};

const READS: [name: string, config: Value, shown: Value, ours: boolean, answered?: Value][] = [
  ["what was configured is shown", { name: "a" }, { name: "a", note: "x" }, true],
  ["one value differs", { name: "a", note: "x" }, { name: "b", note: "x" }, false],
  ["the create had returned the changed value", { name: "a" }, { name: "a-1" }, true, { name: "a-1" }],
  ["another case alone proves nothing", { name: "Ab" }, { name: "aB" }, false],
  ["a secret is not compared", { name: "a", token: "t" }, { name: "a", token: "hash" }, true],
  ["nothing can be compared", { token: "t" }, { name: "a" }, false],
  ["a list may be reordered", { tags: ["a", "b"] }, { tags: ["b", "a"] }, true],
];

for (const [name, config, shown, ours, answered = null] of READS) {
  Deno.test(`proof of a key: ${name}`, () => {
    assert.equal(isOurs(resemblanceOf(thing, { config, answered, shown })), ours);
  });
}

Deno.test("a UUID in a path is the id, unless the other field is issued too or the id is a number", () => {
  const holder = { noun: "app", paths: ["id", "app_id"] };
  assert.equal(sourceOfOwnKey("app_uuid", { ...holder, chosen: ["app_id"] }), "id");
  assert.equal(sourceOfOwnKey("app_uuid", holder), "app_id");
  assert.equal(sourceOfOwnKey("app_uuid", { ...holder, chosen: ["app_id"], numeric: ["id"] }), "app_id");
});
