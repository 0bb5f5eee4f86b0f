import assert from "node:assert/strict";
import { join } from "node:path";
import { cached } from "../../../src/load/cache.ts";
import { loadModel } from "../../../src/load/model.ts";
import { Inputs } from "../../../src/spec/inputs.ts";
import { loadProject } from "../../../src/spec/load.ts";
import { crud, object } from "../../harness/document.ts";
import { HEAD, withFiles, withServer, withVariable } from "./fixtures.ts";

const workflow = (sources) => ({
  ".speakeasy/workflow.yaml":
    `sources: {${sources}}\ntargets: {go: {target: go, source: x}, t: {target: terraform, source: s}}`,
});
const api = (id, schemas) =>
  `${HEAD}security: [{${id}: []}]\npaths: {/${id}: {get: {operationId: ${id}}}}\ncomponents: {schemas: {${schemas}}}`;

Deno.test("sources are merged, overlaid and transformed", () =>
  withFiles({
    ...workflow(`base: {inputs: [{location: a.yaml, modelNamespace: a}, {location: c.yaml}]}, s: {
  inputs: [{location: "source:base"}, {location: sub/b.yaml, modelNamespace: b}], overlays: [{location: o.yaml}],
  transformations: [{cleanup: true}, {normalize: {prefixItems: true}}, {filterOperations: {operations: c, exclude: true}}]}`),
    "a.yaml": api("a", "Pet: {prefixItems: [{type: string}]}, Own: {$ref: '#/components/schemas/Pet'}"),
    "c.yaml": api("c", ""),
    "sub/b.yaml": api("b", "Pet: {$ref: pet.yaml}"),
    "sub/pet.yaml": "type: object",
    "o.yaml": "overlay: 1.0.0\nactions: [{target: $.components.schemas.a_Own, update: {title: T}}]",
    "gen.yaml": "a: 1",
  }, async (folder) => {
    for (const source of [folder, join(folder, ".speakeasy/workflow.yaml")]) {
      const { root, documents, problems, settings, locate } = await loadProject(source);
      const pet = new URL("sub/pet.yaml", root).href;
      assert.deepEqual(documents[root].components.schemas, {
        a_Pet: { items: { type: "string" } },
        Own: { $ref: "#/components/schemas/a_Pet", title: "T" },
        b_Pet: { $ref: pet },
      });
      assert.deepEqual(documents[root].paths, {
        "/a": { get: { operationId: "a" } },
        "/b": { get: { operationId: "b", security: [{ b: [] }] } },
      });
      assert.deepEqual([documents[pet], problems, settings.value], [{ type: "object" }, [], { a: 1 }]);
      assert.equal(locate(root, "/paths/~1b/get").file, join(folder, "sub/b.yaml"));
      assert.equal(locate(root, "/components/schemas/Own/title").file, join(folder, "o.yaml"));
    }
  }));

Deno.test("a faulty workflow is refused with its cause, and a committed output stands in for the registry", async () => {
  const registry = "inputs: [{location: registry.speakeasyapi.dev/a/b/c}]";
  for (
    const [sources, message] of [
      ["s: {inputs: [{location: 'source:t'}]}, t: {inputs: [{location: 'source:s'}]}", /cycle: s -> t -> s/],
      ["t: {inputs: [{location: a}]}", /workflow.yaml:2:.*no source named "s"/],
      ["s: {inputs: [{location: gone.yaml}]}", /workflow.yaml:1:.*gone.yaml: there is no such file/],
      ["s: {inputs: []}", /sources.s.inputs needs at least 1/],
      [`s: {${registry}, output: gone.yaml}`, /registry reference/],
    ]
  ) await withFiles(workflow(sources), (folder) => assert.rejects(loadProject(folder), message));
  await withFiles({ ...workflow(`s: {${registry}, output: out.yaml}`), "out.yaml": HEAD }, async (folder) => {
    assert.match((await loadProject(folder)).root, /out.yaml$/);
  });
});

Deno.test("the cache sends an input's secret, and sees a changed overlay", () =>
  withServer({ "/a": JSON.stringify(crud({ schema: object({}) })) }, (host, requests) =>
    withFiles({
      ...workflow(`s: {overlays: [{location: o.yaml}],
  inputs: [{location: "http://${host}/a", authHeader: Authorization, authSecret: $WORKFLOW_TEST_KEY}]}`),
      "o.yaml": "overlay: 1.0.0\nactions: []",
    }, async (folder) => {
      await assert.rejects(loadProject(folder), /WORKFLOW_TEST_KEY is not set/);
      let made = 0;
      const load = async () => {
        const inputs = new Inputs(folder);
        await cached(inputs, { name: "a", build: "1" }, () => (made++, loadModel(inputs, { name: "a" })));
        return made;
      };
      await withVariable("SPECFORM_CACHE_DIR", join(folder, "cache"), () =>
        withVariable("WORKFLOW_TEST_KEY", "key", async () => {
          assert.deepEqual([await load(), await load()], [1, 1]);
          await Deno.writeTextFile(join(folder, "o.yaml"), "overlay: 1.1.0\nactions: []");
          assert.equal(await load(), 2);
        }));
      assert.deepEqual(
        requests.map(({ authorization }) =>
          authorization
        ),
        ["key", "key", "key"],
      );
    })));

Deno.test("Swagger 2.0 keeps its extensions, digits, other files and places", () =>
  withFiles({
    "openapi.yaml": `swagger: 2.0
host: api.test
paths:
  /a:
    parameters: [{$ref: "#/parameters/body"}]
    x-note: kept
    post:
      parameters: [{name: q, in: query, type: string, x-mine: 1}]
      responses: {200: {$ref: "parts/all.yaml#/ok"}}
parameters:
  body: {name: b, in: body, schema: {maximum: 9007199254740993, x-nullable: true}}
definitions: {A: {type: string}}
securityDefinitions: {basic: {type: basic, x-mine: 2}}`,
    "parts/all.yaml": "ok: {schema: {$ref: '#/list'}}\nlist: {items: {$ref: '../openapi.yaml#/definitions/A'}}",
  }, async (folder) => {
    const { root, documents, locate, problems } = await loadProject(folder);
    const { paths: { "/a": { post, "x-note": note } }, servers, components } = documents[root];
    const parts = new URL("parts/all.yaml", root).href;
    assert.deepEqual([note, servers, problems], ["kept", [{ url: "https://api.test" }], []]);
    assert.deepEqual(post.parameters, [{ name: "q", in: "query", schema: { type: "string" }, "x-mine": 1 }]);
    assert.equal(
      JSON.stringify(post.requestBody.content["application/json"].schema),
      '{"maximum":9007199254740993,"x-nullable":true,"nullable":true}',
    );
    assert.equal(post.responses[200].content["application/json"].schema.$ref, `${parts}#/list`);
    assert.equal(documents[parts].list.items.$ref, "../openapi.yaml#/components/schemas/A");
    assert.deepEqual(components.securitySchemes.basic, { type: "http", scheme: "basic", "x-mine": 2 });
    const pointers = ["/components/schemas/A/type", "/paths/~1a/post/requestBody/content/application~1json/schema"];
    assert.deepEqual(pointers.map((pointer) => locate(root, pointer).line), [12, 11]);
  }));
