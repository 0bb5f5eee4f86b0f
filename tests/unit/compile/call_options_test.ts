import assert from "node:assert/strict";
import { compile } from "../../../src/compile/compile.ts";
import { inferOverlay } from "../../../src/infer/infer.ts";
import type { Model } from "../../../src/model/model.ts";
import { boolean, integer, type Node, object, openapi, string } from "../../harness/document.ts";
import { operation as op, parameter, projectOf } from "../infer/support.ts";

const pot = object({ id: { ...string, readOnly: true }, name: string });
const query = (name: string, more: Node = {}): Node => ({ ...parameter(name, "query"), ...more });
const header = (name: string, more: Node = {}): Node => ({ ...parameter(name, "header"), ...more });

type Parameters = Partial<Record<"all" | "create" | "read" | "delete", Node[]>>;

function modelOf({ all = [], create = [], read = [], delete: remove = [] }: Parameters, root: Node = {}): Model {
  const document = openapi({
    "/pots": { parameters: all, post: op(pot, pot, { parameters: create }) },
    "/pots/{id}": {
      parameters: all,
      get: op(undefined, pot, { parameters: read }),
      delete: op(undefined, undefined, { parameters: remove }),
    },
  }, { "x-specform-edition": 2, ...root });
  return compile(inferOverlay(projectOf(document)).project).model;
}

const PLAIN = modelOf({});

/** The attributes that parameters have added to the resource, the data source and the provider. */
function added(model: Model): string[][] {
  const blocksOf = (
    { resources, dataSources, provider }: Model,
  ) => [resources.test_pot, dataSources.test_pot, provider];
  const [usual, actual] = [PLAIN, model].map((one) =>
    blocksOf(one).map(({ type }) => type.attributes.map(({ name }) => name))
  );
  return actual.map((names, index) => names.filter((name) => !usual[index].includes(name)));
}

const CASES: [string, Parameters, string[][]][] = [
  ["a header of every operation", { all: [header("X-Studio")] }, [[], [], ["x_studio"]]],
  ["a header of the create alone", { create: [header("X-Studio")] }, [["x_studio"], [], []]],
  ["a version, however few take it", { read: [query("api-version")] }, [[], [], ["api_version"]]],
  ["a header that differs in each call", { all: [header("Idempotency-Key")] }, [[], [], []]],
  ["a key in every query", { all: [query("key")] }, [[], [], ["key"]]],
  ["a switch", { all: [query("pretty"), query("dryRun")] }, [[], [], []]],
  ["a choice of fields", { all: [query("fields")] }, [[], ["fields"], []]],
  ["a required choice of fields", { all: [query("fields", { required: true })] }, [["fields"], ["fields"], []]],
  ["an option of the read", { read: [query("asOf")] }, [[], ["as_of"], []]],
  ["an id in the read's query", { read: [query("teamId")], delete: [query("teamId")] }, [["team_id"], ["team_id"], []]],
  ["a scope that the create takes too", { all: [query("region")] }, [["region"], ["region"], []]],
  ["paging on a write", { create: [query("limit", { schema: integer })] }, [[], [], []]],
  ["a delete's force", { delete: [query("force", { schema: boolean })] }, [["force"], [], []]],
  ["a kept switch", { create: [query("dryRun", { "x-specform-parameter": "attribute" })] }, [["dry_run"], [], []]],
  ["a kept header", { all: [header("X-A", { "x-specform-parameter": "attribute" })] }, [["x_a"], ["x_a"], []]],
  ["a scope for the provider", { all: [query("zone", { "x-specform-parameter": "provider" })] }, [[], [], ["zone"]]],
  ["an omitted force", { delete: [query("force", { "x-specform-parameter": "omit" })] }, [[], [], []]],
];

for (const [name, parameters, expected] of CASES) {
  Deno.test(`where ${name} belongs`, () => assert.deepEqual(added(modelOf(parameters)), expected));
}

Deno.test("a header whose default differs between operations stays with each", () => {
  const version = (value: string): Node[] => [header("Api-Version", { schema: { ...string, default: value } })];
  const model = modelOf({ create: version("1"), read: version("2"), delete: version("2") });
  assert.deepEqual(added(model)[2], []);
});

Deno.test("edition 1 keeps every parameter as an attribute", () => {
  const model = modelOf({ all: [header("X-Studio"), query("pretty")] }, { "x-specform-edition": 1 });
  assert.deepEqual(added(model), [["x_studio", "pretty"], ["x_studio", "pretty"], []]);
});

Deno.test("a header that a scheme sends, or that only repeats a scheme, is no second credential", () => {
  const securitySchemes = {
    key: { type: "apiKey", in: "header", name: "X-Key" },
    token: { type: "http", scheme: "bearer" },
  };
  const all = [header("x-key", { required: true }), header("Authorization", { required: true })];
  const model = modelOf({ all }, { security: [{ key: [], token: [] }], components: { securitySchemes } });
  assert.deepEqual(added(model), [[], [], ["key", "token"]]);
});

Deno.test("an Authorization parameter is filled by the scheme that other operations use for that header", () => {
  const document = openapi({
    "/pots": { post: op(pot, pot, { parameters: [header("Authorization", { required: true })] }) },
    "/pots/{id}": { get: op(undefined, pot, { security: [{ token: [] }] }) },
  }, { components: { securitySchemes: { token: { type: "http", scheme: "bearer" } } } });
  const { api, resources } = compile(inferOverlay(projectOf(document)).project).model;
  assert.deepEqual([Object.keys(api.schemes), resources.test_pot.create[0].operation.security], [["token"], [[
    "token",
  ]]]);
});

Deno.test("a document whose only annotation is no step is told of specform infer", () => {
  const document = openapi({ "/pots": { post: op(pot, pot, { "x-speakeasy-timeout": 5 }) } });
  assert.throws(() => compile(projectOf(document)), ({ problem }) => /specform infer/.test(problem.fix));
});
