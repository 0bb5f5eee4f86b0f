/** jq transforms, on the wire and in state. */
import assert from "node:assert/strict";
import { acceptance, array, collection, crud, exact, integer, map, number, object, string } from "../../harness/mod.ts";

const both = (to, from) => ({
  "x-speakeasy-transform-to-api": { jq: to },
  "x-speakeasy-transform-from-api": { jq: from },
});
const weight = object({ grams: number }, both("{kilos: (.grams / 1000)}", "{grams: (.kilos * 1000)}"));

acceptance("transforms run at every depth, in both directions", (api) => {
  const things = collection(api);
  const schemas = {
    Cat: object({ "lives!": integer }, both("{l: .lives}", "{lives: (.l + 0)}")),
    Dog: object({ "bark!": string }, both("{b: .bark}", "{bark: (.b | ascii_downcase)}")),
    Disk: object({ "kind!": string, size: integer }),
    Tape: object({ "kind!": string, size: integer }),
  };
  const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
  const schema = object({
    name: string,
    serial: { ...integer, ...both("tostring", "tonumber") },
    tags: array(string, both(`join(",")`, `split(",")`)),
    frames: array(weight),
    shelves: map(weight),
    spare: weight,
    pet: { oneOf: [ref("Cat"), ref("Dog")] },
    store: {
      oneOf: [ref("Disk"), ref("Tape")],
      discriminator: { propertyName: "kind", mapping: { disk: ref("Disk").$ref, tape: ref("Tape").$ref } },
      ...both("{(.kind): .size}", "to_entries[0] | {kind: .key, size: .value}"),
    },
  }, both(".title = .name | del(.name)", ".name = .title"));
  return {
    document: crud({ schema }, { components: { schemas } }),
    steps: [{
      config: `resource "test_thing" "a" {
        name    = "a"
        serial  = 9007199254740993
        tags    = ["x", "y"]
        frames  = [{ grams = 500 }, { grams = 2000 }]
        shelves = { top = { grams = 250 } }
        pet     = { dog = { bark = "woof" } }
        store   = { tape = { kind = "tape", size = 3 } }
      }`,
      writes: [["POST /things", {
        title: "a",
        serial: "9007199254740993",
        tags: "x,y",
        frames: [{ kilos: 0.5 }, { kilos: 2 }],
        shelves: { top: { kilos: 0.25 } },
        pet: { b: "woof" },
        store: { tape: 3 },
      }]],
      warning: false,
    }, {
      before: () =>
        Object.assign(things.get("1"), {
          title: "b",
          serial: "9007199254740995",
          frames: [{ kilos: 1 }],
          pet: { l: 9 },
          store: { disk: 4 },
        }),
      command: "refresh",
      state: {
        "test_thing.a": {
          name: "b",
          serial: exact("9007199254740995"),
          tags: ["x", "y"],
          frames: [{ grams: 1000 }],
          shelves: { top: { grams: 250 } },
          spare: null,
          pet: { cat: { lives: 9 }, dog: null },
          store: { disk: { kind: "disk", size: 4 }, tape: null },
        },
      },
      diff: { "test_thing.a": "update" },
    }],
  };
});

acceptance("a built provider transforms an envelope, and gives a PATCH's program every field", (api) => {
  collection(api);
  const thing = (extra) => object({ ...extra, name: string, size: integer }, { "x-speakeasy-entity": "Thing" });
  const patch = { style: "only-send-changed-attributes" };
  return {
    built: true,
    document: crud({
      method: "patch",
      schema: object({ thing: thing() }, both(".thing | {n: .name, s: .size}", ".")),
      response: object({ thing: thing({ id: string }) }, both(".", "{thing: {id, name: .n, size: .s}}")),
      operations: {
        update: { "x-speakeasy-entity-operation": [{ entityOperation: "Thing#update", options: { patch } }] },
      },
    }),
    steps: [1, 2].map((size) => ({
      config: `resource "test_thing" "a" {\nname = "a"\nsize = ${size}\n}`,
      writes: [[size === 1 ? "POST /things" : "PATCH /things/1", { n: "a", s: size }]],
      state: { "test_thing.a": { id: "1", name: "a", size } },
    })),
  };
});

acceptance("a program that fails is named, and no state is lost", (api) => {
  const things = collection(api, "/things", {
    store: (item) => ({ ...item, port: item.port === 13 ? [] : item.port }),
  });
  const config = (port) => `resource "test_thing" "a" { port = "${port}" }`;
  const kept = { "test_thing.a": { id: "1", port: "80" } };
  return {
    document: crud({ schema: object({ port: string }, both(".port |= tonumber", ".port |= (. + 0 | tostring)")) }),
    steps: [
      { config: config(80), writes: [["POST /things", { port: 80 }]] },
      { config: config("http"), error: /jq program `\.port \|= tonumber` failed/, writes: [], state: kept },
      { before: () => things.get("1").port = "x", config: config(80), error: /tostring\)` failed/, state: kept },
      {
        before: () => things.clear(),
        config: config(13),
        error: /tostring\)` failed[^]*tainted/,
        state: { "test_thing.a": { id: "2" } },
        check: () => things.get("2").port = 13,
      },
    ],
    destroy: { writes: ["DELETE /things/2"] },
  };
});

acceptance("a program that does not compile is a located problem of its entity alone", (api) => {
  collection(api);
  const document = JSON.stringify(
    crud([{ schema: object({ name: string }) }, {
      entity: "Broken",
      path: "/broken",
      schema: object({ name: { ...string, "x-speakeasy-transform-to-api": { jq: "{a: " } } }),
    }]),
    null,
    2,
  );
  const line = document.split("\n").findIndex((text) => text.includes("{a: ")) + 1;
  assert.ok(line > 0);
  return {
    document,
    steps: [{
      config: `resource "test_thing" "a" {}`,
      warning: new RegExp(
        `:${line}:\\d+: The resource test_broken is left out: its jq program is invalid: syntax error`,
      ),
    }],
  };
});
