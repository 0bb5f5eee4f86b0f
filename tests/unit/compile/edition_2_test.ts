/** The attributes of edition 2, beside those that the same document has in edition 1. */
import assert from "node:assert/strict";
import { judgeScalar } from "../../../src/provider/plan/rules.ts";
import { array, boolean, content, crud, integer, map, number, object, openapi, string } from "../../harness/mod.ts";
import { compiled } from "./support.ts";

const oneOf = (...variants) => ({ oneOf: variants });
const titled = (title, properties) => object(properties, { title });
const NULL = { type: "null" };
const ANY = {};
const CAT = titled("Cat", { purrs: boolean });
const DOG = titled("Dog", { barks: boolean });
const OWNER = object({ id: integer, login: string, name: string });

/** A type in short, as in `map<string>` or `{a,b}`. `text` is JSON that may be written as plain text. */
function outline(type) {
  if (type.element) return `${type.kind}<${outline(type.element)}>`;
  if (type.kind === "object") return `{${type.attributes.map(({ name }) => name)}}`;
  if (type.format === "json") return type.takesText ? "text" : "json";
  return type.kind;
}

function resourceOf(options, edition = 2) {
  const { model, problems } = compiled(crud({ schema: ANY, ...options }, { "x-specform-edition": edition }));
  return { ...model.resources.test_thing, problems };
}

/** The resource whose `value` is `sent` in requests and `returned` in responses. */
function withValue(sent, returned = sent, edition = 2) {
  const request = object({ value: sent });
  return resourceOf({ create: request, update: request, response: object({ id: string, value: returned }) }, edition);
}

const named = (type, name) => type.attributes.find((attribute) => attribute.name === name);
const values = ({ type }) => type.attributes.filter(({ name }) => name.startsWith("value"));
const outlines = (resource) => values(resource).map(({ type }) => outline(type)).join(" + ");

const UNIONS = [
  ["two strings", oneOf({ ...string, pattern: "^a" }, { ...string, maxLength: 0 }), "{str,str1}", "string"],
  ["an integer and a number", oneOf(integer, number), "{integer,number}", "number"],
  ["constants", oneOf({ const: "a" }, { const: "b" }), "{str,str1}", "string"],
  ["equal maps", oneOf(map(string), map(string)), "{map_of_str,map_of_str1}", "map<string>"],
  ["one object", oneOf(CAT, { ...CAT }), "{cat,cat1}", "{purrs}"],
  ["one or many", oneOf(string, array(string)), "{str,array_of_str}", "list<string>"],
  ["scalars of two types", oneOf(string, integer), "{str,integer}", "text"],
  [
    "every JSON type",
    oneOf(string, number, boolean, map(true), array(ANY), NULL),
    "{str,number,boolean,map_of_any,array_of_any}",
    "text",
  ],
  ["two strings and an object", oneOf(string, { ...string, format: "uuid" }, CAT), "{str,str1,cat}", "{str,cat}"],
  ["two objects", oneOf(CAT, DOG), "{cat,dog}", "{cat,dog}"],
  [
    "unnamed objects with constants",
    oneOf(object({ kind: { const: "tcp" }, port: integer }), object({ kind: { const: "unix" }, path: string })),
    "{one,two}",
    "{tcp,unix}",
  ],
  ["a map of anything", map(true), "map<json>", "map<text>"],
];

for (const [name, schema, first, second] of UNIONS) {
  Deno.test(`editions: the type of ${name}`, () => {
    assert.deepEqual([1, 2].map((edition) => outlines(withValue(schema, schema, edition))), [first, second]);
  });
}

const PAIRS = [
  ["an id, and its object", integer, OWNER, "number"],
  ["an id or an object, and the object", oneOf(integer, object({ name: string })), OWNER, "number"],
  ["an id, and an id or its object", integer, oneOf(integer, OWNER), "number"],
  ["ids, and their objects", array(integer), array(OWNER), "set<number>"],
  [
    "ids in order, and their objects",
    array(integer, { description: "In order of use." }),
    array(OWNER),
    "list<number>",
  ],
  ["ids that are said to be a list", array(integer, { format: "list" }), array(OWNER), "list<number>"],
  [
    "an integer that may be an id or a number",
    integer,
    object({ id: integer, number: integer }),
    "number + {id,number}",
  ],
  [
    "a choice that may be a name or a code",
    { enum: ["EUR"] },
    object({ name: string, iso: string }),
    "string + {name,iso}",
  ],
  [
    "a short form or an object, and the object",
    oneOf(string, object({ name: string })),
    object({ name: string }),
    "{name}",
  ],
  ["an object or a blank, and the object", oneOf(CAT, { enum: [""] }), CAT, "{purrs}"],
  ["a map or a blank, and the map", oneOf(map(string), { enum: [""] }), map(string), "map<string>"],
  ["a choice, and its value and label", { enum: ["a", "b"] }, object({ label: string, value: string }), "string"],
  ["a string, and an object that holds none", string, object({ size: integer }), "string + {size}"],
  ["an upload, and its record", { ...string, format: "binary" }, object({ id: string }), "string + {id}"],
  ["an id or an object on both sides", oneOf(integer, CAT), oneOf(integer, CAT), "{integer,cat}"],
  ["no type, and a string", ANY, string, "string"],
  ["JSON by annotation, and a string", { "x-speakeasy-type-override": "any" }, string, "json"],
  ["a number or a string, and a number", oneOf(number, string), number, "number"],
  ["a union, and one flat object", oneOf(CAT, DOG), object({ purrs: boolean, barks: boolean }), "{purrs,barks}"],
  ["a union, and a bare object", oneOf(CAT, DOG), { type: "object" }, "{cat,dog}"],
  ["an object, and a map of anything", CAT, map(true), "{purrs}"],
  ["an object, and a union", CAT, oneOf(CAT, DOG), "{purrs,barks}"],
  [
    "variants named for their direction",
    oneOf({ ...CAT, title: "CreateCatRequest" }, { ...DOG, title: "Dog-Input" }),
    oneOf({ ...DOG, title: "Dog-Output" }, { ...CAT, title: "CatResponse" }),
    "{cat,dog}",
  ],
  [
    "variants with the same constant",
    oneOf(titled("Wired", { kind: { const: "w" } }), titled("Radio", { kind: { const: "r" } })),
    oneOf(titled("Wireless", { kind: { const: "r" } }), titled("Cable", { kind: { const: "w" } })),
    "{wired,radio}",
  ],
  [
    "variants that have nothing in common",
    oneOf(CAT, DOG),
    oneOf(CAT, titled("Eel", { volts: integer })),
    "{cat,dog,eel}",
  ],
];

for (const [name, sent, returned, expected] of PAIRS) {
  Deno.test(`edition 2: the attribute for ${name}`, () => assert.equal(outlines(withValue(sent, returned)), expected));
}

const PICKS = [
  ["an integer", integer, OWNER, "id"],
  ["a word beside an integer id", string, OWNER, "login"],
  ["a word that its description calls a name", { ...string, description: "The owner's name." }, OWNER, "name"],
  ["a word with an annotation", { ...string, "x-specform-read-from": "name" }, OWNER, "name"],
  ["an id that is written as a string", { ...string, description: "The ID of the owner." }, OWNER, "id"],
  ["text beside its rendering", string, object({ id: string, html: string, raw: string }), "raw"],
  ["a fraction", number, object({ id: integer, amount: number }), "amount"],
  [
    "an integer that its description calls a number",
    { ...integer, description: "Its number." },
    object({ id: integer, number: integer }),
    "number",
  ],
  ["a URL", { ...string, format: "uri" }, object({ id: string, href: { ...string, format: "uri" } }), "href"],
  ["a choice", { enum: [1, 2] }, object({ id: integer, level: { enum: [1, 2] } }), "level"],
];

for (const [name, sent, returned, expected] of PICKS) {
  Deno.test(`edition 2: the property that holds ${name}`, () => {
    const { fields } = withValue(sent, returned).read[0].responses[200].mapping;
    assert.equal(fields.find(({ wire }) => wire === "value").mapping.picks, expected);
  });
}

Deno.test("a value that no response can fill is warned of, with the cure of its edition", () => {
  const warning = (returned, edition) => withValue(string, returned, edition).problems[0].fix;
  assert.match(warning(OWNER, 1), /Drift in "value" goes unseen. Edition 2/);
  assert.match(warning(object({ size: integer }), 2), /Drift in "value" goes unseen.*x-specform-read-from/);
  const [wrong] = withValue({ ...string, "x-specform-read-from": "nick" }, OWNER).problems;
  assert.match(`${wrong.message} ${wrong.fix}`, /no scalar "nick".*id, login, name/);
});

Deno.test("edition 2: a union of one type is valid if any member accepts the value", () => {
  const faults = (schema, ...texts) =>
    texts.map((text) => judgeScalar(values(withValue(schema))[0].type, text)?.message);
  const hostOrNone = oneOf({ ...string, pattern: "^[a-z]+$" }, { ...string, maxLength: 0 });
  assert.deepEqual(faults(hostOrNone, "a", "", "A"), [undefined, undefined, "must match ^[a-z]+$"]);
  assert.deepEqual(faults(oneOf({ enum: ["a"] }, { const: "b" }), "b", "c"), [undefined, 'must be one of "a", "b"']);
  assert.deepEqual(faults(oneOf({ enum: ["a"] }, string), "c"), [undefined]);
  assert.deepEqual(faults(oneOf({ ...string, format: "date" }, string), "soon"), [undefined]);
});

Deno.test("edition 2: what stands for a union is sensitive if any member is", () => {
  const password = { ...string, format: "password" };
  const marked = { ...string, "x-speakeasy-param-sensitive": true };
  for (
    const union of [
      oneOf(string, password),
      oneOf(string, marked),
      oneOf(integer, password),
      oneOf(array(string), array(password)),
    ]
  ) {
    assert.ok(values(withValue(union))[0].sensitive, JSON.stringify(union));
  }
  for (const secret of [password, marked, object({ key: password })]) {
    const [{ type }] = values(
      withValue(oneOf(object({ text: string }), object({ text: secret })), object({ text: ANY })),
    );
    assert.ok(named(type, "text").sensitive, JSON.stringify(secret));
  }
});

Deno.test("edition 2: a secret is never read from its record, nor a string that may be an id or a value", () => {
  const sent = object({ private_key: string, option: string });
  const response = object({
    id: string,
    private_key: object({ id: string }),
    option: object({ id: string, value: string }),
  });
  const { type } = resourceOf({ create: sent, update: sent, response });
  assert.deepEqual(["private_key", "option"].filter((name) => named(type, name).readable), []);
});

Deno.test("edition 2: `client_id` is read from the client's own `client_id`, else from its `id`", () => {
  const readFrom = (client, annotations = {}) => {
    const sent = object({ client_id: { ...string, ...annotations } });
    return named(resourceOf({ create: sent, update: sent, response: object({ id: string, client }) }).type, "client_id")
      .readFrom;
  };
  assert.equal(readFrom(object({ id: string })), "id");
  assert.equal(readFrom(object({ id: string, clientId: string })), "clientId");
  assert.equal(readFrom(object({ id: string, key: string }), { "x-specform-read-from": "key" }), "key");
});

Deno.test("edition 2: a container is planned as unknown when an input may move the object", () => {
  const projectOf = (sent) =>
    named(
      resourceOf({ create: sent, update: sent, response: object({ id: string, project_id: string }) }).type,
      "project_id",
    );
  assert.ok(projectOf(object({ name: string })).stable);
  const movable = projectOf(object({ name: string, folder_id: string }));
  assert.deepEqual([movable.stable, movable.follows], [undefined, ["folder_id"]]);
});

Deno.test("edition 2: a parameter without one type is a string", () => {
  for (const schema of [ANY, oneOf(string, integer)]) {
    const parameters = [{ name: "key", in: "path", required: true, schema }];
    const get = { "x-speakeasy-entity-operation": "Thing#read", parameters, responses: { 200: content(CAT) } };
    const { model } = compiled(openapi({ "/things/{key}": { get } }, { "x-specform-edition": 2 }));
    assert.equal(outline(named(model.dataSources.test_thing.type, "key").type), "string");
  }
});

Deno.test("editions: a bare array is named for its elements, else for its path", () => {
  const namesOf = (path, items, edition) => {
    const get = { "x-speakeasy-entity-operation": "Thing#read", responses: { 200: content(array(items)) } };
    return outline(
      compiled(openapi({ [path]: { get } }, { "x-specform-edition": edition })).model.dataSources.test_thing.type,
    );
  };
  assert.equal(namesOf("/pets", { ...CAT, title: "CatRepresentation" }, 1), "{data}");
  assert.equal(namesOf("/pets", { ...CAT, title: "CatRepresentation" }, 2), "{cats}");
  assert.equal(namesOf("/hostNames/list", string, 2), "{host_names}");
});

Deno.test("a string that may be an id or a name is read from neither", () => {
  const pickedFrom = (description) => {
    const request = object({ owner: { ...string, description } });
    const { type } = resourceOf({ create: request, update: request, response: object({ id: string, owner: OWNER }) });
    return type.attributes.find(({ name }) => name === "owner").readFrom;
  };
  assert.equal(pickedFrom("ID or name of the owner"), undefined);
  assert.equal(pickedFrom("The name of a person or a team"), "name");
});
