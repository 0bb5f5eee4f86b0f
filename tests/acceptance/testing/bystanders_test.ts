/** `specform test` spares objects that a POST would overwrite, and loses sight of none of its own. */
import assert from "node:assert/strict";
import { Api, collection, crud, crudPaths, object, openapi, string } from "../../harness/mod.ts";
import { testOn } from "./command.ts";

const schema = object({ "title!": string });

/** The operations of an entity, to be put on other paths. */
function operationsOf(entity: string, response?) {
  const paths = crudPaths({ entity, schema, response });
  const { parameters: _, ...item } = paths["/things/{id}"] as Record<string, unknown>;
  return { post: (paths["/things"] as Record<string, unknown>).post, ...item } as Record<string, unknown>;
}

Deno.test("a singleton that a POST sets is skipped unless asked for, and is then restored", async () => {
  await using api = await Api.start();
  let banner: unknown = { title: "Ours" };
  api.on("GET /banner", () => banner ? { json: banner } : { status: 404, json: {} });
  api.on("POST /banner", ({ json }) => ({ status: 201, json: banner = json }));
  api.on("DELETE /banner", () => (banner = undefined, { status: 204 }));
  const { put: _, ...operations } = operationsOf("Banner", { ...schema, "x-speakeasy-entity": "Banner" });
  const document = openapi({ "/banner": operations });

  const unasked = await testOn(api, document);
  assert.deepEqual([banner, unasked.results.banner.status], [{ title: "Ours" }, "skipped"]);
  const { results, stdout } = await testOn(api, document, ["--include-shared"]);
  assert.deepEqual([banner, results.banner.stage.restore?.status], [{ title: "Ours" }, "passed"], stdout);
});

Deno.test("a POST is not sent with a key that is in use", async () => {
  await using api = await Api.start();
  const held = ["/labels", "/flags"].map((path) => collection(api, path, { key: "name" }));
  held[0].set("taken", { name: "taken", title: "Ours" });
  api.on("POST /labels", ({ json }) => ({ status: 201, json: held[0].set("taken", json as never).get("taken") }));
  // A refusal of the look does not show an object.
  const everCreated = new Set();
  api.on("POST /flags", ({ json }, next) => (everCreated.add((json as { name: string }).name), next()));
  api.on(
    "GET /flags/{name}",
    ({ params }, next) => everCreated.has(params.name) ? next() : { status: 403, json: params },
  );
  const named = object({ "name!": { ...string, "x-speakeasy-param-force-new": true }, "title!": string });
  const document = crud(["Label", "Flag"].map((entity) => ({
    entity,
    path: `/${entity.toLowerCase()}s`,
    schema: named,
    response: { ...named, "x-speakeasy-entity": entity },
    parameter: { name: "name" },
  })));
  const { results, stdout } = await testOn(api, document, ["--set", "bee_label.name=taken"]);
  assert.deepEqual([...held[0].values()], [{ name: "taken", title: "Ours" }]);
  assert.match(results.label.stage.create.message, /exists already/);
  assert.deepEqual([results.label.leftovers, results.flag.status], [[], "passed"], stdout);
});

Deno.test("an object that a refresh loses is deleted if it can be, and named", async () => {
  await using api = await Api.start();
  const held = ["/earlies", "/lates"].map((path) => collection(api, path));
  held.forEach((items) => items.set("other", { id: "other", title: "Ours" }));
  api.on("GET /earlies/{id}", { status: 404, json: {} });
  // The test's look after the create and the empty plan's read succeed. That for the update does not.
  let reads = 0;
  api.on("GET /lates/2", (_, next) => ++reads > 2 ? { status: 404, json: {} } : next());
  const document = crud([{ entity: "Early", path: "/earlies", schema }, { entity: "Late", path: "/lates", schema }]);
  const { code, results, stdout } = await testOn(api, document);
  assert.deepEqual([code, ...held.map((items) => [...items.keys()])], [1, ["other"], ["other", "2"]], stdout);
  const named = [results.early, results.late].map(({ leftovers }) => leftovers.map(({ object }) => object).sort());
  assert.deepEqual(named, [['id = "1"', 'id = "2"'], ['id = "2"']], stdout);
});

Deno.test("an object that is only created below a parent does not go with it", async () => {
  await using api = await Api.start();
  collection(api, "/yards");
  const bills = collection(api, "/bills");
  api.on("POST /yards/{yardId}/bills", ({ json }) => (
    { status: 201, json: bills.set("1", { ...json as object, id: "1" }).get("1") }
  ));
  const { post, get } = operationsOf("Bill");
  const parameters = (name: string) => [{ name, in: "path", required: true, schema: string }];
  const document = openapi({
    ...crudPaths({ entity: "Yard", path: "/yards", schema }),
    "/yards/{yardId}/bills": { parameters: parameters("yardId"), post },
    "/bills/{id}": { parameters: parameters("id"), get },
  });
  const { results, stdout } = await testOn(api, document, ["--only", "bee_bill"]);
  assert.deepEqual(
    results.bill.leftovers,
    [{ type: "bee_bill", object: 'id = "1"', reason: "It has no delete." }],
    stdout,
  );
});

Deno.test("a key that leads to another's object is neither updated nor deleted", async () => {
  await using api = await Api.start();
  const things = collection(api, "/things");
  things.set("7", { id: "7", title: "Ours" });
  // The id in the answer is that of the request.
  api.on("POST /things", async ({ json }, next) => ({ ...await next(), json: { ...json as object, id: "7" } }));
  const { code, results, stdout } = await testOn(api, crud({ schema }));
  assert.deepEqual([code, things.get("7")], [1, { id: "7", title: "Ours" }]);
  assert.match(results.thing.stage.create.message, /The read of id = "7" shows none of the names/, stdout);
  assert.deepEqual(results.thing.leftovers.map(({ object }) => object), [`title = "${things.get("1")?.title}"`]);
});
