import assert from "node:assert/strict";
import { snakeCase } from "../../../src/compile/wasm.ts";
import { inferOverlay } from "../../../src/infer/infer.ts";
import { array, type Node, object, openapi, string } from "../../harness/document.ts";
import { operation as op, projectOf } from "./support.ts";

const ref = (name: string): Node => ({ $ref: `#/components/schemas/${name}` });

/** A collection of the schema called `name`, with its list. */
function collection(path: string, name: string): Node {
  return {
    [path]: { post: op(ref(name), ref(name)), get: op(undefined, array(ref(name))) },
    [`${path}/{id}`]: { get: op(undefined, ref(name)), delete: op() },
  };
}

/** The names of the resources, and of the data sources that are no resource's. */
function namesIn(edition: number, ...parts: Node[]): { resources: string[]; others: string[] } {
  const paths = Object.assign({}, ...parts);
  const used = [...JSON.stringify(paths).matchAll(/schemas\/([^"]+)/g)].map(([, name]) => name);
  const schemas = Object.fromEntries(used.map((name) => [name, object({ id: string, name: string })]));
  const document = openapi(paths, { components: { schemas }, "x-specform-edition": edition });
  const { resources, dataSources } = inferOverlay(projectOf(document));
  const others = dataSources.filter((name) => !resources.includes(name));
  return { resources: resources.map(snakeCase), others: others.map(snakeCase) };
}

Deno.test("schemas give the breaks and the number that a path hides, in edition 2 alone", () => {
  const paths = [
    collection("/kilnshelves", "io.example.v1.KilnShelf"),
    collection("/rack-chassis", "RackChassisResponse"),
  ];
  assert.deepEqual(namesIn(2, ...paths), {
    resources: ["kiln_shelf", "rack_chassis"],
    others: ["kiln_shelves", "rack_chassis_list"],
  });
  assert.deepEqual(namesIn(1, ...paths).resources, ["kilnshelf", "rack_chassi"]);
});

Deno.test("an operation id gives the breaks of a plural, but does not cut up a product's name", () => {
  const read = (operationId: string): Node => ({ get: op(undefined, object({ id: string }), { operationId }) });
  const paths = { "/glazerecipes/{id}": read("readGlazeRecipe"), "/mysql": read("getMySql") };
  assert.deepEqual(namesIn(2, paths).others, ["glaze_recipe", "mysql"]);
});

Deno.test("a read by another field, a list by POST and what lies beside a collection say what they are of", () => {
  const read = { get: op(undefined, ref("Shelf")) };
  const list = op(object({ name: string }), array(ref("Shelf")), { operationId: "read_shelves" });
  const { others } = namesIn(2, {
    "/shelves": { post: op(ref("Shelf"), ref("Shelf")) },
    "/shelves/{id}": read,
    "/shelves/slug/{slug}": read,
    "/shelves/by-code/{code}": read,
    "/shelves/filter": { post: list },
    "/shelves/count": { get: op(undefined, object({ total: string })) },
    "/shelves/available": { get: op(undefined, array(ref("Shelf"))) },
  });
  assert.deepEqual(others, ["shelf_by_slug", "shelf_by_code", "shelves", "shelf_count", "shelf_available"]);
});

Deno.test("a parent that nearly everything lies under is left out, and any other is kept", () => {
  const inStudio = (path: string, name: string): Node => collection(`/studios/{studio}/${path}`, name);
  const { resources } = namesIn(
    2,
    collection("/studios", "Studio"),
    inStudio("kilns", "Kiln"),
    inStudio("potters", "Potter"),
    inStudio("kilns/{kiln}/firings", "Firing"),
    inStudio("clay-supplier/instances", "ClaySupplierRepresentation"),
  );
  assert.deepEqual(resources, ["studio", "kiln", "potter", "kiln_firing", "clay_supplier"]);
  const few = namesIn(2, collection("/studios", "Studio"), inStudio("kilns", "Kiln"));
  assert.deepEqual(few.resources, ["studio", "studio_kiln"]);
});

Deno.test("on a clash the schema's name decides, then the version, and a list follows its resource", () => {
  assert.deepEqual(
    namesIn(
      2,
      collection("/garden/pots", "FlowerPot"),
      collection("/kitchen/pots", "Pot"),
      collection("/v1/lids", "Lid"),
      collection("/v2/lids", "Lid"),
    ),
    { resources: ["flower_pot", "pot", "lid", "lid_v2"], others: ["flower_pots", "pots", "lids", "lids_v2"] },
  );
});

Deno.test("an object under one of its own kind is a child", () => {
  const children = { post: op(ref("Folder"), ref("Folder")), get: op(undefined, array(ref("Folder"))) };
  const { resources } = namesIn(2, collection("/folders", "Folder"), { "/folders/{id}/children": children });
  assert.deepEqual(resources, ["folder", "child_folder"]);
});

Deno.test("words that the rules of English get wrong keep their spelling", () => {
  const paths = [collection("/cookies", "Cookie"), collection("/dns", "Dns"), collection("/schemas", "Schema")];
  assert.deepEqual(namesIn(2, ...paths), {
    resources: ["cookie", "dns", "schema"],
    others: ["cookies", "dns_list", "schemas"],
  });
});
