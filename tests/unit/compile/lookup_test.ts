import assert from "node:assert/strict";
import type { JsonObject } from "../../../src/base/json.ts";
import { array, type Node, object, openapi, string } from "../../harness/document.ts";
import { operation as op, parameter } from "../infer/support.ts";
import { compiled } from "./support.ts";

interface Options {
  entity?: string;
  /** Additions to the read and to the list. */
  read?: Node;
  list?: Node;
  listed?: string[];
  edition?: number;
  settings?: JsonObject;
}

const itemWith = (names: string[]): Node => object(Object.fromEntries(names.map((name) => [name, string])));

function compileWith(names: string[], options: Options = {}) {
  const { entity = "Client", read, list, listed = ["id", ...names], edition = 1, settings } = options;
  const step = { "x-speakeasy-entity-operation": `${entity}#read`, ...read };
  const { model, problems } = compiled(
    openapi({
      "/things": { get: op(undefined, array(itemWith(listed)), list) },
      "/things/{id}": { get: op(undefined, itemWith(["id", ...names]), step) },
    }, { "x-specform-edition": edition }),
    settings,
  );
  const [{ lookups = [] }] = Object.values(model.dataSources);
  return { by: lookups.map(({ name }) => name), problems: problems.map(({ message }) => message) };
}

const GENERATED = { generation: {}, terraform: {} };

const CASES: [string, string[], Options, string[]][] = [
  ["its names, and the id that is named for it", ["clientId", "ownerId", "title", "name"], {}, ["name", "client_id"]],
  ["a title, where there is nothing better", ["title", "note"], {}, ["title"]],
  ["the field that is named for it", ["prefix", "note"], { entity: "Prefix" }, ["prefix"]],
  ["the key of a flag", ["key"], { entity: "Flag" }, ["key"]],
  ["never the key of a token", ["key", "token"], { entity: "Token" }, []],
  ["only what the list returns", ["name", "slug"], { listed: ["id", "slug"] }, ["slug"]],
  ["nothing, if the list lacks the key", ["name"], { listed: ["name"] }, []],
  ["nothing, if the list needs more than the read", ["name"], {
    list: { parameters: [{ ...parameter("q", "query"), required: true }] },
  }, []],
  ["what an annotation names", ["name", "serialNo"], { read: { "x-specform-lookup": "serialNo" } }, ["serial_no"]],
  ["nothing, if an annotation names nothing", ["name"], { read: { "x-specform-lookup": [] } }, []],
  ["nothing in a generated provider's edition 1", ["name"], { settings: GENERATED }, []],
  ["a name in a generated provider's edition 2", ["name"], { settings: GENERATED, edition: 2 }, ["name"]],
];

for (const [name, fields, options, by] of CASES) {
  Deno.test(`a data source is looked up by ${name}`, () => {
    assert.deepEqual(compileWith(fields, options), { by, problems: [] });
  });
}

Deno.test("a look-up that is asked for and cannot work is reported", () => {
  const { problems } = compileWith(["name"], { read: { "x-specform-lookup": ["name", "nmae"] } });
  assert.deepEqual(problems, ['Client cannot be looked up by "nmae".']);
});
