/** A cure reaches its attribute wherever the document has it, and no other. */
import assert from "node:assert/strict";
import { attributeAt, nestedObject } from "../../../../src/model/attribute.ts";
import { changedTypes } from "../../../../src/tools/fix/changed.ts";
import { annotation, type Change } from "../../../../src/tools/fix/cure.ts";
import { array, crud, crudPaths, object, openapi, string } from "../../../harness/document.ts";
import { withoutAnnotations } from "../../../harness/folder.ts";
import { symptom, withSource } from "./fixture.ts";

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const id = { ...string, readOnly: true };
const forceNew = (path: string): Change => ({
  on: "attribute",
  path: path.split("."),
  in: "create",
  keywords: annotation("param-force-new", true),
});

function cured(document, ...changes: Change[]) {
  return withSource(document, async (source, build) => {
    const cure = { name: "replacement" as const, effect: "", changes, symptom: symptom("unchangeable") };
    const patch = build.targets().patchOf(cure)!;
    const { model } = (await source.build(patch.actions))!;
    const targets = patch.actions.map(({ target }) => target);
    return { thing: model.resources.t_thing, changed: changedTypes(build.model, model), targets, patch };
  });
}

function replacing(type, path: string[] = []): string[] {
  return (nestedObject(type)?.attributes ?? []).flatMap(({ name, type, forceNew }) =>
    forceNew ? [[...path, name].join(".")] : replacing(type, [...path, name])
  );
}

function withSchemas(schemas, entities = ["Thing"], more = {}) {
  const options = entities.map((entity) => ({
    entity,
    path: `/${entity}`,
    schema: ref("Body"),
    response: ref("Body"),
  }));
  return crud(options, { components: { schemas: { Text: string, ...schemas } }, ...more });
}

const SHAPES: Record<string, [schemas: object, path: string]> = {
  "a $ref to a scalar": [{ Body: object({ id, zipCode: ref("Text"), city: ref("Text") }) }, "zip_code"],
  "allOf": [{ Body: { allOf: [ref("Base"), object({ id, city: string })] }, Base: object({ zip: string }) }, "zip"],
  "an envelope": [{
    Body: object({ data: ref("Inner") }),
    Inner: object({ id, zip: string, city: string }, { "x-speakeasy-entity": ["Thing", "Other"] }),
  }, "zip"],
  "one schema at two attributes": [{
    Body: object({ id, home: ref("Place"), work: ref("Place") }),
    Place: object({ zip: string, city: string }),
  }, "work.zip"],
  "a list": [{ Body: object({ id, places: array(ref("Place")) }), Place: object({ zip: string }) }, "places.zip"],
  "a choice of an object or null": [{
    Body: object({ id, home: { anyOf: [ref("Place"), { type: "null" }] } }),
    Place: object({ zip: string, city: string }),
  }, "home.zip"],
};

for (const [name, [schemas, path]] of Object.entries(SHAPES)) {
  Deno.test(`a cure reaches just its attribute through ${name}`, async () => {
    for (const [entities, version] of [[["Thing"], "3.1.0"], [["Thing", "Other"], "3.0.3"]] as const) {
      const { thing, changed, patch } = await cured(
        withSchemas(schemas, [...entities], { openapi: version }),
        forceNew(path),
      );
      assert.deepEqual([replacing(thing.type), changed, patch.reaches], [[path], ["t_thing"], ["t_thing"]]);
    }
  });
}

Deno.test("a property of one resource is cured where it is declared", async () => {
  const { targets } = await cured(withSchemas({ Body: object({ id, zip: string }) }), forceNew("zip"));
  assert.deepEqual(targets, ["$.components.schemas.Body.properties.zip"]);
});

Deno.test("a cure in a shared variant names the other resources that it reaches", async () => {
  const schemas = {
    Body: object({ id, way: { oneOf: [ref("Road"), ref("Rail")] } }),
    Road: object({ "zip!": string }),
    Rail: object({ "line!": string }),
  };
  const { thing, changed, patch } = await cured(withSchemas(schemas, ["Thing", "Other"]), forceNew("way.road.zip"));
  assert.deepEqual(replacing(thing.type), ["way.road.zip"]);
  assert.deepEqual([changed, patch.reaches], [["t_thing", "t_other"], ["t_thing", "t_other"]]);
});

Deno.test("a property in another file is cured in the operation", async () => {
  const body = { $ref: "body.json" };
  const files = { "openapi.json": crud({ schema: body, response: body }), "body.json": object({ id, zip: string }) };
  const hidden: Change = { on: "attribute", path: ["zip"], in: "responses", keywords: { writeOnly: true } };
  const { thing } = await cured(files, hidden, { on: "required list", path: ["zip"] });
  const zip = attributeAt(thing.type, ["zip"])!;
  assert.deepEqual([zip.optional, zip.readable, zip.type.kind], [true, undefined, "string"]);
  assert.deepEqual(thing.update[0].body?.mapping["fields"].map(({ required }) => required), [true]);
});

Deno.test("a key is changed in the resource's own operations, and a rename goes to the old name", async () => {
  const paths = crudPaths({ schema: object({ "name!": string }) });
  const item = paths["/things/{id}"] as Record<string, Record<string, unknown>>;
  item.get.parameters = [{ $ref: "#/components/parameters/Id" }];
  const document = openapi(paths, { components: { parameters: { Id: item.parameters[0] } } });
  const { thing, targets } = await cured(document, {
    on: "key",
    from: ["id"],
    to: ["name"],
    isRenamable: true,
    isOfUpdate: false,
  });
  const keys = [thing.read, thing.update, thing.delete].map(([{ parameters: [{ path, prior }] }]) => [path, prior]);
  assert.deepEqual(keys, [[["name"], undefined], [["name"], true], [["name"], undefined]]);
  const start = "$.paths['/things/{id}']";
  assert.deepEqual(targets, [`${start}.get.parameters[0]`, `${start}.put`, `${start}.delete`]);
});

Deno.test("a cure of a plain document changes what inference wrote, and nothing that it finds", async () => {
  const document = withoutAnnotations(crud({ schema: object({ "name!": string }), parameter: { name: "thingId" } }));
  const change: Change = { on: "key", from: ["id"], to: ["name"], isRenamable: false, isOfUpdate: false };
  const { thing, changed } = await cured(document, change);
  assert.deepEqual([thing.keys.map(({ name }) => name), changed], [["name"], ["t_thing"]]);
});
