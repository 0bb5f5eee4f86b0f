import assert from "node:assert/strict";
import { runDeno } from "../../../src/host/deno.ts";
import { bundleEntry, providerRuntime } from "../../../src/package/bundle.ts";
import { ROOT } from "../../harness/process.ts";

Deno.test("a built provider reaches neither YAML, WASM, the compiler nor the CLI", async () => {
  const { modules } = JSON.parse(await runDeno(["info", "--json", "src/package/entry/built.ts"], { cwd: ROOT }));
  const reached: string[] = modules.map(({ specifier }: { specifier: string }) => specifier.replace(ROOT, "/"));
  assert.ok(reached.includes("file:///src/provider/provider.ts"));
  assert.deepEqual(
    reached.filter((name) => /yaml|\/wasm\/|\/src\/(spec|compile|cli|package(?!\/entry))\//.test(name)),
    [],
  );
});

Deno.test("the bundler's helpers, which every start loads, do not import node:module", async () => {
  const modules = Object.values(await bundleEntry("src/package/entry/generic.ts"));
  const helpers = modules.filter((code) => code.includes("_createRequire(import.meta.url)"));
  assert.ok(helpers.length);
  for (const code of helpers) assert.doesNotMatch(code, /from ?"node:module"/);
});

Deno.test("the runtime bundle holds no path of this machine", async () => {
  const text = Object.values(await providerRuntime()).join("\n");
  const { denoDir } = JSON.parse(await runDeno(["info", "--json"]));
  assert.match(text, /TF_PLUGIN_MAGIC_COOKIE/);
  for (const path of [ROOT, denoDir, ".cache/deno", "specform-build-"]) assert.ok(!text.includes(path), path);
});
