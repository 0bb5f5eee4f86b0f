/** Random schemas, configurations and server habits, through the provider and a real HTTP server. */
import assert from "node:assert/strict";
import { UNKNOWN } from "../../src/model/value.ts";
import { createProvider } from "../../src/provider/provider.ts";
import { Api, openapi } from "../harness/mod.ts";
import { compiled } from "../unit/compile/support.ts";
import { Dice } from "./dice.ts";
import { pathsOf } from "./document.ts";
import { drift } from "./drift.ts";
import { Instance } from "./instance.ts";
import { assertOnlyOursChanged } from "./oracle.ts";
import { Server } from "./server.ts";
import { subjectsOf } from "./subject.ts";
import { randomWorld } from "./world.ts";

/** `SPECFORM_SEEDS=1-5000` searches further, and `SPECFORM_SEEDS=7` repeats one case and prints it. */
const [FIRST, LAST = FIRST] = (Deno.env.get("SPECFORM_SEEDS") ?? "1-300").split("-").map(Number);

const ROUNDS = 3;
const MAX_MISSES = 3;

async function live(api: Api, seed: number, trace: (label: string, value) => void) {
  const dice = new Dice(seed);
  const world = randomWorld(dice);
  trace("world", world);
  const server = new Server(api, world, "thing");
  const stop = new AbortController();
  let misses = 0;
  api.on("*", async (request, next) => {
    const response = await next();
    trace("  http", [request.method, request.target, request.json, response.status, response.json]);
    // A provider that has the wrong key would wait half a minute for its object to appear.
    misses = response.status === 404 ? misses + 1 : 0;
    if (misses > MAX_MISSES) stop.abort();
    return response;
  });
  const { model } = compiled(openapi(pathsOf(world, "thing"), { "x-specform-edition": 2 }));
  const logged: string[] = [];
  const log = Object.assign((_level, line) => logged.push(line), { verbose: true });
  const provider = createProvider(model, { log });
  await provider.configure({ config: { server_url: api.url }, terraformVersion: "1.11.4" });
  const { type } = model.resources.test_thing;
  const stage = { provider, typeName: "test_thing", type, dice, trace, signal: stop.signal };
  const instances = subjectsOf(server, dice).map((subject) => new Instance(stage, subject));

  const assertServer = () => {
    trace("server", server.managed.map((key) => [key, server.objects.get(key)]));
    const existing = instances.filter(({ key }) => key !== undefined);
    assertOnlyOursChanged(server, existing.map(({ key }) => key!));
    for (const { subject, key } of existing) subject.assertHeld(key!);
  };
  const converge = async (instance: Instance) => {
    await instance.converge();
    assertServer();
  };

  /** The second step of a create is refused. The object exists all the same, so it must be in state. */
  const createHalf = async (instance: Instance) => {
    api.on("PUT /thing/{id}/part", { status: 422, json: { message: "Not now." } }, { times: 1 });
    await instance.failToCreate();
    assert.ok(server.managed.includes(instance.key!), "a half-made object is not in state");
    await instance.destroy();
  };
  const repairDrift = async (instance: Instance) => {
    if (!drift(dice, world.root, instance.subject.fields, server.objects.get(instance.key))) return;
    await instance.refresh();
    assert.ok(!await instance.isClean(), "a remote change was not seen");
    await converge(instance);
  };
  const deleteByHand = async (instance: Instance) => {
    server.objects.delete(instance.key);
    server.parts.delete(instance.key!);
    instance.subject.forgetObject();
    await instance.refresh();
    assert.equal(instance.saved.state, null, "an object that is gone is still in state");
  };

  for (let round = 0; round < ROUNDS; round++) {
    for (const instance of instances) {
      instance.subject.edit();
      if (round === 0 && world.hasPart) await createHalf(instance);
      await converge(instance);
      await repairDrift(instance);
      if (dice.chance(0.3)) instance.subject.setForeignValue(instance.key!);
    }
  }
  for (const instance of instances) assert.equal((await instance.imported()).id, instance.key, "import took another");

  if (world.creates !== "singleton") {
    const [first, second] = instances;
    await deleteByHand(first);
    assertServer();
    if (world.creates === "put") {
      const [taken] = server.bystanders.keys();
      assert.match(await first.failToCreate({ ...first.subject.config, id: taken }), /import/);
      assertServer();
    }
    await converge(first);
    await second.destroy();
    assertServer();
    await first.destroy();
    assertServer();
  }
  assert.deepEqual(logged.filter((line) => line.includes("hunter")), [], "a secret was logged");
  assert.deepEqual(api.faults, []);
}

Deno.test("random lifecycles obey Terraform's rules, come clean, see every change and touch nothing else", async () => {
  const failures: string[] = [];
  for (let seed = FIRST; seed <= LAST; seed++) {
    await using api = await Api.start();
    const show = (value) => JSON.stringify(value, (_, item) => item === UNKNOWN ? "<unknown>" : item);
    const trace = (label: string, value) => FIRST === LAST && console.log(label, show(value));
    await live(api, seed, trace).catch((error) => {
      // What the server found wrong with a request says more than the provider's error about it.
      failures.push(`${seed}: ${(api.faults[0] ?? error).message.slice(0, 300)}`);
    });
  }
  assert.equal(failures.length, 0, `Failing seeds:\n${failures.join("\n")}`);
});
