/**
 * One cell of `deno task bench:scaling`: `workload.ts KIND SIZE` prints its best time and its peak memory as JSON.
 * Terraform takes no part: values pass through the wire codec, and calls go to a loopback server that echoes text.
 */
import { join } from "node:path";
import { cpuUsage, resourceUsage } from "node:process";
import { loadModel } from "../../src/load/model.ts";
import { storedModel } from "../../src/load/stored.ts";
import type { Outcome } from "../../src/model/contract.ts";
import type { Value } from "../../src/model/value.ts";
import { fromWire, toWire } from "../../src/plugin/wire/dynamic.ts";
import { createProvider } from "../../src/provider/provider.ts";
import { array, crud, crudPaths, integer, map, object, string } from "../../tests/harness/document.ts";

const RUNS = 3;

const [kind, size] = [Deno.args[0], Number(Deno.args[1])];
const element = object({ "name!": string, port: integer, id: { ...string, readOnly: true } });
const schema = object({ list: array(element), set: array(element, { format: "set" }), map: map(element) });

/** Loading, compiling and storing a document with `size` entities. */
function building(folder: string): () => Promise<unknown> {
  const paths = Array.from({ length: size }, (_, n) => crudPaths({ entity: `Thing${n}`, path: `/things${n}`, schema }));
  const document = { ...crud({ schema }), paths: Object.assign({}, ...paths) };
  Deno.writeTextFileSync(join(folder, "openapi.yaml"), JSON.stringify(document));
  return async () => storedModel((await loadModel(folder, { name: "bench" })).model);
}

/** Validate, plan, apply, refresh and plan again: of `size` resources, or of one with that many elements. */
async function living(folder: string): Promise<() => Promise<unknown>> {
  Deno.writeTextFileSync(join(folder, "openapi.yaml"), JSON.stringify(crud({ schema })));
  const { model } = await loadModel(folder, { name: "bench" });
  let stored = "";
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    if (request.method === "POST") stored = `{"id":"1",${(await request.text()).slice(1)}`;
    return new Response(stored, { headers: { "content-type": "application/json" } });
  });
  server.unref();
  const typeName = "bench_thing";
  const { type } = model.resources[typeName];
  const provider = createProvider(model, { log() {} });
  const server_url = `http://127.0.0.1:${server.addr.port}`;
  await provider.configure({ config: { server_url }, terraformVersion: "none" });

  /** `result` as it comes back from Terraform. Throws on any diagnostic. */
  function crossed<Result extends Outcome & { state: Value }>(result: Result): Result {
    const { state, diagnostics } = toWire(type, result);
    if (diagnostics.length) throw new Error(`${diagnostics[0].summary}: ${diagnostics[0].detail}`);
    return { ...result, state: fromWire(type, { ...state, json: new Uint8Array() }) };
  }

  const [resources, length, attribute] = kind === "resources" ? [size, 1, "list"] : [1, size, kind];
  const items = Array.from({ length }, (_, port) => ({ name: `n${port}`, port }));
  const state = { [attribute]: kind === "map" ? Object.fromEntries(items.map((item) => [item.name, item])) : items };
  const { signal } = new AbortController();
  const absent = { state: null, private: new Uint8Array() };
  return async () => {
    for (let done = 0; done < resources; done++) {
      const config = crossed({ state, diagnostics: [] }).state;
      crossed({ ...await provider.validateResource({ typeName, config }), state: null });
      const planned = crossed(await provider.plan({ typeName, config, prior: absent }));
      const applied = crossed(await provider.apply({ typeName, config, prior: null, planned, signal }));
      const prior = crossed(await provider.read({ typeName, prior: applied, signal }));
      crossed(await provider.plan({ typeName, config, prior }));
    }
  };
}

/** In milliseconds. Other work on the machine disturbs it less than it does the clock. */
function processorTime(): number {
  const { user, system } = cpuUsage();
  return (user + system) / 1000;
}

const folder = Deno.makeTempDirSync({ prefix: "specform-bench-" });
try {
  const work = kind === "entities" ? building(folder) : await living(folder);
  let milliseconds = Infinity;
  for (let run = 0; run < RUNS; run++) {
    const started = processorTime();
    await work();
    milliseconds = Math.min(milliseconds, processorTime() - started);
  }
  console.log(JSON.stringify({ milliseconds, megabytes: resourceUsage().maxRSS / 1024 }));
} finally {
  Deno.removeSync(folder, { recursive: true });
}
