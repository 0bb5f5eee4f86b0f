import assert from "node:assert/strict";
import * as fc from "fast-check";
import { nextLink } from "../../../src/api/link_header.ts";
import { readPages } from "../../../src/api/paging.ts";
import { jsonPathKeys } from "../../../src/compile/steps/paging.ts";
import { array, content, integer, object, openapi, string } from "../../harness/document.ts";
import { compiled } from "../compile/support.ts";

const reply = (body, headers = {}) =>
  Promise.resolve({
    status: 200,
    url: "http://127.0.0.1/a",
    headers: new Headers(headers),
    body: () => body,
    describe: () => "GET /a",
  });
const position = { name: "at", in: "query" };
const none = { parameters: [] };

Deno.test("counted pages give each item once, however the server ends", async () => {
  const cases = fc.record({
    total: fc.nat(50),
    size: fc.integer({ min: 1, max: 20 }),
    kind: fc.constantFrom("page", "offset"),
    ending: fc.constantFrom("empty", "repeat", "total", "own total"),
  });
  await fc.assert(
    fc.asyncProperty(cases, async ({ total, size, kind, ending }) => {
      const all = [...Array(total).keys()];
      let last = [];
      const send = ({ parameters: [{ value }] }) => {
        const start = kind === "page" ? (value - 1) * size : value;
        assert.ok(ending !== "total" || start === 0 || start < total, "asked past the total");
        const items = last = start >= total && ending === "repeat" ? last : all.slice(start, start + size);
        const meta = ending === "total" ? { totalCount: total } : ending === "own total" ? { total: items.length } : {};
        return reply({ items, sort: ["id"], meta });
      };
      const { items, sort } = (await readPages(send, none, { paging: { kind, position, results: ["items"] } })).body();
      assert.deepEqual({ items, sort }, { items: all, sort: ["id"] });
    }),
    { seed: 8 },
  );
});

Deno.test("a cycle of cursors ends, and an endless list is refused", async () => {
  const paging = { kind: "cursor", position, next: ["next"] };
  let calls = 0;
  const cycle = await readPages(() => reply({ items: [++calls], next: `c${calls % 2}` }), none, { paging });
  assert.deepEqual(cycle.body().items, [1, 2, 3]);
  calls = 0;
  await assert.rejects(
    readPages(() => reply({ items: [++calls], next: calls }), none, { paging }),
    /limit of 100,000 pages/,
  );
  assert.equal(calls, 100_000);
});

Deno.test("a list that never says that it ends is ended, or refused", async () => {
  const paging = { kind: "cursor", position, next: ["next"], results: ["items"] };
  let calls = 0;
  const read = (page) => (calls = 0, readPages(() => reply({ ...page(), next: ++calls }), none, { paging }));
  assert.deepEqual((await read(() => ({ items: [1] }))).body().items, [1], "the cursor is ignored");
  assert.equal(calls, 4);
  await read(() => ({ items: [], has_more: false }));
  assert.equal(calls, 1);
  await assert.rejects(read(() => ({ items: [] })), /after 1,000 empty ones/);
});

Deno.test("only a list, or what is there to hold one, is followed by its Link", () => {
  const tags = array(string);
  const key = (place) => [{ name: "key", in: place, required: true, schema: string }];
  for (
    const [path, parameters, schema, expected] of [
      ["/a", [], tags, true],
      ["/a", [], object({ total_count: integer, hives: tags }), true],
      ["/a", [], object({ result: tags, errors: tags, success: string }), true],
      ["/a", [], object({ data: object({ hives: tags }) }), true],
      ["/a/{key}", key("path"), object({ items: tags }), true],
      ["/a/{key}/members", key("path"), object({ members: tags, kind: string }), true],
      ["/a/{key}", key("path"), object({ tags }), undefined],
      ["/a/{key}", key("path"), object({ id: string, items: tags, total: integer }), undefined],
      ["/a/{key}", key("path"), object({ data: object({ id: string, tags }), errors: tags }), undefined],
      ["/a", key("query"), object({ key: string, items: tags }), undefined],
      ["/a", [], object({ theme: string, tags }), undefined],
    ]
  ) {
    const get = { "x-speakeasy-entity-operation": "A#read", parameters, responses: { 200: content(schema) } };
    const { model } = compiled(openapi({ [path]: { get } }));
    assert.equal(model.dataSources.test_a.read[0].returnsList, expected, `${path} ${JSON.stringify(schema)}`);
  }
});

Deno.test("Link headers are read by their relation, and an object's neighbour is not a page", async () => {
  assert.equal(nextLink(`</a,b>; title="x, <y>; rel=next"; rel=prev, </c>; REL="last next"`), "/c");
  assert.equal(nextLink("</a>; rel=next-archive"), undefined);
  let calls = 0;
  await readPages(() => reply({ tags: [++calls] }, { link: "</b>; rel=next" }), none);
  assert.equal(calls, 1);
});

Deno.test("only a JSONPath that names one place compiles", () => {
  assert.deepEqual(jsonPathKeys("$"), []);
  for (const last of ["[-1]", "[-1:]", "[(@length-1)]", "[(@.length-1)]"]) {
    assert.deepEqual(jsonPathKeys(`$['a.b']${last}.id`), ["a.b", -1, "id"]);
  }
  for (const path of ["", "a", "$..a", "$.a[*].b", "$.a[?(@.b)]", "$.a[0:2]"]) {
    assert.equal(jsonPathKeys(path), undefined);
  }
});

Deno.test("faulty pagination is a located warning", () => {
  const inputs = [{ name: "p", type: "page" }];
  for (
    const [annotation, pointer, message] of [
      [{ inputs, outputs: { results: "$..a" } }, "/outputs/results", /"\$\.\.a" is not supported/],
      [{ inputs: [{ name: "q", type: "page" }] }, "/inputs/0/name", /no parameter "q"/],
      [{ inputs }, "", /results or numPages is missing/],
      [{}, "", /page or offset is missing/],
    ]
  ) {
    const get = {
      "x-speakeasy-entity-operation": "A#read",
      "x-speakeasy-pagination": { type: "offsetLimit", ...annotation },
      parameters: [{ name: "p", in: "query", schema: integer }],
      responses: { 200: content(object({ a: integer })) },
    };
    const { model, problems } = compiled(openapi({ "/a": { get } }));
    assert.match(problems[0].message, message);
    assert.equal(problems[0].place.pointer, `/paths/~1a/get/x-speakeasy-pagination${pointer}`);
    assert.equal(model.dataSources.test_a.read[0].paging, undefined);
  }
});
