import assert from "node:assert/strict";
import { components, names, ref } from "./support.ts";

Deno.test("allOf merges in order, and the schema's own keywords win", () => {
  const schemas = {
    A: { title: "a", maxProperties: 1, required: ["p"], properties: { p: { properties: { x: {} } } } },
    B: {
      title: "own",
      allOf: [ref("A"), {
        title: "b",
        maxProperties: 2,
        required: ["q"],
        properties: { p: { properties: { y: {} } } },
      }],
    },
  };
  for (const [deepMerge, expected] of [[true, ["x", "y"]], [false, ["y"]]] as const) {
    const { graph, get, property } = components(schemas, { deepMerge });
    const { keywords, required, local, members, type } = get("B");
    assert.deepEqual(keywords, { title: "own", maxProperties: 2 });
    assert.deepEqual([required, local, members?.[0], type], [["p", "q"], ["title"], graph.schemas.A, "object"]);
    assert.deepEqual(names(property(get("B"), "p")), expected);
  }
});

Deno.test("merged recursive properties close into a cycle", () => {
  const { get, property } = components({
    A: { properties: { next: ref("A"), a: {} } },
    B: { properties: { next: ref("B"), b: {} } },
    C: { allOf: [ref("A"), ref("B")] },
  });
  const next = property(get("C"), "next");
  assert.deepEqual(names(next), ["next", "a", "b"]);
  assert.equal(property(next, "next"), next);
});

Deno.test("a union shares its structure with its variants, and nothing else", () => {
  const { graph, get, variants } = components({
    Cat: { properties: { lives: {} } },
    Dog: { title: "dog", properties: { breed: {} } },
    Pet: {
      allOf: [{ title: "pet", "x-a": 1, required: ["id"], properties: { id: {} } }, {
        anyOf: [ref("Cat"), ref("Dog"), { type: "null" }],
        discriminator: { propertyName: "kind", mapping: { cat: ref("Cat").$ref, dog: "Dog", pup: "Dog" } },
      }],
    },
  });
  const pet = get("Pet");
  assert.deepEqual([names(pet), pet.nullable, pet.discriminator], [["id"], true, "kind"]);
  assert.deepEqual(pet.variants?.map(({ tags }) => tags), [["cat"], ["dog", "pup"]]);
  assert.deepEqual(variants(pet).map((one) => [one.name, one.base, names(one), one.required, one.keywords]), [
    ["Cat", graph.schemas.Cat, ["id", "lives"], ["id"], undefined],
    ["Dog", graph.schemas.Dog, ["id", "breed"], ["id"], { title: "dog" }],
  ]);
});

Deno.test("a variant may extend its own union", () => {
  const child = (name: string) => ({ allOf: [ref("Pet"), { properties: { [name]: {} } }] });
  const { get, variants } = components({
    Cat: child("lives"),
    Pet: { properties: { id: {} }, oneOf: [ref("Cat"), ref("Dog")] },
    Dog: child("breed"),
  });
  assert.deepEqual(variants(get("Pet")), [get("Cat"), get("Dog")]);
  assert.deepEqual([names(get("Cat")), get("Cat").variants], [["id", "lives"], undefined]);
});

Deno.test("one schema or null is that schema, and other unions stay as written", () => {
  const { graph, get, variants } = components({
    Id: { type: "string", title: "id" },
    Maybe: { title: "maybe", oneOf: [ref("Id"), { enum: [null] }] },
    Scalar: { type: ["string", "null", "integer"], enum: ["a", 1] },
    Only: { oneOf: [ref("Id")] },
    Outer: { oneOf: [ref("Scalar"), ref("Id")] },
  });
  const { type, base, nullable, keywords } = get("Maybe");
  assert.deepEqual([type, base, nullable, keywords], ["string", graph.schemas.Id, true, { title: "maybe" }]);
  assert.deepEqual([get("Scalar").type, get("Scalar").nullable], [undefined, true]);
  assert.deepEqual(variants(get("Scalar")).map((one) => [one.type, one.keywords?.enum]), [
    ["string", ["a"]],
    ["integer", [1]],
  ]);
  assert.deepEqual(variants(get("Only")), [get("Id")]);
  assert.deepEqual(variants(get("Outer")), [get("Scalar"), get("Id")]);
});

Deno.test("types are implied, and bounds take the 3.1 form", () => {
  const cases = [
    [true, {}],
    [false, { keywords: { not: {} } }],
    [{ additionalProperties: true }, { type: "object", additional: true }],
    [{ items: true }, { type: "array", items: 1 }],
    [{ const: 1 }, { type: "integer", keywords: { const: 1 } }],
    [{ enum: [1, 1.5, null] }, { type: "number", nullable: true, keywords: { enum: [1, 1.5] } }],
    [{ minimum: 1, exclusiveMinimum: true, maximum: 2, exclusiveMaximum: false }, {
      keywords: { exclusiveMinimum: 1, maximum: 2 },
    }],
  ] as const;
  for (const [A, expected] of cases) {
    const implied = "type" in expected ? { implied: true } : {};
    assert.deepEqual(components({ A }).get("A"), {
      at: [0, "/components/schemas/A"],
      name: "A",
      ...expected,
      ...implied,
    });
  }
});
