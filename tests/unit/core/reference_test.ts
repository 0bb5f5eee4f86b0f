import assert from "node:assert/strict";
import { parseJson } from "../../../src/base/json.ts";
import { components, graphOf, ref } from "./support.ts";

Deno.test("a bare $ref is its target, however it is spelled", () => {
  const { graph, get } = components({
    Alias: ref("a~1b~0%20c"),
    "a/b~ c": { $anchor: "here", type: "string" },
    Anchored: { $ref: "#here" },
    ByFile: { $ref: "../v1/./openapi.yaml#/components/schemas/Alias" },
  });
  assert.deepEqual(graph.nodes, [{ at: [0, "/components/schemas/a~1b~0 c"], name: "a/b~ c", type: "string" }]);
  for (const name of ["Alias", "Anchored", "ByFile"]) assert.equal(get(name), graph.nodes[0]);
});

Deno.test("siblings lie over the target", () => {
  const { graph, get, property } = components({
    Id: { type: "string", title: "T", description: "old" },
    Box: { properties: { id: { ...ref("Id"), description: "new" } } },
  });
  assert.deepEqual(property(get("Box"), "id"), {
    at: [0, "/components/schemas/Box/properties/id"],
    name: "Id",
    base: graph.schemas.Id,
    type: "string",
    keywords: { title: "T", description: "new" },
    local: ["description"],
  });
});

Deno.test("addresses resolve as the URL standard resolves them", () => {
  const base = "https://example.test/a/b/c.json?v=1";
  const addresses = [
    "d e.json",
    "é.json",
    "../../../x",
    "/x/y",
    "//other.test/z",
    "?v=2",
    "HTTPS://Example.test:443/q",
  ];
  for (const address of addresses) {
    const url = new URL(address, base).href;
    const files = { [base]: { $ref: address }, [url]: { type: "boolean" } };
    const { graph, get } = components({ A: { $ref: base } }, { files });
    assert.equal(graph.files[get("A").at[0]], url);
  }
  const files = { "file:///api/big%20pet.yaml": {} };
  assert.equal(components({ A: { $ref: "../big pet.yaml" } }, { files }).get("A").name, "big pet");
});

Deno.test("a fault is one located problem, and its node is broken", () => {
  const faults: [unknown, RegExp][] = [
    [ref("Missing"), /no "Missing" in #\/components\/schemas/],
    [{ $ref: "other.yaml" }, /not loaded/],
    [{ $ref: "#nowhere" }, /\$anchor/],
    [{ $ref: 1 }, /must be a string/],
    [ref("A"), /back to itself/],
    [{ ...ref("A"), type: "string" }, /back to itself/],
    [{ oneOf: [ref("A"), { type: "null" }] }, /but itself/],
    [{ type: "text" }, /"text" is not a type/],
    [{ allOf: {} }, /must be a list/],
    ["string", /must be an object/],
  ];
  for (const [schema, message] of faults) {
    const { graph, get } = components({ A: schema });
    assert.deepEqual(graph.problems.map(({ at }) => at), [[0, "/components/schemas/A"]]);
    assert.match(graph.problems[0].message, message);
    assert.equal(get("A").type, undefined);
    assert.equal(get("A").keywords?.$broken, graph.problems[0].message);
  }
});

Deno.test("digits, key order and odd text survive", () => {
  const text = '{"z":9007199254740993,"__proto__":0.1234567890123456789,"a":"\\\\ud800"}';
  const { get } = components({ A: parseJson(text), B: { title: "\ud800" } });
  assert.equal(JSON.stringify(get("A").keywords), text);
  assert.equal(get("B").keywords?.title, "\ufffd");
});

Deno.test("the document has references expanded, schemas numbered and origins marked", () => {
  const id = { $ref: "#/components/parameters/id" };
  const examples = { one: { $ref: "#/nowhere" } };
  const { document, problems } = graphOf({
    "x-shared": { parameters: [id], schema: ref("Id") },
    paths: {
      "/a": {
        get: {
          parameters: [{ ...id, name: "key" }],
          responses: { default: { headers: { "x-id": { schema: ref("Id") } }, content: { "a/b": { examples } } } },
        },
      },
    },
    components: {
      schemas: { Id: { type: "string" } },
      parameters: { id: { name: "id", in: "path", schema: ref("Id") } },
      securitySchemes: { key: { type: "http" } },
    },
  });
  const parameter = { name: "id", in: "path", schema: 0, $at: [0, "/components/parameters/id"] };
  const $at = [0, "/paths/~1a/get/responses/default"];
  assert.deepEqual(problems, []);
  assert.deepEqual(document, {
    "x-shared": { parameters: [parameter], schema: 0 },
    paths: {
      "/a": {
        get: {
          parameters: [{ ...parameter, name: "key" }],
          responses: { default: { headers: { "x-id": { schema: 0 } }, content: { "a/b": { examples } }, $at } },
          $at: [0, "/paths/~1a/get"],
        },
        $at: [0, "/paths/~1a"],
      },
    },
    components: { securitySchemes: { key: { type: "http", $at: [0, "/components/securitySchemes/key"] } } },
  });
});

Deno.test("a cycle outside schemas is a problem", () => {
  const { problems } = graphOf({ "x-a": { again: { $ref: "#/x-a" } } });
  assert.deepEqual(problems.map(({ at }) => at), [[0, "/x-a/again"]]);
});
