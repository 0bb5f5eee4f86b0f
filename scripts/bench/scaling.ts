/**
 * The provider's own time for validate, plan, apply, refresh and a second plan, as a collection grows. Terraform takes
 * no part: values pass through the wire codec and calls go to a loopback server that echoes text.
 */
import { join } from "node:path";
import { cpuUsage } from "node:process";
import { loadModel } from "../../src/load/model.ts";
import type { Outcome } from "../../src/model/provider.ts";
import type { Value } from "../../src/model/value.ts";
import { fromWire, toWire } from "../../src/plugin/wire/dynamic.ts";
import { createProvider } from "../../src/provider/provider.ts";
import { array, crud, integer, map, object, string } from "../../tests/harness/document.ts";

const SIZES = [1_000, 10_000];
const RUNS = 3;

const element = object({ "name!": string, port: integer, id: { ...string, readOnly: true } });
const schema = object({ list: array(element), set: array(element, { format: "set" }), map: map(element) });
const folder = Deno.makeTempDirSync();
Deno.writeTextFileSync(join(folder, "openapi.yaml"), JSON.stringify(crud({ schema })));
const { model } = await loadModel(folder, { name: "bench" }).finally(() => Deno.remove(folder, { recursive: true }));

let stored = "";
const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
  if (request.method === "POST") stored = `{"id":"1",${(await request.text()).slice(1)}`;
  return new Response(stored, { headers: { "content-type": "application/json" } });
});

const typeName = "bench_thing";
const { type } = model.resources[typeName];
const provider = createProvider(model, { log() {} });
await provider.configure({ config: { server_url: `http://127.0.0.1:${server.addr.port}` }, terraformVersion: "none" });

/** `result` as it comes back from Terraform. Throws on any diagnostic. */
function crossed<Result extends Outcome & { state: Value }>(result: Result): Result {
  const { state, diagnostics } = toWire(type, result);
  if (diagnostics.length) throw new Error(`${diagnostics[0].summary}: ${diagnostics[0].detail}`);
  return { ...result, state: fromWire(type, { ...state, json: new Uint8Array() }) };
}

/** In milliseconds. Other work on the machine disturbs it less than it does the clock. */
function processorTime(): number {
  const { user, system } = cpuUsage();
  return (user + system) / 1000;
}

async function milliseconds(kind: string, size: number): Promise<number> {
  const items = Array.from({ length: size }, (_, port) => ({ name: `n${port}`, port }));
  const state = { [kind]: kind === "map" ? Object.fromEntries(items.map((item) => [item.name, item])) : items };
  const { signal } = new AbortController();
  const started = processorTime();
  const config = crossed({ state, diagnostics: [] }).state;
  crossed({ ...await provider.validateResource({ typeName, config }), state: null });
  const planned = crossed(await provider.plan({ typeName, config, prior: { state: null, private: new Uint8Array() } }));
  const applied = crossed(await provider.apply({ typeName, config, prior: null, planned, signal }));
  const prior = crossed(await provider.read({ typeName, prior: applied, signal }));
  crossed(await provider.plan({ typeName, config, prior }));
  return processorTime() - started;
}

console.log(`Best of ${RUNS} runs, in milliseconds of processor time.`);
for (const kind of ["list", "set", "map"]) {
  const best = SIZES.map(() => Infinity);
  for (let run = 0; run < RUNS; run++) {
    for (const [index, size] of SIZES.entries()) best[index] = Math.min(best[index], await milliseconds(kind, size));
  }
  const times = SIZES.map((size, index) => `${size}: ${best[index].toFixed(0).padStart(6)}`).join("   ");
  console.log(`${kind.padEnd(5)} ${times}   ratio ${(best[1] / best[0]).toFixed(1)}`);
}
await server.shutdown();
