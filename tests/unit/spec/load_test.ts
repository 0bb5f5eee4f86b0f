import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { problemText } from "../../../src/model/diagnostic.ts";
import { loadProject } from "../../../src/spec/load.ts";
import { HEAD, withFiles, withServer } from "./fixtures.ts";

Deno.test("a folder gives its document, its settings and what references reach", () =>
  withFiles({
    "openapi.yml": `${HEAD}components:
  examples: {one: {$ref: example.yaml}, two: {value: {$ref: no.yaml}}}
  schemas:
    A:
      example: {$ref: no.yaml}
      examples: [{$ref: no.yaml}]
      properties:
        example: {$ref: "parts/b c.yaml#/default"}
        gone: {$ref: gone.yaml}
        shared: {$ref: "#/x-shared"}
      discriminator: {mapping: {cat: cat.json, dog: Dog}}
x-shared: {$ref: shared.yaml}
x-samples: {$ref: no.yaml}`,
    "parts/b c.yaml": "default:\n  items: {$ref: ../d.yaml}",
    "d.yaml": "$ref: openapi.yml#/components/schemas/A",
    "cat.json": "{}",
    "shared.yaml": "{}",
    "example.yaml": "value: {$ref: no.yaml}",
    ".speakeasy/gen.yaml": "terraform:\n  version: 1.10",
  }, async (folder) => {
    const { root, documents, settings, problems, locate } = await loadProject(folder);
    const base = `${pathToFileURL(folder).href}/`;
    assert.equal(root, `${base}openapi.yml`);
    assert.deepEqual(
      Object.keys(documents).map((url) => url.slice(base.length)).sort(),
      ["cat.json", "d.yaml", "example.yaml", "openapi.yml", "parts/b%20c.yaml", "shared.yaml"],
    );
    assert.deepEqual(settings?.value, { terraform: { version: "1.10" } });
    assert.equal(locate(settings.url, "/terraform/version").line, 2);
    assert.equal(locate(`${base}parts/b%20c.yaml`, "/default/items").file, `${folder}/parts/b c.yaml`);
    assert.equal(problems.length, 1);
    assert.match(problemText(problems[0]), /openapi.yml:10:16: Cannot read .*gone.yaml: there is no such file/);
  }));

Deno.test("what is not a document is refused by name", () =>
  withFiles(
    { empty: "", list: "- 1", plain: "a: 1", old: "swagger: 1.2", next: "\nopenapi: 4", huge: "" },
    async (folder) => {
      await Deno.truncate(`${folder}/huge`, 256 * 2 ** 20 + 1);
      for (
        const [name, message] of Object.entries({
          "": /holds none of .*workflow.yaml, openapi.yaml/,
          absent: /absent: .*no such file/,
          empty: /empty:1:1: The file is empty/,
          list: /not a mapping/,
          plain: /no `openapi` field/,
          old: /Swagger version "1.2"/,
          next: /next:2:1: OpenAPI version "4"/,
          huge: /limit of 256 MB/,
        })
      ) await assert.rejects(loadProject(`${folder}/${name}`), { name: "InputError", message });
    },
  ));

Deno.test("a URL's secrets reach its own server only, and a remote document reads no local file", () =>
  withFiles({ "local.yaml": "{}" }, (folder) =>
    withServer({ "/other.yaml": "{}" }, (other, otherRequests) => {
      const refs = [
        "b.yaml",
        "gone.yaml?key=hunter2",
        `http://${other}/other.yaml`,
        pathToFileURL(`${folder}/local.yaml`),
      ];
      const document = JSON.stringify({ openapi: "3.1.0", allOf: refs.map(($ref) => ({ $ref })) });
      return withServer({ "/a": document, "/b.yaml": "{}" }, async (host, requests) => {
        const { documents, problems } = await loadProject(`http://me:hunter2@${host}/a?token=hunter2`);
        assert.deepEqual(Object.keys(documents), [`http://${host}/a`, `http://${host}/b.yaml`, refs[2]]);
        assert.equal(requests[0].target, "/a?token=hunter2");
        assert.deepEqual(requests.map((r) => r.authorization), Array(3).fill(`Basic ${btoa("me:hunter2")}`));
        assert.deepEqual(otherRequests, [{ target: "/other.yaml", authorization: null }]);
        assert.deepEqual(problems.map((problem) => problem.message), [
          "A remote document may not refer to a local file.",
          `Cannot read http://${host}/gone.yaml: the server answered 404.`,
        ]);
        await assert.rejects(loadProject(`http://me:hunter2@${host}/none?token=hunter2`), {
          message: `http://${host}/none: Cannot read it: the server answered 404.`,
        });
        // The server does not speak TLS.
        await assert.rejects(loadProject(`https://me:hunter2@${host}/a?token=hunter2`), {
          message: /^(?!.*hunter2).*the request failed/s,
        });
      });
    })));
