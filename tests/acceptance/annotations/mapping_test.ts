/** Annotations that name, tie and remove attributes. */
import assert from "node:assert/strict";
import { acceptance, collection, content, crud, object, string } from "../../harness/mod.ts";

const text = (name, value, extra = {}) => ({ ...string, [`x-speakeasy-${name}`]: value, ...extra });
const names = (state) => Object.keys(state.resources["test_thing.a"]).sort();

acceptance("attributes are renamed, matched and aliased, also under a rewritten extension", (api) => {
  collection(api, "/things", { respond: ({ id, ...item }) => ({ ...item, ref: { uid: id, serial: `s${id}` } }) });
  const fields = { displayName: text("name-override", "title"), c: { ...string, "x-rename": "colour" } };
  const ref = object({ uid: string, serial: text("terraform-alias-to", "../code") });
  const config = (title) => `resource "test_thing" "a" {\ntitle = "${title}"\ncolour = "red"\n}`;
  return {
    document: crud({
      schema: object(fields),
      update: object({ ...fields, self: text("match", "ref.uid") }),
      response: object({ ...fields, code: string, ref }),
      parameter: { name: "thingId", "x-speakeasy-match": "ref.uid" },
    }, { "x-speakeasy-extension-rewrite": { "x-speakeasy-name-override": "x-rename" } }),
    steps: [{
      config: config("a"),
      writes: [["POST /things", { displayName: "a", c: "red" }]],
      state: { "test_thing.a": { title: "a", code: "s1", ref: { uid: "1", serial: "s1" } } },
      check: ({ state }) => assert.deepEqual(names(state), ["code", "colour", "ref", "timeouts", "title"]),
    }, {
      config: config("b"),
      writes: [["PUT /things/1", { displayName: "b", c: "red", self: "1" }]],
    }],
    destroy: { writes: ["DELETE /things/1"] },
  };
});

acceptance("a rename is sent to the old name", (api) => {
  const things = collection(api, "/things", { key: "label" });
  api.on("PUT /things/{label}", ({ params, json }) => {
    things.delete(params.label);
    things.set(json.label, { label: json.label });
    return { json: { label: json.label } };
  });
  const schema = object({ "label!": string });
  const prior = { path: "label", usePriorState: true };
  return {
    document: crud({
      schema,
      response: schema,
      update: object({ "label!": string, was: text("match", prior) }),
      parameter: { name: "current", "x-speakeasy-match": prior },
    }),
    steps: [{ config: `resource "test_thing" "a" { label = "old" }` }, {
      config: `resource "test_thing" "a" { label = "new" }`,
      actions: { "test_thing.a": "update" },
      writes: [["PUT /things/old", { label: "new", was: "old" }]],
    }],
    destroy: { writes: ["DELETE /things/new"] },
  };
});

acceptance("ignore works where it stands, and terraform-ignore on the whole entity", (api) => {
  const things = collection(api, "/things", { store: (item) => ({ ...item, debug: "x", job: "j7" }) });
  api.on("POST /jobs/{job}", { status: 204 });
  const document = crud({
    schema: object({ note: string, debug: string, internal: text("ignore", true) }),
    response: object({
      id: string,
      note: text("ignore", true),
      debug: text("terraform-ignore", true),
      job: text("terraform-ignore", "schema"),
    }),
  });
  document.paths["/jobs/{job}"] = {
    post: {
      "x-speakeasy-entity-operation": "Thing#create#2",
      parameters: [
        { name: "job", in: "path", required: true, schema: string },
        { name: "trace", in: "query", schema: string, "x-speakeasy-ignore": true },
      ],
      responses: { 204: { description: "Done." } },
    },
    get: {
      "x-speakeasy-ignore": true,
      "x-speakeasy-entity-operation": "Thing#create#3",
      responses: { 200: content(object({ status: string })) },
    },
  };
  return {
    document,
    steps: [{
      config: `resource "test_thing" "a" { note = "mine" }`,
      writes: [["POST /things", { note: "mine" }], "POST /jobs/j7"],
      check: ({ state }) => assert.deepEqual(names(state), ["id", "note", "timeouts"]),
    }, {
      before: () => things.get("1").note = "theirs",
      writes: [],
      state: { "test_thing.a": { note: "mine" } },
    }],
  };
});

acceptance("the json import strategy takes only an object", (api) => {
  collection(api).set("7", { id: "7", name: "a" });
  return {
    document: crud({
      schema: object({ name: string }),
      operations: { read: { "x-speakeasy-terraform-import-strategy": "json" } },
    }),
    steps: [{
      config: `resource "test_thing" "a" { name = "a" }`,
      import: { address: "test_thing.a", id: "7" },
      error: /Write it as \{"id":"\.\.\."\}/,
    }, {
      import: { address: "test_thing.a", id: `{"id":"7"}` },
      state: { "test_thing.a": { id: "7", name: "a" } },
    }],
  };
});
