/** `specform test` fails providers that are broken on purpose, and says what it could not try. */
import assert from "node:assert/strict";
import { parseXml } from "@rgrove/parse-xml";
import { Api, collection, crud, object, string } from "../../harness/mod.ts";
import { testOn } from "./command.ts";

const schema = object({ "name!": string, description: string });
const entity = (name: string, more = {}) => ({ entity: name, path: `/${name.toLowerCase()}s`, schema, ...more });

Deno.test("a read that hides a change, a delete that does nothing and an update out of reach all fail", async () => {
  await using api = await Api.start();
  const goods = collection(api, "/goods");
  goods.set("other", { id: "other", name: "bystander" });
  const blinds = collection(api, "/blinds", { respond: ({ id }) => ({ id }) });
  const yards = collection(api, "/yards");
  const undead = collection(api, "/yards/{yardId}/undeads");
  api.on("DELETE /yards/{yardId}/undeads/{id}", { status: 204 });
  const rigids = collection(api, "/rigids");
  const document = crud([
    entity("Good"),
    entity("Blind", { schema: object({ "name!": string }), response: object({ id: string, name: string }) }),
    entity("Yard"),
    entity("Undead", { path: "/yards/{yardId}/undeads" }),
    entity("Rigid", { schema: object({ "name!": string }), update: object({ paused: string }) }),
  ]);
  const only = ["good", "blind", "undead", "rigid"].flatMap((name) => ["--only", `bee_${name}`]);
  const { code, results, stdout, stderr, xml } = await testOn(api, document, only);

  assert.equal(results.good.status, "passed", stdout);
  const stages = "create,empty plan,update,import,drift,remove,destroy,gone,other instance";
  assert.deepEqual(Object.keys(results.good.stage).join(), stages);
  assert.equal(results.blind.status, "failed", stdout);
  assert.match(results.undead.stage.gone.message, /takes the deleted object to exist/);
  assert.match(stderr, /Left on the server: bee_undead \(.*id = "2".*\)\. A read still finds it/);
  assert.match(results.rigid.stage.update.message, /PUT \/rigids\/\{id\}, but no attribute reaches it/);
  assert.equal(results.rigid.stage.gone.status, "not proved");
  assert.deepEqual([...goods.values()], [{ id: "other", name: "bystander" }]);
  assert.deepEqual([code, blinds.size, yards.size, rigids.size, undead.size], [1, 0, 0, 0, 2]);
  assert.equal(parseXml(xml).root?.attributes.failures, "3");
});

Deno.test("an update fails that no read shows, and drift that no plan shows", async () => {
  await using api = await Api.start();
  const deafs = collection(api, "/deafs");
  api.on("PUT /deafs/{id}", ({ params, json }) => ({ json: { ...json as object, id: params.id } }));
  const hiddens = collection(api, "/hiddens", { respond: ({ description: _, ...shown }) => shown });
  // It takes a word and shows an object, which edition 1 puts into an attribute that nothing compares.
  const twins = collection(api, "/twins", { respond: ({ id, colour }) => ({ id, colour: { value: colour } }) });
  const document = crud([
    entity("Deaf", { schema: object({ "name!": string }) }),
    entity("Hidden"),
    entity("Twin", {
      schema: object({ "colour!": string }),
      response: object({ id: string, colour: object({ value: string }) }),
    }),
  ]);
  const { code, results, stdout } = await testOn(api, document);
  const { deaf, hidden, twin } = results;
  assert.deepEqual([deaf.stage.update.status, hidden.stage["empty plan"].status], ["failed", "failed"], stdout);
  assert.match(twin.stage.drift.message, /After a change to colour on the server, the plan is empty/, stdout);
  assert.deepEqual([code, deafs.size, hiddens.size, twins.size], [1, 0, 0, 0]);
});

Deno.test("what cannot be tried is not proved, with the reason, and the exit status is 0", async () => {
  await using api = await Api.start();
  collection(api, "/fixeds");
  collection(api, "/vaults", { respond: ({ id }) => ({ id }) });
  const document = crud([
    entity("Fixed", { method: null }),
    entity("Vault", { schema: object({ "password!": string }), response: object({ id: string }) }),
  ]);
  const { code, summary, results, stdout, xml } = await testOn(api, document);
  assert.deepEqual([code, summary], [0, { passed: 0, notProved: 2, failed: 0, skipped: 0 }], stdout);
  assert.match(results.fixed.stage.update.message, /has no update/);
  assert.match(results.vault.stage.drift.message, /password: No read shows it/);
  assert.equal(parseXml(xml).root?.attributes.skipped, "3");
});
