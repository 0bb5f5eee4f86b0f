/** Random schemas, configurations and server quirks, through the provider and a real HTTP server. */
import assert from "node:assert/strict";
import { isJsonObject } from "../../src/base/json.ts";
import { hasUnknown, UNKNOWN } from "../../src/model/value.ts";
import { createProvider } from "../../src/provider/provider.ts";
import { Api, openapi } from "../harness/mod.ts";
import { compiled } from "../unit/compile/support.ts";
import { isValidPlan, keeps, roundTrip } from "./rules.ts";
import { drift, honours, serve } from "./server.ts";
import { Dice, pathsOf, randomConfig, randomWorld } from "./world.ts";

/** `SPECFORM_SEEDS=1-20000` searches further, and `SPECFORM_SEEDS=7` repeats one case. */
const [FIRST, LAST = FIRST] = (Deno.env.get("SPECFORM_SEEDS") ?? "1-300").split("-").map(Number);

const NOTHING = { state: null, private: new Uint8Array() };

function blurred(dice: Dice, value) {
  const inner = (item) => item !== null && dice.chance(0.15) ? UNKNOWN : blurred(dice, item);
  if (Array.isArray(value)) return value.map((item) => blurred(dice, item));
  return isJsonObject(value)
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(item)]))
    : value;
}

async function live(api: Api, seed: number, trace: (label: string, value) => void) {
  const dice = new Dice(seed);
  const world = randomWorld(dice);
  trace("world", world);
  const typeName = `test_w${seed}`;
  const { model } = compiled(openapi(pathsOf(world, `w${seed}`)));
  const { type } = model.resources[typeName];
  const items = serve(api, world, `w${seed}`);
  const provider = createProvider(model, { log() {} });
  await provider.configure({ config: { server_url: api.url }, terraformVersion: "1.11.4" });
  const { signal } = new AbortController();
  const wire = (value) => roundTrip(type, value, dice.shuffle);
  const accepted = (result) => {
    for (const { summary, detail } of result.diagnostics) assert.match(summary, /clear/, detail);
    return { ...result, state: wire(result.state) };
  };
  let instance = NOTHING;

  const plan = async (config, prior = instance) => {
    const planned = accepted(await provider.plan({ typeName, prior, config }));
    trace("plan", planned.state);
    assert.ok(isValidPlan({ type }, config, prior.state, planned.state), "invalid plan");
    return planned;
  };
  const refresh = async () => {
    instance = accepted(await provider.read({ typeName, prior: instance, signal }));
    trace("server", [...items.values()]);
    trace("refreshed", [instance.state, new TextDecoder().decode(instance.private)]);
  };
  const isClean = async (config) => {
    const { state } = await plan(config);
    return !hasUnknown(state) && keeps(type, instance.state, state);
  };
  const converge = async (settings) => {
    const [config, early] = [wire(settings), wire(blurred(dice, settings))];
    trace("config", config);
    let first = await plan(early);
    if (first.replace.length) {
      accepted(await provider.apply({ typeName, prior: instance.state, planned: NOTHING, config: null, signal }));
      instance = NOTHING;
      first = await plan(early);
    }
    const planned = await plan(config);
    assert.ok(keeps(type, first.state, planned.state) && !planned.replace.length, "inconsistent final plan");
    if (instance.state === null || !await isClean(config)) {
      instance = accepted(await provider.apply({ typeName, prior: instance.state, planned, config, signal }));
      trace("applied", [instance.state, new TextDecoder().decode(instance.private)]);
      assert.ok(!hasUnknown(instance.state) && keeps(type, planned.state, instance.state), "inconsistent result");
    }
    for (const turn of ["second", "third"]) {
      await refresh();
      assert.ok(await isClean(config), `the ${turn} plan is not empty`);
    }
    assert.equal(items.size, 1);
    assert.ok(honours(world.root, settings, [...items.values()][0]), "the server does not have the configuration");
  };

  let config;
  for (let round = 0; round < 3; round++) {
    config = randomConfig(dice, world.root, config);
    await converge(config);
    if (!drift(dice, world.root, config, [...items.values()][0])) continue;
    await refresh();
    assert.ok(!await isClean(wire(config)), "a remote change was not observed");
    await converge(config);
  }
}

Deno.test("random lifecycles obey Terraform's rules, come clean, and see every remote change", async () => {
  const failures: string[] = [];
  for (let seed = FIRST; seed <= LAST; seed++) {
    await using api = await Api.start();
    const show = (value) => JSON.stringify(value, (_, item) => item === UNKNOWN ? "<unknown>" : item);
    const trace = (label: string, value) => FIRST === LAST && console.log(label, show(value));
    await live(api, seed, trace).catch((error) => failures.push(`${seed}: ${error.message.slice(0, 400)}`));
  }
  assert.deepEqual(failures, []);
});
