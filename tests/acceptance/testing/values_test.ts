/** The values with which `specform test` fills a configuration, against a server that checks them. */
import assert from "node:assert/strict";
import { isIPv4, isIPv6 } from "node:net";
import type { JsonObject } from "../../../src/base/json.ts";
import { scenario } from "../../unit/tools/test/support.ts";
import { acceptance, type Api, array, collection, crud, integer, object, string } from "../../harness/mod.ts";

const formatted = (format: string) => ({ ...string, format });
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

/** Answers 422 to a create at `path` that is not `valid`. */
function refuseUnless(api: Api, path: string, valid: (body) => boolean): void {
  api.on(`POST ${path}`, (request, next) => valid(request.json) ? next() : { status: 422, json: request.json ?? {} });
}

acceptance("a test's values have their formats, and name objects that it creates first", (api) => {
  const document = crud([
    { entity: "Site", path: "/sites", id: integer, schema: object({ "slug!": { ...string, maxLength: 8 } }) },
    { entity: "Kiln", path: "/kilns", schema: object({ name: string, "site!": integer }) },
    { entity: "Glaze", path: "/glazes", schema: object({ "name!": { ...string, pattern: "^[A-Z]{3}-\\d{4}$" } }) },
    {
      entity: "Pot",
      path: "/pots",
      schema: object({
        "kiln_id!": formatted("uuid"),
        "glaze_ids!": array(string),
        "batch!": { ...formatted("uuid"), example: "string" },
        "potter!": formatted("email"),
        "photo!": formatted("uri"),
        "probes!": array(formatted("ipv6"), { minItems: 2 }),
        "sensor!": object({ "at!": formatted("ipv4"), "net!": formatted("cidr"), "via!": formatted("hostname") }),
        note: string,
      }),
    },
  ]);
  const sites = collection(api, "/sites", { newId: (n) => 40 + n });
  const kilns = collection(api, "/kilns", { newId: () => crypto.randomUUID() });
  const glazes = collection(api, "/glazes", { newId: (n) => `g${n}` });
  const pots = collection(api, "/pots");
  const isNew = (items: Map<string, JsonObject>, name: string, body) =>
    body[name] !== undefined && !items.values().some((item) => item[name] === body[name]);
  refuseUnless(api, "/sites", (body) => isNew(sites, "slug", body));
  refuseUnless(api, "/kilns", (body) => isNew(kilns, "name", body) && sites.has(String(body.site)));
  refuseUnless(api, "/glazes", (body) => isNew(glazes, "name", body));
  refuseUnless(api, "/pots", ({ kiln_id, glaze_ids, batch, potter, photo, probes, sensor }) =>
    [
      kilns.has(kiln_id),
      glaze_ids.every((id) => glazes.has(id)),
      UUID.test(batch),
      /^\w+@example\.com$/.test(potter),
      URL.canParse(photo),
      probes.every(isIPv6),
      isIPv4(sensor.at),
      /^[\d.]+\.0\/24$/.test(sensor.net),
      /^\w+\.example\.com$/.test(sensor.via),
    ].every(Boolean));

  const relabelled = (config: string, label: string) => config.replace(/(?<=[".])test(?=[".])/g, label);
  const pot = scenario(document, "pot", { unique: "r1" });
  // Another run of the same test, and another test of the same run, have parents of the same types.
  const others = relabelled(scenario(document, "pot", { unique: "r2" }).create, "b") +
    relabelled(scenario(document, "kiln", { unique: "r1" }).create, "c");
  return {
    document,
    steps: [{
      config: pot.create + others,
      check: () => {
        assert.deepEqual([sites.size, kilns.size, glazes.size, pots.size], [3, 3, 2, 2]);
        assert.equal(new Set(pots.values().map(({ kiln_id }) => kiln_id)).size, 2);
      },
    }, {
      config: pot.update() + others,
      actions: { "test_pot.test": "update", "test_kiln.next": "create", "test_glaze.next": "create" },
    }],
  };
});

acceptance("a test sends a body that nothing requires, and its update changes the body", (api) => {
  const parameters = [{ name: "x-api-version", in: "header", schema: string }];
  const optionalBody = (schema) => ({ requestBody: { content: { "application/json": { schema } } } });
  const lid = object({ size: integer });
  const shelf = object({ colour: string, name: string });
  const document = crud([
    { entity: "Lid", path: "/lids", schema: lid, operations: { create: optionalBody(lid), update: { parameters } } },
    { entity: "Shelf", path: "/shelves", schema: shelf, operations: { create: optionalBody(shelf) } },
  ]);
  const lids = collection(api, "/lids");
  const shelves = collection(api, "/shelves");
  api.on("PUT /lids/{id}", (request, next) => request.headers["x-api-version"] ? { status: 400 } : next());
  const lidTest = scenario(document, "lid", { unique: "r1" });
  const shelfConfig = scenario(document, "shelf", { unique: "r1" }).create;
  return {
    document,
    steps: [{
      config: lidTest.create + shelfConfig,
      check: () => {
        assert.equal(lids.get("1")!.size, 1);
        assert.match(String(shelves.get("1")!.name), /^testr1[\da-f]{6}$/);
      },
    }, {
      config: lidTest.update() + shelfConfig,
      writes: [["PUT /lids/1", { size: 2 }]],
      check: () => assert.equal(lids.get("1")!.size, 2),
    }],
  };
});
