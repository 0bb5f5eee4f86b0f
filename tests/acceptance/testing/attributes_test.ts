/** `specform test` tries every attribute with two instances, and does not take its own values for faults. */
import assert from "node:assert/strict";
import { join } from "node:path";
import type { JsonObject } from "../../../src/base/json.ts";
import { inScratchFolder } from "../../../src/host/files.ts";
import { Api, array, collection, crud, integer, object, ROOT, run, string } from "../../harness/mod.ts";
import { testOn } from "./command.ts";

const nullable = { ...string, nullable: true };
const entity = (name: string, properties, more = {}) => (
  { entity: name, path: `/${name.toLowerCase()}s`, schema: object({ "name!": string, ...properties }), ...more }
);
const failureOf = ({ stages }) => stages.find(({ status }) => status === "failed");
const symptomsOf = (result) => failureOf(result)?.symptoms?.map(({ kind, path }) => `${kind} ${path.join(".")}`);

/** Answers 400 with the body that `objection` gives, to each write under `path` for which it gives one. */
function validate(api: Api, path: string, objection: (body) => unknown) {
  for (const route of [`POST ${path}`, `PUT ${path}/{id}`]) {
    api.on(route, ({ json }, next) => objection(json) ? { status: 400, json: objection(json) } : next());
  }
}

function withFiles<T>(files: Record<string, string>, work: (args: string[]) => Promise<T>) {
  return inScratchFolder((folder) => {
    for (const [name, text] of Object.entries(files)) Deno.writeTextFileSync(join(folder, name), text);
    return work(["--values", join(folder, "values.yaml")]);
  });
}

Deno.test("a refused value is not proved, whether or not the server names it, and a given one is", async () => {
  await using api = await Api.start();
  const kilns = collection(api, "/kilns");
  const pots = collection(api, "/pots");
  pots.set("other", { id: "other", name: "bystander" });
  validate(api, "/pots", ({ colour, cone, kiln_id }) => {
    if (colour && !/^#/.test(colour)) return { colour: ["must start with #"] };
    if (kiln_id && !kilns.has(kiln_id)) return { kiln_id: ["is unknown"] };
    return cone !== undefined && cone < 6 && { error: "no" };
  });
  const fields = { colour: string, size: integer, cone: integer, labels: array(string), kiln_id: string };
  const document = crud([entity("Kiln", {}), entity("Pot", fields)]);

  const { code, results: { pot }, stdout } = await testOn(api, document, ["--only", "bee_pot"]);
  assert.deepEqual(
    [code, pot.status, Object.keys(pot.stage.create.unproved)],
    [0, "not proved", ["colour", "cone"]],
    stdout,
  );
  assert.match(pot.stage.create.unproved.colour, /400 colour: must start with #/);
  assert.deepEqual(pot.stage.drift.proved, ["name", "size", "labels", "kiln_id"]);
  assert.deepEqual(pot.stage.remove.proved, ["size", "labels", "kiln_id"]);

  const values = 'fill: { colour: { $each: ["#f00", "#0f0"] }, cone: { $each: [6, 7] } }';
  const given = await withFiles({ "values.yaml": values }, (args) => testOn(api, document, args));
  assert.deepEqual(given.summary, { passed: 2, notProved: 0, failed: 0, skipped: 0 }, given.stdout);
  assert.deepEqual([[...pots.values()], kilns.size], [[{ id: "other", name: "bystander" }], 0]);
});

Deno.test("a fault in any one attribute fails the resource, and is named", async () => {
  await using api = await Api.start();
  const held = [
    collection(api, "/fixeds"),
    collection(api, "/deafs", { store: (item, _, prior) => prior ? { ...item, size: prior.size } : item }),
    collection(api, "/needys"),
    collection(api, "/stickys", { store: (item, _, prior) => ({ ...item, note: item.note || prior?.note || null }) }),
    collection(api, "/forgetfuls", { respond: ({ size: _, ...shown }) => shown }),
    collection(api, "/lates", { store: (item, _, prior) => prior ? item : { ...item, size: 99 } }),
  ];
  api.on("PUT /fixeds/{id}", ({ json, params }, next) => {
    const isMoved = (json as { size: number }).size !== held[0].get(params.id)?.size;
    return isMoved ? { status: 400, json: { error: "no" } } : next();
  });
  validate(api, "/needys", ({ size }) => size === undefined && { error: "incomplete" });
  const names = ["Fixed", "Deaf", "Needy", "Sticky", "Forgetful", "Late"];
  const document = crud(names.map((name) => entity(name, { description: string, note: nullable, size: integer })));
  const { code, results, stdout } = await testOn(api, document);
  const found = Object.values(results).map((result) => [failureOf(result)?.name, symptomsOf(result)]);
  assert.deepEqual(found, [
    ["refused updates", ["unchangeable size"]],
    ["update", ["unchangeable size"]],
    ["create", ["required size"]],
    ["remove", ["not removed note"]],
    ["empty plan", ["not kept size"]],
    ["empty plan", ["only updated size"]],
  ], stdout);
  const evidence = failureOf(results.fixed).exchanges.map(({ method }) => method);
  assert.deepEqual(evidence, ["POST", "PUT"]);
  assert.deepEqual([code, held.map(({ size }) => size)], [1, [0, 0, 0, 0, 0, 0]]);
});

Deno.test("a write that reaches the other instance fails, and a server that allows one object is no fault", async () => {
  await using api = await Api.start();
  const [sweeps, floods, lones] = ["/sweeps", "/floods", "/lones"].map((path) => collection(api, path));
  api.on("DELETE /sweeps/{id}", () => (sweeps.clear(), { status: 204 }));
  api.on("PUT /floods/{id}", ({ json }, next) => {
    for (const [id] of floods) floods.set(id, { ...json as object, id });
    return next();
  });
  api.on("POST /lones", (_, next) => lones.size > 0 ? { status: 409, json: { error: "quota" } } : next());
  const { results: { sweep, flood, lone }, stdout } = await testOn(
    api,
    crud(["Sweep", "Flood", "Lone"].map((name) => entity(name, {}))),
  );
  assert.match(sweep.stage["other instance"].message, /has reached the other/, stdout);
  assert.match(flood.stage.update.message, /has changed the other instance/, stdout);
  assert.deepEqual([lone.status, lone.stage.gone.status], ["not proved", "passed"], stdout);
  assert.match(lone.stage["other instance"].message, /refused a second object \(409\)/);
  assert.deepEqual([sweeps.size, floods.size, lones.size], [0, 0, 0]);
});

Deno.test("the owner's configuration goes through every stage, and what it only reads is untouched", async () => {
  await using api = await Api.start();
  const kilns = collection(api, "/kilns");
  kilns.set("main", { id: "main", name: "Main" });
  const pots = collection(api, "/pots");
  const document = crud([entity("Kiln", {}), entity("Pot", { "kiln_id!": string, size: integer, note: string })]);
  const pot = (label: string, more = "") =>
    `resource "bee_pot" "${label}" {\n name = "\${var.unique}-${label}"\n kiln_id = data.bee_kiln.main.id\n${more}}\n`;
  const files = {
    "values.yaml": "resources:\n  bee_pot: { config: pot.tf }\n  bee_kiln: { skip: Each is billed. }",
    "pot.tf": `data "bee_kiln" "main" { id = "main" }\n${pot("test", " size = 30\n")}${pot("other")}`,
  };
  const { code, results, stdout } = await withFiles(files, (args) => testOn(api, document, args));
  const { create, drift, remove, "other instance": other } = results.pot.stage;
  assert.deepEqual([code, results.kiln.reason, other.status], [0, "Each is billed.", "passed"], stdout);
  assert.deepEqual([Object.keys(create.unproved), drift.proved, remove.proved], [["note"], ["name", "size"], ["size"]]);
  const writes = api.requests.filter(({ method }) => method === "POST").map(({ json }) => json as { size?: number });
  assert.deepEqual(writes.map(({ size }) => size).sort(), [30, undefined]);
  assert.deepEqual([pots.size, [...kilns.values()]], [0, [{ id: "main", name: "Main" }]]);
});

Deno.test("a POST that answers with the object of that name does not make it the test's", async () => {
  await using api = await Api.start();
  const theirs = { id: "7", name: "taken", note: "Ours", created_at: "2020-01-01T00:00:00Z" };
  const held = ["/listeds", "/dateds"].map((path) => {
    const items = collection(api, path);
    items.set("7", { ...theirs });
    api.on(`POST ${path}`, { json: theirs });
    return items;
  });
  const document = crud(["Listed", "Dated"].map((name) => entity(name, { note: string })));
  const { schema } = document.paths["/listeds/{id}"].get.responses[200].content["application/json"];
  const content = { "application/json": { schema: array(schema) } };
  document.paths["/listeds"].get = { responses: { 200: { description: "", content } } };
  const { results, stdout } = await testOn(api, document, ["--set", "name=taken"]);
  assert.match(results.listed.stage.create.message, /exists already: Nothing was written/, stdout);
  assert.match(results.dated.stage.create.message, /exists already: The create answered with an object/, stdout);
  assert.deepEqual(held.map((items) => [...items.values()]), [[theirs], [theirs]]);
});

Deno.test("resources run side by side, with one write at a time, unless their objects could collide", async () => {
  await using api = await Api.start();
  const kilns = collection(api, "/kilns");
  const others = ["/pots", "/lids"].map((path) => collection(api, path));
  validate(api, "/kilns", ({ name }) => kilns.values().some((kiln) => kiln.name === name) && { name: ["is taken"] });
  const seen = { writing: 0, overlaps: 0, together: 0 };
  api.on("*", async ({ method }, next) => {
    if (method === "GET") return await next();
    if (seen.writing++ > 0) seen.overlaps++;
    await new Promise((resolve) => setTimeout(resolve, 30));
    if (others.every(({ size }) => size > 0)) seen.together++;
    return await Promise.resolve(next()).finally(() => seen.writing--);
  });
  const document = crud([entity("Kiln", {}), ...["Pot", "Lid"].map((name) => entity(name, { "kiln_id!": string }))]);
  const only = ["--only", "bee_pot", "--only", "bee_lid", "--jobs", "2"];
  const free = await testOn(api, document, only);
  assert.deepEqual([free.summary.passed, seen.overlaps, seen.together > 0], [2, 0, true], free.stdout);

  seen.together = 0;
  const named = await testOn(api, document, [...only, "--set", "bee_kiln.name=same"]);
  assert.deepEqual([named.code, seen.together, kilns.size], [0, 0, 0], named.stdout);
});

Deno.test("the clean-up finds an order in which the server deletes, and no object lists its own children", async () => {
  await using api = await Api.start();
  const [kilns, pots] = ["/kilns", "/pots"].map((path) => collection(api, path));
  // A pot cannot be deleted while any kiln has been created since, which is the reverse of what references say.
  api.on("DELETE /pots/1", (_, next) => kilns.size > 0 ? { status: 400, json: { error: "in use" } } : next());
  const document = crud([entity("Kiln", { pot_ids: array(string) }), entity("Pot", { "kiln_id!": string })]);
  const { results: { kiln, pot }, stdout } = await testOn(api, document, ["--jobs", "1"]);
  assert.match(kiln.stage.create.unproved.pot_ids, /needs one of this type/, stdout);
  assert.deepEqual([pot.status, pot.leftovers, kilns.size, pots.size], ["passed", [], 0, 0], stdout);
});

Deno.test("no object of a skipped type is made, not even as a parent", async () => {
  await using api = await Api.start();
  for (const path of ["/kilns", "/pots", "/lids"]) collection(api, path);
  const document = crud([
    entity("Kiln", {}),
    entity("Pot", { "kiln_id!": string }),
    entity("Lid", { kiln_id: string }),
  ]);
  const files = { "values.yaml": "resources: { bee_kiln: { skip: Each is billed. } }" };
  const { results: { pot, lid }, stdout } = await withFiles(files, (args) => testOn(api, document, args));
  assert.deepEqual(
    [pot.reason, lid.status],
    ["It needs bee_kiln, which is skipped. Each is billed.", "not proved"],
    stdout,
  );
  const asked = await withFiles(files, (args) => testOn(api, document, [...args, "--only", "bee_pot"]));
  assert.equal(asked.results.pot.reason, pot.reason);
  assert.ok(api.requests.every(({ path }) => path.startsWith("/lids")));
});

Deno.test("a number below a limit and a value that a switch drops are no faults, and a slow delete can be waited for", async () => {
  await using api = await Api.start();
  const zones = collection(api, "/zones", {
    store: (item) => ({ ...item, ttl: Math.max(60, Number(item.ttl ?? 60)) }),
  });
  const store = ({ interval, ...item }: JsonObject) => item.enabled ? { ...item, interval: interval ?? null } : item;
  const timers = collection(api, "/timers", { store });
  // Three more reads find a deleted object, which is one more than the default wait allows.
  const slows = collection(api, "/slows");
  const readsLeft = new Map<string, number>();
  api.on("DELETE /slows/{id}", ({ params }) => (readsLeft.set(params.id, params.id === "2" ? 3 : 0), { status: 204 }));
  api.on("GET /slows/{id}", ({ params: { id } }, next) => {
    if (readsLeft.get(id) === 0) slows.delete(id);
    if (readsLeft.has(id)) readsLeft.set(id, readsLeft.get(id)! - 1);
    return next();
  });
  const timer = entity("Timer", { enabled: { type: "boolean" }, interval: { ...integer, nullable: true } });
  const document = crud([entity("Zone", { ttl: integer }), timer, entity("Slow", {})]);
  const { code, results, stdout } = await testOn(api, document, ["--wait", "6"]);
  assert.deepEqual([code, zones.size, timers.size, slows.size], [0, 0, 0, 0], stdout);
  assert.match(results.zone.stage["empty plan"].unproved.ttl, /puts another number/);
  assert.match(results.timer.stage.update.unproved.interval, /overrides it/);
});

Deno.test("a default that has the removed elements is no remnant, nor is an import's default a difference", async () => {
  await using api = await Api.start();
  const store = (item) => ({ ...item, ports: item.ports ?? ["a", "b", "c"], lid: { size: 1, ...item.lid } });
  const pots = collection(api, "/pots", { store });
  const ports = array({ ...string, enum: ["a", "b", "c"] });
  // The id is not made up, so the object is configured as `{}`.
  const lid = object({ maker_id: string, size: { ...integer, deprecated: true } });
  const { code, results: { pot }, stdout } = await testOn(api, crud(entity("Pot", { ports, lid })));
  assert.deepEqual([code, pots.size, pot.stage.import.status], [0, 0, "passed"], stdout);
  assert.ok(pot.stage.remove.proved.includes("ports"), stdout);
});

Deno.test("--junit does not overwrite a file that is no report", () =>
  inScratchFolder(async (folder) => {
    const [source, text] = [join(folder, "api.json"), JSON.stringify(crud(entity("Pot", {})))];
    Deno.writeTextFileSync(source, text);
    const { code, stderr } = await run(Deno.execPath(), [
      "run",
      "-A",
      join(ROOT, "main.ts"),
      "test",
      source,
      "--junit",
      source,
    ]);
    assert.deepEqual([code, Deno.readTextFileSync(source)], [1, text]);
    assert.match(stderr, /is no JUnit report/);
  }));

Deno.test("a value that another overrides is not proved, and is no fault", async () => {
  await using api = await Api.start();
  // A mould gives a pot its size, and freezes its depth.
  const store = (item, _, prior) => item.mould ? { ...item, size: 42, depth: prior?.depth ?? item.depth } : item;
  const pots = collection(api, "/pots", { store });
  const { code, results: { pot }, stdout } = await testOn(
    api,
    crud(entity("Pot", { mould: string, size: integer, depth: integer })),
  );
  assert.deepEqual([code, pots.size, pot.stage.drift.proved], [0, 0, ["name", "mould"]], stdout);
  assert.match(pot.stage["empty plan"].unproved.size, /overrides it beside the other values/);
  assert.match(pot.stage.update.unproved.depth, /overrides it beside the other values/);
});

Deno.test("a secret in the owner's configuration is masked, even if that is never applied", async () => {
  await using api = await Api.start();
  const pin = { ...string, "x-speakeasy-param-sensitive": true };
  const document = crud([entity("Pot", { pin, password: string })]);
  const files = {
    "values.yaml": "resources: { bee_pot: { config: pot.tf } }",
    "pot.tf": 'resource "bee_pot" "test" {\n nme = "vase"\n pin = "pin-4711"\n password = "hun\\"ter-22"\n}',
  };
  const { results, stdout, stderr, xml } = await withFiles(files, (args) => testOn(api, document, args));
  assert.match(results.pot.config, /nme = "vase"/);
  assert.doesNotMatch(stdout + stderr + xml, /pin-4711|ter-22/);
});
