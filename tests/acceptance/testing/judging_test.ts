/** `specform test` tells what an ordinary server does from a fault, and says which fault it is. */
import assert from "node:assert/strict";
import { Api, collection, crud, object, string } from "../../harness/mod.ts";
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
