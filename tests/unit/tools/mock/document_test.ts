/** The mock checks, stores and answers by the document, whatever the annotations say. */
import assert from "node:assert/strict";
import { loadJqFor } from "../../../../src/base/jq.ts";
import { array, boolean, crud, crudPaths, integer, map, object, openapi, string } from "../../../harness/mod.ts";
import { operation as op, parameter } from "../../infer/support.ts";
import { onMockOf, served } from "./support.ts";

const STEP = "x-speakeasy-entity-operation";
const kind = (name, fields) => object({ "kind!": { const: name }, ...fields }, { title: name });
const fields = {
  "name!": { ...string, "x-speakeasy-name-override": "title" },
  hidden: { ...string, "x-speakeasy-ignore": true },
  secret: { ...string, writeOnly: true },
  note: { type: ["string", "null"] },
  size: { ...integer, default: 3 },
  colour: { ...string, enum: ["red", "blue"] },
  labels: map(string),
  disk: object({ "size!": integer, fast: boolean }, { additionalProperties: false }),
  ports: array(object({ id: { ...integer, readOnly: true }, number: integer })),
  feed: { oneOf: [kind("syrup", { litres: integer }), kind("fondant", { grams: integer })] },
};
const { "name!": name, ...optional } = fields;
const zone = { ...parameter("zone", "query"), required: true, schema: { ...integer, enum: [1, 2] } };
const BOOKS = served(crud([
  { entity: "Book", path: "/shelves/{shelf}/books", schema: object(fields) },
  { entity: "Map", path: "/maps", schema: object(fields), update: object({ name, ...optional }), method: "patch" },
  { entity: "Pen", path: "/pens", schema: object({ name }), operations: { create: { parameters: [zone] } } },
]));

onMockOf(BOOKS, "a request is held to the schemas, and a refusal names the place", async ({ call }) => {
  const refused = [
    ["/maps", undefined, "the body is required"],
    ["/maps", [], "the body must be of type object"],
    ["/maps", { title: "a" }, "name is required"],
    ["/maps", { name: null }, "name must not be null"],
    ["/maps", { name: "a", hidden: 1 }, "hidden must be of type string"],
    ["/maps", { name: "a", size: "1" }, "size must be of type integer"],
    ["/maps", { name: "a", size: 1.5 }, "size must be of type integer"],
    ["/maps", { name: "a", colour: "pink" }, 'colour must be one of ["red","blue"]'],
    ["/maps", { name: "a", labels: { a: null } }, "labels.a must not be null"],
    ["/maps", { name: "a", disk: {} }, "disk.size is required"],
    ["/maps", { name: "a", disk: { size: 1, more: 1 } }, "disk.more is not allowed"],
    ["/maps", { name: "a", ports: [{ number: "1" }] }, "ports[0].number must be of type integer"],
    ["/maps", { name: "a", feed: { kind: "fondant", grams: "" } }, "feed.grams must be of type integer"],
    ["/pens", { name: "a" }, "the query parameter zone is required"],
    ["/pens?zone=x", { name: "a" }, "the query parameter zone must be of type integer"],
    ["/pens?zone=3", { name: "a" }, "the query parameter zone must be one of [1,2]"],
  ];
  for (const [path, body, message] of refused) {
    const { status, json } = await call(`POST ${path}`, body);
    assert.deepEqual([status, json.message], [400, message]);
  }
  assert.equal((await call("POST /pens?zone=2", { name: "a" })).status, 201);
});

const FULL = {
  name: "a",
  hidden: "h",
  note: null,
  size: 1,
  colour: "red",
  labels: { a: "1", b: "2" },
  disk: { size: 1, fast: true },
  feed: { kind: "syrup", litres: 2 },
};

onMockOf(BOOKS, "a read has what was sent and declared, and nothing write-only", async ({ make, read, status }) => {
  const path = await make("/shelves/1/books", { ...FULL, secret: "s", unknown: 1, ports: [{ number: 80 }] });
  const { id, ports, ...rest } = await read(path);
  assert.deepEqual([rest, ports[0].number, typeof ports[0].id], [FULL, 80, "number"]);
  assert.deepEqual((await read(path)).ports, ports);
  assert.equal(await status(`PUT ${path}`, { name: "b", id: "other" }), 200);
  assert.deepEqual(await read(path), { id, name: "b", size: 3 });
});

onMockOf(
  BOOKS,
  "a PATCH merges, removes a key for null, and drops the former variant",
  async ({ make, read, status }) => {
    const path = await make("/maps", FULL);
    const feed = { kind: "fondant", grams: 1 };
    assert.equal(await status(`PATCH ${path}`, { colour: null }), 400);
    assert.equal(await status(`PATCH ${path}`, { labels: { a: null, c: "3" }, disk: { size: 2 }, feed }), 200);
    const { id: _id, ...rest } = await read(path);
    assert.deepEqual(rest, { ...FULL, labels: { b: "2", c: "3" }, disk: { size: 2, fast: true }, feed });
  },
);

onMockOf(BOOKS, "an object is found by its id under its own parent alone", async ({ make, read, status }) => {
  const [first, second, third] = [
    await make("/shelves/1/books", { name: "a" }),
    await make("/shelves/1/books", { name: "b" }),
    await make("/shelves/2/books", { name: "c" }),
  ];
  assert.equal(await status("GET /shelves/1/books/a"), 404);
  assert.equal(await status(`GET ${third.replace("/2/", "/1/")}`), 404);
  assert.equal(await status(`DELETE ${second}`), 204);
  assert.deepEqual([(await read(first)).name, await status(`GET ${second}`), (await read(third)).name], [
    "a",
    404,
    "c",
  ]);
});

const item = object({ id: string, name: string, size: integer }, { "x-speakeasy-entity": "Tag" });
const transformed = {
  ...array(string),
  "x-speakeasy-transform-to-api": { jq: 'join(",")' },
  "x-speakeasy-transform-from-api": { jq: 'split(",")' },
};
await loadJqFor(transformed);
const FORMS = served(openapi({
  ...crudPaths({
    entity: "Cup",
    path: "/cups",
    schema: object({ cup: object({ name: string, size: integer }, { "x-speakeasy-entity": "Cup" }) }),
    response: object({ "ok!": boolean, data: { ...item, "x-speakeasy-entity": "Cup" } }),
  }),
  ...crudPaths({ entity: "Jar", path: "/jars", schema: object({ words: transformed }) }),
  "/tags": {
    post: op(object({ name: string }), item, { [STEP]: "Tag#create" }),
    get: op(undefined, object({ items: array(item) }), { [STEP]: "Tag#read" }),
  },
  "/tags/{id}": { parameters: [parameter("id")], delete: op(undefined, undefined, { [STEP]: "Tag#delete" }) },
}));

onMockOf(FORMS, "an object goes from one envelope into another", async ({ make, read }) => {
  const { data: { id: _id, ...data }, ok } = await read(await make("/cups", { cup: { name: "a", size: 2 } }));
  assert.deepEqual([data, typeof ok], [{ name: "a", size: 2 }, "boolean"]);
});

onMockOf(FORMS, "a read of a list has every object", async ({ make, read, status }) => {
  const names = async () => (await read("/tags")).items.map(({ name }) => name);
  assert.deepEqual(await names(), []);
  const [first] = [await make("/tags", { name: "a" }), await make("/tags", { name: "b" })];
  assert.deepEqual(await names(), ["a", "b"]);
  assert.equal(await status(`DELETE ${first}`), 204);
  assert.deepEqual(await names(), ["b"]);
});

onMockOf(FORMS, "what a jq program made comes back as it was sent", async ({ make, read }) => {
  assert.equal((await read(await make("/jars", { words: "a,b" }))).words, "a,b");
});

const withId = object({ id: integer, name: string });
const marked = (entity, fields) => object({ id: string, ...fields }, { "x-speakeasy-entity": entity });
const MORE = served(crud([
  { entity: "Order", path: "/orders", id: integer, schema: withId, response: withId },
  {
    entity: "Rank",
    path: "/ranks",
    schema: object({ value: string }),
    response: object({ value: marked("Rank", { value: string }) }),
  },
  {
    entity: "Team",
    path: "/teams",
    schema: object({ name: string }),
    response: object({ view: object({ link: string, team: marked("Team", { name: string }) }), more: array(string) }),
  },
]));

onMockOf(MORE, "an issued id stays through an update, and is not given twice", async ({ make, read, status }) => {
  const path = await make("/orders");
  assert.equal(await status(`PUT ${path}`, { id: 7, name: "c" }), 200);
  assert.deepEqual([(await read(path)).name, await status("GET /orders/7")], ["c", 404]);
  assert.equal(await status("POST /orders", await read(path)), 409);
});

onMockOf(MORE, "an envelope may hold another, or have the name of a property", async ({ call, read }) => {
  const { json: { value } } = await call("POST /ranks", { value: "a" });
  assert.deepEqual(await read(`/ranks/${value.id}`), { value: { id: value.id, value: "a" } });
  const { json: { view } } = await call("POST /teams", { name: "a" });
  assert.equal((await read(`/teams/${view.team.id}`)).view.team.name, "a");
});
