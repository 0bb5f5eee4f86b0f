/** On a real server, `specform test` changes only what it created, and names what it leaves. */
import assert from "node:assert/strict";
import { Api, collection, crud, crudPaths, object, openapi, string } from "../../harness/mod.ts";
import { testOn } from "./command.ts";

const fields = object({ "title!": string, description: string });

function operation(phases: string[], schema, more = {}) {
  const writes = !phases[0].endsWith("#read");
  return {
    "x-speakeasy-entity-operation": phases,
    ...writes && { requestBody: { required: true, content: { "application/json": { schema } } } },
    responses: { 200: { description: "", content: { "application/json": { schema } } } },
    ...more,
  };
}

function settingsPath(entity: string, method = "put", properties = fields) {
  const schema = { ...properties, "x-speakeasy-entity": entity };
  return {
    get: operation([`${entity}#read`], schema),
    [method]: operation([`${entity}#create`, `${entity}#update`], schema),
  };
}

/** Settings that a PUT replaces and a PATCH merges into. */
function serveSettings(api: Api, path: string, initial, store = (sent) => sent) {
  const held = { now: initial };
  const write = (next) => ({ json: held.now = store(next) });
  api.on(`GET ${path}`, () => ({ json: held.now }));
  api.on(`PUT ${path}`, ({ json }) => write(json));
  api.on(`PATCH ${path}`, ({ json }) => {
    const merged = Object.entries({ ...held.now, ...json as object });
    return write(Object.fromEntries(merged.filter(([, value]) => value !== null)));
  });
  return held;
}

Deno.test("a singleton is skipped unless asked for, and is then restored and never deleted", async () => {
  await using api = await Api.start();
  const initial = { title: "Ours", rules: [{ undeclared: true }] };
  const held = ["/profile", "/theme", "/banner"].map((path) => serveSettings(api, path, initial));
  const remove = { "x-speakeasy-entity-operation": "Banner#delete", responses: { 204: { description: "" } } };
  const document = openapi({
    "/profile": settingsPath("Profile"),
    "/theme": settingsPath("Theme", "patch"),
    "/banner": { ...settingsPath("Banner"), delete: remove },
  });

  const unasked = await testOn(api, document);
  assert.deepEqual([unasked.code, unasked.summary.skipped, api.requests], [0, 3, []]);
  assert.match(unasked.results.profile.reason, /is a singleton/);

  const { code, results, stdout } = await testOn(api, document, ["--include-shared"]);
  assert.deepEqual([code, ...held.map(({ now }) => now)], [0, initial, initial, initial], stdout);
  for (const { stage, leftovers } of Object.values(results)) {
    const statuses = [stage.drift.status, stage.restore.status, stage.destroy.status];
    assert.deepEqual([statuses, leftovers], [["passed", "passed", "not proved"], []]);
  }
  assert.ok(!api.requests.some(({ method }) => method === "DELETE"));
});

Deno.test("a restore that the server undoes fails, and a secret that no read shows is not overwritten", async () => {
  await using api = await Api.start();
  serveSettings(api, "/profile", { title: "Ours", rules: [1] }, ({ rules: _, ...rest }) => rest);
  const mail = serveSettings(api, "/mail", { title: "Ours", password: "****" });
  const document = openapi({
    "/profile": settingsPath("Profile"),
    "/mail": settingsPath("Mail", "put", object({ title: string, "password!": string })),
  });
  const { code, results, stderr } = await testOn(api, document, ["--only", "bee_profile", "--only", "bee_mail"]);
  assert.match(results.profile.stage.restore.message, /still differs from what it was in rules/);
  assert.match(stderr, /Left on the server: bee_profile/);
  const saved = JSON.parse(results.profile.kept["bee_profile.before.json"]);
  assert.deepEqual(saved, { "GET /profile": { title: "Ours", rules: [1] } });
  assert.match(results.mail.reason, /No read shows password/);
  assert.deepEqual([code, results.mail.status, mail.now], [1, "skipped", { title: "Ours", password: "****" }]);
});

Deno.test("a create does not take over a named object, and a singleton of the test's own parent is tested", async () => {
  await using api = await Api.start();
  const label = serveSettings(api, "/labels/taken", { title: "Ours" });
  const yards = collection(api, "/yards");
  yards.set("other", { id: "other", title: "Bystander" });
  const fences = [1, 2].map((yard) => serveSettings(api, `/yards/${yard}/fence`, { title: "Default" }));
  const parameters = (name: string) => [{ name, in: "path", required: true, schema: string }];
  const remove = { "x-speakeasy-entity-operation": "Label#delete", responses: { 204: { description: "" } } };
  const document = openapi({
    "/yards/{yardId}/fence": { parameters: parameters("yardId"), ...settingsPath("Fence") },
    "/labels/{name}": { parameters: parameters("name"), ...settingsPath("Label"), delete: remove },
    ...crudPaths({ entity: "Yard", path: "/yards", schema: fields }),
  });
  const args = ["--set", "bee_label.name=taken", "--jobs", "1"];
  const { results, stdout } = await testOn(api, document, args);
  assert.match(results.label.stage.create.message, /exists already/);
  assert.deepEqual([label.now, results.label.leftovers], [{ title: "Ours" }, []]);
  assert.deepEqual([results.fence.stage.drift?.status, results.fence.leftovers], ["passed", []], stdout);
  assert.ok(fences.every(({ now }) => now.title !== "Default"));
  assert.deepEqual([...yards.keys()], ["other"]);
});

Deno.test("whatever is left behind is named, with no secret", async () => {
  await using api = await Api.start();
  const held = ["/keeps", "/stucks", "/losts"].map((path) => collection(api, path));
  api.on("DELETE /stucks/{id}", { status: 400, json: { error: "hunter2-given <\u0001&> is in use" } });
  api.on("POST /losts", async (_, next) => ({ ...await next(), status: 500, json: {} }));
  const schema = object({ "title!": string, "password!": string });
  const document = crud(["Keep", "Stuck", "Lost"].map((entity) => (
    { entity, path: `/${entity.toLowerCase()}s`, schema }
  )));
  delete document.paths["/keeps/{id}"].delete;
  const args = ["--include-shared", "--set", "password=hunter2-given", "--set", "bee_lost.title=Needle"];
  const { code, results, stdout, stderr, xml } = await testOn(api, document, args);
  assert.deepEqual([code, ...held.map(({ size }) => size)], [1, 1, 2, 1]);
  assert.deepEqual([results.keep, results.stuck, results.lost].flatMap(({ leftovers }) => leftovers), [
    { type: "bee_keep", object: 'id = "1"', reason: "It has no delete." },
    { type: "bee_stuck", object: 'id = "1"', reason: "It could not be destroyed." },
    { type: "bee_stuck", object: 'id = "2"', reason: "It could not be destroyed." },
    {
      type: "bee_lost",
      object: 'title = "Needle"',
      reason: "Its create failed, and may have made an object outside state.",
    },
  ]);
  assert.ok(results.stuck.kept["terraform.tfstate"]);
  assert.doesNotMatch(stdout + stderr + xml, /hunter2/);
});
