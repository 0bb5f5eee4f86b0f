import assert from "node:assert/strict";
import { referencesIn } from "../../../src/provider/plan/plan_references.ts";
import { array, content, crudPaths, integer, object, openapi, string } from "../../harness/document.ts";
import { compiled } from "./support.ts";

const tag = object({ "name!": string, colour: string });
const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const served = (path: string, schema = tag) => ({
  [path]: { get: { responses: { 200: content(object({ results: array(schema) })) } } },
});
const stated = (reference: boolean) => ({ "x-specform-reference": reference });

function compiledWith(properties, paths) {
  const own = crudPaths({ path: "/orgs/{org}/things", schema: object(properties) });
  return compiled(openapi({ ...own, ...paths }, { components: { schemas: { Tag: tag, NestedTagRequest: tag } } }));
}

// deno-fmt-ignore
const ROWS: [name: string, properties: object, paths: object, references: string[]][] = [
  ["a collection of the list's noun", { tags: array(tag) }, served("/tags"), ["tags"]],
  ["one under our own parent", { tags: array(tag) }, served("/orgs/{name}/tags/"), ["tags"]],
  ["one of the last word", { defaultTags: array(tag) }, served("/tags"), ["default_tags"]],
  ["one of the same schema", { marks: array(ref("Tag")) }, served("/labels", ref("Tag")), ["marks"]],
  ["one of the schema's noun", { marks: array(ref("NestedTagRequest")) }, served("/tags"), ["marks"]],
  ["a nested list", { spec: object({ tags: array(tag) }) }, served("/tags"), ["spec.tags"]],
  ["ids or objects", { tags: array({ oneOf: [integer, ref("Tag")] }) }, served("/tags"), ["tags.tag"]],
  ["one object in its short form", { mark: ref("NestedTagRequest") }, served("/tags"), ["mark"]],
  ["one object otherwise", { tag }, served("/tags"), []],
  ["no collection", { tags: array(tag) }, {}, []],
  ["the resource's own children", { tags: array(tag) }, served("/orgs/{org}/things/{id}/tags"), []],
  ["the resource's own kind at another path", { things: array(tag) }, served("/things"), []],
  ["a report without objects", { metadata: array(tag) }, { "/metadata": { get: { responses: {} } } }, []],
  ["the children of another", { tags: array(tag) }, served("/crates/{id}/tags"), []],
  ["objects that name their owner", { tags: array(tag) },
    served("/tags", object({ name: string, colour: string, thingId: string })), []],
  ["an element with a value of its own", { tags: array(object({ name: string, weight: integer })) }, served("/tags"), []],
  ["an element that names nothing", { tags: array(object({ colour: string })) }, served("/tags"), []],
  ["true on the list", { tags: array(tag, stated(true)) }, {}, ["tags"]],
  ["true on the element", { tags: array({ ...tag, ...stated(true) }) }, {}, ["tags"]],
  ["false", { tags: array(tag, stated(false)) }, served("/tags"), []],
];

for (const [name, properties, paths, references] of ROWS) {
  Deno.test(`references: ${name}`, () => {
    const { model } = compiledWith(properties, paths);
    assert.deepEqual([...referencesIn(model.resources.test_thing)], references);
  });
}

Deno.test("references: the annotation on a list of strings is reported", () => {
  const { problems } = compiledWith({ tags: array(string, stated(true)) }, {});
  assert.match(problems.map(({ message }) => message).join("\n"), /"tags" holds no objects.*has no effect/);
});
