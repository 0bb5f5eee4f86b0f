import assert from "node:assert/strict";
import { entityVersion, inEdition } from "../../../src/model/schema_version.ts";
import { rearrangeNotes } from "../../../src/provider/state/former_notes.ts";
import { moveState } from "../../../src/provider/state/move.ts";
import { upgradeState } from "../../../src/provider/state/upgrade.ts";

const [text, number] = [{ kind: "string" }, { kind: "number" }];
const json = { kind: "string", format: "json", takesText: true };
const list = (element) => ({ kind: "list", element });
const input = (name, type, flags = {}) => ({ name, type, optional: true, readable: true, ...flags });
const variant = (name, ...attributes) => input(name, object(...attributes), { variant: true });
const object = (...attributes) => ({ kind: "object", attributes });
const ID = { name: "id", type: text, computed: true };

const resourceOf = (attributes, others = {}) =>
  inEdition({ type: object(ID, ...attributes), keys: [], create: [], read: [], ...others }, 2);
const upgraded = (attributes, saved, others = {}) => upgradeState(resourceOf(attributes, others), saved, 0);

Deno.test("a value of edition 1 takes the type of edition 2, and nothing is reported", () => {
  const timer = object(variant("every", input("seconds", number)), variant("cron", input("line", text)));
  const cases = [
    [number, { integer: 7, brief: null, id: 2 }, 7],
    [number, { integer: null, brief: { name: "a" }, id: 2 }, 2],
    [number, { integer: null, brief: null }, null],
    [text, { value: "hot", label: "Hot", id: 4 }, "hot"],
    [text, { str: null, str1: "" }, ""],
    [text, { colour: "red", two: null }, "red"],
    [{ ...text, wasJsonText: true }, '"tea"', "tea"],
    [text, '"tea"', '"tea"'],
    [list(number), [{ integer: 1 }, { id: 2, name: "b" }], [1, 2]],
    [list(text), { str: "a", array_of_str: null }, ["a"]],
    [list(text), { str: null, array_of_str: ["a", "b"] }, ["a", "b"]],
    [list(object(input("a", number))), { rule: { a: { integer: 1 } }, array_of_rule: null }, [{ a: 1 }]],
    [{ kind: "map", element: text }, { map_of_one: { k: "v" }, map_of_two: null }, { k: "v" }],
    [{ kind: "map", element: text }, { map_of_europe: "big" }, { map_of_europe: "big" }],
    [json, { str: "a", integer: null }, "a"],
    [json, { str: "123", integer: null }, '"123"'],
    [json, { str: null, boolean: false }, "false"],
    [json, { str: null, map_of_any: { a: '"b"', c: "[1]" } }, '{"a":"b","c":[1]}'],
    [timer, { every_input: { seconds: 1 }, every_output: { seconds: 5 } }, { every: { seconds: 1 }, cron: null }],
    [timer, { every_input: null, every_output: { seconds: 5 } }, { every: { seconds: 5 }, cron: null }],
    [timer, { one: null, two: { line: "*" } }, { every: null, cron: { line: "*" } }],
    [object(input("a", text), input("b", text)), { cat: { a: "x" }, dog: null, b: "y" }, { a: "x", b: "y" }],
  ];
  for (const [type, saved, expected] of cases) {
    const result = upgraded([input("a", type)], { id: "1", a: saved });
    assert.deepEqual(result, { state: { id: "1", a: expected }, diagnostics: [] }, JSON.stringify(saved));
  }
});

Deno.test("a wrapper wins over computed twins, but not over a key, and what was only read is never lifted", () => {
  const attributes = [input("slug", text), input("name", text), input("note", text), input("owner", number)];
  const { state } = upgraded(attributes, {
    id: "1",
    slug: "ours",
    name: "hand",
    note: "the server's",
    kiln_request: { slug: "Ours", name: "k", note: null, owner: 7 },
    owner_output: { id: 7, name: "theirs", slug: "theirs" },
  }, { keys: [{ name: "slug", path: ["slug"] }] });
  assert.deepEqual(state, { id: "1", slug: "ours", name: "k", note: "the server's", owner: 7 });
});

Deno.test("state of edition 2 itself is not rearranged", () => {
  const resource = resourceOf([input("name", text)]);
  assert.equal(upgradeState(resource, { id: "1", name: "a", owner: { name: "b" } }, resource.version).state.name, "a");
});

Deno.test("an input that no read returns stops the move rather than go missing", () => {
  const errors = (attribute, saved) =>
    upgraded([attribute], saved).diagnostics.filter((one) => one.severity === "error");
  const unread = input("seed", number, { readable: false });
  assert.match(errors(unread, { seed: { a: 1, b: 2 } })[0].detail, /value of seed has no place/);
  assert.match(errors({ ...unread, required: true }, { origin: 3 })[0].detail, /value of origin has no place/);
  assert.deepEqual(errors(input("seed", number), { seed: { a: 1, b: 2 } }), []);
  assert.deepEqual(errors(unread, { seed: 3, x_api_version: "1" }), []);
});

Deno.test("a moved block still refuses an unrelated type", () => {
  const saved = { id: "1", title: "a", pages: null, author_request: { born: 1, died: 2 } };
  const { diagnostics } = moveState(resourceOf([input("name", text)]), saved, { from: "a", to: "b" });
  assert.match(diagnostics[0].detail, /unrelated/);
});

Deno.test("elements of a set whose digests have changed keep only the notes that all of them had", () => {
  const rules = input("rules", { kind: "set", element: object(input("port", number), input("note", text)) });
  const before = { a: { in: { port: { set: 1 }, note: { set: 1, echo: "x" } } }, b: { in: { port: { set: 1 } } } };
  const state = { rules: [{ port: 1, note: "mine" }, { port: 2, note: "the server's" }] };
  const notes = rearrangeNotes(resourceOf([rules]), state, { in: { rules: { set: 1, in: before } } });
  const common = { in: { port: { set: 1 } } };
  assert.deepEqual(JSON.parse(JSON.stringify(Object.values(notes.in.rules.in))), [common, common]);
});

Deno.test("an object that has become a union moves into its variant, with its notes", () => {
  const dog = variant("dog", input("collar", object(input("name", text))));
  const pet = input("pet", object(input("name", text), variant("cat", input("lives", number)), dog));
  const { state } = upgraded([pet], { pet: { name: "Rex", lives: null, collar: { name: "red" } } });
  assert.deepEqual(state.pet, { name: "Rex", cat: null, dog: { collar: { name: "red" } } });
  const notes = rearrangeNotes(resourceOf([pet]), state, { in: { pet: { in: { collar: { set: 1 } } } } });
  assert.deepEqual(notes.in.pet.in, { dog: { set: 1, in: { collar: { set: 1 } } } });
});

Deno.test("upgraders see the entity's own version, in whichever edition state was saved", () => {
  const first = { version: 20240101 };
  const second = inEdition(first, 2);
  assert.equal(inEdition(first, 1), first);
  assert.ok(second.version > first.version);
  assert.deepEqual([entityVersion(first), entityVersion(second), entityVersion(second, 3)], [20240101, 20240101, 3]);
});
