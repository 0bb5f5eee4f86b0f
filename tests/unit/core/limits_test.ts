import assert from "node:assert/strict";
import * as fc from "fast-check";
import { components, graphOf, ref } from "./support.ts";

const numbered = (count: number, make: (index: number) => unknown) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [index, make(index)]));

Deno.test("long chains need no stack", () => {
  const links = [(to: object) => to, (to: object) => ({ ...to, title: "t" }), (to: object) => ({ allOf: [to] })];
  for (const link of links) {
    const { get } = components({ ...numbered(20_000, (i) => link(ref(`${i + 1}`))), 20_000: { type: "string" } });
    assert.equal(get("0").type, "string");
  }
});

Deno.test("256 levels pass, and 257 are refused by name", () => {
  const nest = (levels: number): object => levels === 1 ? {} : { items: nest(levels - 1) };
  assert.deepEqual(graphOf({ "x-a": nest(255), components: { schemas: { A: nest(253) } } }).problems, []);
  assert.match(graphOf(nest(257)).problems[0].message, /256 levels/);
  const chain = numbered(300, (i) => ({ next: { $ref: `#/components/${i + 1}` } }));
  assert.match(graphOf({ "x-a": { $ref: "#/components/0" }, components: chain }).problems[0].message, /256 levels/);
});

Deno.test("runaway expansion is refused by name", () => {
  const twice = numbered(40, (i) => i === 39 ? "x".repeat(10_000) : Array(2).fill({ $ref: `#/x-a/${i + 1}` }));
  assert.match(graphOf({ "x-a": twice }).problems[0].message, /limit of \d+ values/);
  const growing = numbered(5000, (i) => ({ allOf: i ? [ref(`${i - 1}`)] : [], required: [`p${i}`] }));
  assert.match(components(growing).graph.problems[0].message, /limit of \d+ properties/);
});

Deno.test("random cyclic schemas give a finite graph whose numbers all lead somewhere", async () => {
  const reference = fc.constantFrom("A", "B", "C").map(ref);
  const { schema } = fc.letrec((tie) => {
    const list = fc.array(tie("schema"), { maxLength: 2 });
    const parts = {
      $ref: reference.map(({ $ref }) => $ref),
      type: fc.constantFrom("object", "null", ["string", "object"]),
      properties: fc.dictionary(fc.constantFrom("p", "q"), tie("schema"), { maxKeys: 2 }),
      items: tie("schema"),
      allOf: list,
      oneOf: list,
    };
    const some = fc.tuple(fc.record(parts), fc.subarray(Object.keys(parts), { maxLength: 3 }))
      .map(([all, keys]) => Object.fromEntries(Object.entries(all).filter(([key]) => keys.includes(key))));
    return { schema: fc.oneof({ maxDepth: 2 }, reference, { arbitrary: some, weight: 3 }) };
  });
  await fc.assert(
    fc.property(fc.record({ A: schema, B: schema, C: schema }), fc.boolean(), (schemas, deepMerge) => {
      const { nodes, schemas: ids, problems } = components(schemas, { deepMerge }).graph;
      assert.deepEqual(Object.keys(ids), ["A", "B", "C"], problems[0]?.message);
      for (const { base, items, members = [], properties = [], variants } of nodes) {
        assert.ok(variants === undefined || variants.length >= 1);
        const children = [...properties, ...variants ?? []].map(({ schema }) => schema);
        for (const id of [base, items, ...members, ...children]) assert.ok(id === undefined || id in nodes);
      }
    }),
    { seed: 1, numRuns: 1000 },
  );
});

Deno.test("any value under any keyword gives a graph", async () => {
  const keys = "$ref type enum const allOf oneOf properties required items discriminator mapping schema".split(" ");
  const { junk } = fc.letrec((tie) => ({
    junk: fc.oneof(
      { maxDepth: 3 },
      fc.jsonValue({ maxDepth: 1 }),
      fc.constantFrom("#", "#/", "#%", "#/%ff", "//", "é:", "#/components/schemas/A"),
      fc.dictionary(fc.constantFrom(...keys), tie("junk"), { maxKeys: 3 }),
    ),
  }));
  await fc.assert(
    fc.property(junk, junk, (A, other) => {
      const graph = graphOf({ "x-a": other, paths: other, components: { schemas: { A } } });
      assert.ok(graph.schemas.A in graph.nodes);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
