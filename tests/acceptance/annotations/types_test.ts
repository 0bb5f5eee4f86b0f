import {
  acceptance,
  array,
  boolean,
  collection,
  crud,
  exact,
  integer,
  map,
  number,
  object,
  string,
} from "../../harness/mod.ts";
import { marked, ref, schemaHas, thing } from "./schema_flags.ts";

for (const version of ["3.0.3", "3.1.0"]) {
  const nullable = version === "3.0.3" ? { ...string, nullable: true } : { type: ["string", "null"] };
  acceptance(`keywords decide flags and bodies in OpenAPI ${version}`, (api) => {
    collection(api, "/things", { respond: ({ pin: _, ...item }) => ({ ...item, etag: "e1" }) });
    const fixed = { kind: "hive", note: null, frames: 10, zones: ["n"] };
    return {
      document: crud({
        schema: object({
          "name!": string,
          "kind!": { ...string, const: "hive" },
          "note!": nullable,
          "frames!": { ...integer, default: 10 },
          zones: array(string, { default: ["n"] }),
          "etag!": { ...string, readOnly: true },
          pin: { ...string, writeOnly: true },
          old: { ...boolean, deprecated: true },
          older: marked({ ...boolean, deprecated: true }, { "deprecation-message": "Use frames." }),
        }),
      }, { openapi: version }),
      steps: [{
        config: thing(`name = "a"\npin = "1234"`),
        warning: false,
        writes: [["POST /things", { ...fixed, name: "a", pin: "1234" }]],
        state: { "test_thing.a": { frames: 10, zones: ["n"], note: null, etag: "e1", pin: "1234" } },
        check: schemaHas({
          name: "string: required",
          kind: undefined,
          note: "string: optional computed",
          frames: "number: optional computed",
          etag: "string: computed",
          pin: "string: optional",
          old: "bool: optional computed deprecated",
        }),
      }, {
        config: thing(`name = "a"\nnote = "n"\nframes = 0\nzones = []\nold = false\nolder = true`),
        warning: [/old: The API has deprecated/, /older: Use frames\./, /may not have cleared a value: pin/],
        writes: [["PUT /things/1", {
          name: "a",
          kind: "hive",
          note: "n",
          frames: 0,
          zones: [],
          old: false,
          older: true,
        }]],
      }],
    };
  });
}

acceptance("a null type has no attribute, and is sent only when required", (api) => {
  collection(api);
  return {
    document: crud({ schema: object({ "needed!": { type: "null" }, spare: { type: "null" } }) }),
    steps: [{
      config: thing(""),
      writes: [["POST /things", { needed: null }]],
      check: schemaHas({ id: "string: computed", needed: undefined, spare: undefined }),
    }],
  };
});

acceptance("formats, collections and JSON keep their values", (api) => {
  const things = collection(api);
  const cell = object({ "cellId!": integer });
  const sent = {
    big: exact("9007199254740993"),
    small: -5,
    ratio: 0.1,
    day: "2030-01-31",
    at: "2030-01-31T12:00:00+02:00",
    blob: "aGk=",
    text: '{"a":1}',
    tags: ["a", "b"],
    unique: ["b", "a"],
    cells: [{ cellId: 1 }],
    labels: { "Mixed Key": "v" },
    byName: { firstOne: { cellId: 2 } },
    deep: { a: { b: 1 } },
    loose: { k: [1] },
    anything: { b: [true, null], a: 1 },
    opaque: { cellId: 3 },
    grid: [[1, 2], [], [3]],
    combs: [[{ cellId: 4 }], []],
    open: { known: "k", extraKey: 5 },
    named: { known: "k", other: { x: 1 } },
    empty: {},
  };
  return {
    document: crud({
      schema: object({
        big: { ...integer, format: "int64" },
        small: { ...integer, format: "int32" },
        ratio: { ...number, format: "float" },
        day: { ...string, format: "date" },
        at: { ...string, format: "date-time" },
        blob: { ...string, format: "binary" },
        text: { ...string, contentMediaType: "application/json" },
        tags: array(string, { format: "set" }),
        unique: array(string, { uniqueItems: true }),
        cells: array(cell, { format: "set" }),
        labels: map(string),
        byName: map(cell),
        deep: map(map(integer)),
        loose: { type: "object", additionalProperties: true },
        anything: {},
        opaque: marked(cell, { "type-override": "any" }),
        grid: array(array(integer)),
        combs: array(array(cell)),
        open: object({ known: string }, { additionalProperties: integer }),
        named: marked(object({ known: string }, { additionalProperties: true }), {
          "additional-properties-name": "more",
        }),
        empty: { type: "object" },
      }),
    }),
    steps: [{
      config: thing(`
        big = 9007199254740993
        small = -5
        ratio = 0.1
        day = "2030-01-31"
        at = "2030-01-31T12:00:00+02:00"
        blob = "aGk="
        text = jsonencode({ a = 1 })
        tags = ["b", "a"]
        unique = ["b", "a"]
        cells = [{ cell_id = 1 }]
        labels = { "Mixed Key" = "v" }
        by_name = { firstOne = { cell_id = 2 } }
        deep = { a = { b = 1 } }
        loose = { k = "[1]" }
        anything = "{ \\"b\\": [true, null], \\"a\\": 1 }"
        opaque = jsonencode({ cellId = 3 })
        grid = [[1, 2], [], [3]]
        combs = [[{ cell_id = 4 }], []]
        open = { known = "k", additional_properties = { extraKey = 5 } }
        named = { known = "k", more = jsonencode({ other = { x = 1 } }) }
        empty = {}`),
      writes: [["POST /things", sent]],
      state: {
        "test_thing.a": { big: sent.big, anything: '{ "b": [true, null], "a": 1 }', combs: [[{ cell_id: 4 }], []] },
      },
      check: schemaHas({
        text: /^string:/,
        tags: /^set string:/,
        unique: /^list string:/,
        cells: /^nested set:/,
        labels: /^map string:/,
        by_name: /^nested map:/,
        deep: /^map map number:/,
        loose: /^map string:/,
        anything: /^string:/,
        opaque: /^string:/,
        grid: /^list list number:/,
        combs: /^list list object cell_id number:/,
        "open.additional_properties": /^map number:/,
        "named.more": /^string:/,
        empty: /^nested single:/,
      }),
    }, {
      name: "another spelling is no drift",
      before: () => Object.assign(things.get("1")!, { tags: ["b", "a"], text: '{ "a": 1 }' }),
      actions: {},
    }, {
      name: "drift deep inside is repaired",
      before: () =>
        Object.assign(things.get("1")!, { combs: [[{ cellId: 9 }], []], open: { known: "k", extraKey: 6 } }),
      writes: [["PUT /things/1", sent]],
    }],
  };
});

acceptance("a cycle becomes JSON where it closes", (api) => {
  collection(api);
  const tree = { nodeName: "a", children: [{ nodeName: "b", children: [{ nodeName: "c" }] }] };
  return {
    document: crud({ schema: object({ "tree!": ref("Node") }) }, {
      components: { schemas: { Node: object({ "nodeName!": string, children: array(ref("Node")) }) } },
    }),
    steps: [{
      config: thing(
        `tree = { node_name = "a", children = [jsonencode({ nodeName = "b", children = [{ nodeName = "c" }] })] }`,
      ),
      writes: [["POST /things", { tree }]],
      check: schemaHas({ "tree.node_name": "string: required", "tree.children": /^list string:/ }),
    }, {
      import: { address: "test_thing.a", id: "1" },
      state: { "test_thing.a": { "tree.children": ['{"children":[{"nodeName":"c"}],"nodeName":"b"}'] } },
    }],
  };
});

for (const [strategy, width] of [["deepMerge", /^number:/], ["shallowMerge", undefined]] as const) {
  acceptance(`allOf under ${strategy}`, (api) => {
    collection(api);
    const box = {
      allOf: [
        object({ "a!": string, size: object({ width: integer }) }),
        object({ size: object({ height: integer }) }),
      ],
    };
    const size = width ? { width: 1, height: 2 } : { height: 2 };
    return {
      document: crud({ schema: object({ "box!": box }) }),
      files: { "gen.yaml": { generation: { schemas: { allOfMergeStrategy: strategy } } } },
      steps: [{
        config: thing(`box = { a = "a", size = ${JSON.stringify(size)} }`),
        writes: [["POST /things", { box: { a: "a", size } }]],
        check: schemaHas({ "box.a": "string: required", "box.size.height": /^number:/, "box.size.width": width }),
      }],
    };
  });
}

acceptance("enums limit configuration alone, and empty objects can be left out", (api) => {
  const things = collection(api);
  const colour = { ...string, enum: ["red", "blue"] };
  return {
    document: crud({
      schema: object({
        closed: colour,
        open: marked(colour, { "unknown-values": "allow" }),
        empty: { type: "object" },
      }),
    }),
    files: { "gen.yaml": { terraform: { excludeEmptyObjectSchemas: true } } },
    steps: [{
      config: thing(`closed = "teal"`),
      error: /closed must be one of "red", "blue"/,
      requests: [],
    }, {
      config: thing(`open = "teal"`),
      writes: [["POST /things", { open: "teal" }]],
      check: schemaHas({ empty: undefined }),
    }, {
      before: () => things.get("1")!.closed = "mauve",
      state: { "test_thing.a": { closed: "mauve" } },
    }],
  };
});
