/** `specform test` tells what an ordinary server does from a fault, and says which fault it is. */
import assert from "node:assert/strict";
import { Api, array, collection, crud, object, string } from "../../harness/mod.ts";
import { testOn } from "./command.ts";

const pot = (properties) =>
  crud([{ entity: "Pot", path: "/pots", schema: object({ "name!": string, ...properties }) }]);

Deno.test("a read that lags behind an update is no fault", async () => {
  await using api = await Api.start();
  const pots = collection(api, "/pots");
  const stale = new Map();
  api.on("PUT /pots/{id}", ({ params }, next) => {
    stale.set(params.id, structuredClone(pots.get(params.id)));
    return next();
  });
  api.on("GET /pots/{id}", ({ params }, next) => {
    const json = stale.get(params.id);
    return stale.delete(params.id) ? { status: 200, json } : next();
  });
  const { results, stdout } = await testOn(api, pot({ note: string }));
  assert.equal(results.pot.status, "passed", stdout);
});

Deno.test("a nested value that only an update ignores is unchangeable, and not the server's own", async () => {
  await using api = await Api.start();
  collection(api, "/pots", {
    store: (item, _, prior) => {
      if (!prior) return item;
      const bands = item.bands.map((band, index) => ({ ...band, base: prior.bands[index].base }));
      return { ...item, glaze: { ...item.glaze, base: prior.glaze.base }, bands };
    },
  });
  const coat = object({ colour: string, base: string });
  const { results, stdout } = await testOn(api, pot({ glaze: coat, bands: array(coat) }));
  const symptoms = results.pot.stage.update.symptoms.map(({ kind, path }) => `${kind} ${path.join(".")}`);
  assert.deepEqual(symptoms, ["unchangeable glaze.base", "unchangeable bands.base"], stdout);
});

Deno.test("what stays configured in an object is not taken for a removed value", async () => {
  const document = pot({ "glaze!": object({ "colour!": string, matt: { type: "boolean" } }) });
  for (const defaults of [{}, { matt: false }]) {
    await using api = await Api.start();
    collection(api, "/pots", { store: (item) => ({ ...item, glaze: { ...defaults, ...item.glaze } }) });
    const { code, stdout } = await testOn(api, document);
    assert.equal(code, 0, stdout);
  }
});

Deno.test("a new object that shows late is neither lost nor left behind", async () => {
  await using api = await Api.start();
  collection(api, "/pots");
  const looks = new Map<string, number>();
  api.on("GET /pots/{id}", ({ params: { id } }, next) => {
    const count = (looks.get(id) ?? 0) + 1;
    looks.set(id, count);
    const isSecondObject = [...looks.keys()].indexOf(id) === 1;
    // The test's own look after the create is the first, and the refresh of the next plan the second.
    return isSecondObject && count <= 2 ? { status: 404 } : next();
  });
  const { results, stdout } = await testOn(api, pot({ note: string }));
  assert.deepEqual([results.pot.status, results.pot.leftovers], ["passed", []], stdout);
});
