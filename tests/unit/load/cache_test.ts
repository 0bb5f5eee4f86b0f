import assert from "node:assert/strict";
import { cached } from "../../../src/load/cache.ts";
import { Inputs } from "../../../src/spec/inputs.ts";
import { loadProject } from "../../../src/spec/load.ts";
import { HEAD, withFiles, withServer, withVariable } from "../spec/fixtures.ts";
import { modelOf } from "./fixtures.ts";

/** Loads `source` twice; tells which of the loads missed the cache. */
async function misses(source: string, name = "shop", build = "1") {
  const missed = [false, false];
  const results = [];
  for (const round of [0, 1]) {
    const inputs = new Inputs(source);
    const loaded = await cached(inputs, { name, build }, async () => {
      missed[round] = true;
      return { model: modelOf(), problems: (await loadProject(inputs)).problems };
    });
    results.push(JSON.stringify({ ...loaded, model: { ...loaded.model, encoded: undefined } }));
  }
  assert.equal(results[1], results[0]);
  return missed;
}

function withCache(body: (folder: string, entries: () => string[]) => Promise<void>) {
  return withFiles({ "openapi.json": '{"openapi": "3.1.0", "a": {"$ref": "part.yaml"}}' }, (folder) => {
    const models = `${folder}/cache/models`;
    const entries = () => [...Deno.readDirSync(models)].map(({ name }) => `${models}/${name}`);
    return withVariable("SPECFORM_CACHE_DIR", `${folder}/cache`, () => body(folder, entries));
  });
}

Deno.test("a change to any input, present or absent, is one miss", () =>
  withCache(async (folder, entries) => {
    assert.deepEqual(await misses(folder), [true, false]);
    for (
      const [name, text] of [["part.yaml", "a: 1"], ["part.yaml", "a: 2"], ["gen.yaml", ""], ["openapi.yaml", HEAD]]
    ) {
      await Deno.writeTextFile(`${folder}/${name}`, text);
      assert.deepEqual(await misses(folder), [true, false], name);
    }
    await Deno.writeTextFile(`${folder}/part.yaml`, "no longer used");
    assert.deepEqual(await misses(folder), [false, false]);
    assert.deepEqual(entries().map((file) => Deno.statSync(file).mode! & 0o777), [0o600]);
    assert.deepEqual(await misses(folder, "other"), [true, false]);
    assert.deepEqual(await misses(folder, "shop", "2"), [true, false]);
  }));

Deno.test("an old file is not read again, yet an edit that keeps its size and time is seen", () =>
  withCache(async (folder) => {
    const part = `${folder}/part.yaml`;
    const write = async (text: string) => {
      // Deno gives the time of a file's last change in whole seconds.
      await new Promise((resolve) => setTimeout(resolve, 1020));
      await Deno.writeTextFile(part, text);
      await Deno.utime(part, 1000, 1000);
    };
    const readOnHit = async () => {
      const inputs = new Inputs(folder), peek = inputs.peek.bind(inputs), read: string[] = [];
      inputs.peek = (url) => (read.push(url), peek(url));
      await cached(inputs, { name: "shop", build: "1" }, () => assert.fail("a miss"));
      return read.some((url) => url.endsWith("/part.yaml"));
    };
    const { now } = Date;
    try {
      for (const [text, age] of [["a: 1", -60_000], ["a: 2", 60_000], ["a: 3", 60_000]] as const) {
        await write(text);
        Date.now = () => now() + age;
        assert.deepEqual(await misses(folder), [true, false]);
        assert.equal(await readOnHit(), age < 0);
      }
      await write("a: 3");
      assert.equal(await readOnHit(), true);
    } finally {
      Date.now = now;
    }
  }));

Deno.test("a damaged, shared or unwritable cache only costs time", () =>
  withCache(async (folder, entries) => {
    await misses(folder);
    const [entry] = entries();
    await Deno.writeTextFile(entry, (await Deno.readTextFile(entry)).replace('"read"', '"reed"'));
    assert.deepEqual(await misses(folder), [true, false]);
    const { mtime, size } = Deno.statSync(entry);
    Deno.truncateSync(entry, size - 1);
    Deno.utimeSync(entry, mtime!, mtime!);
    assert.deepEqual(await misses(folder), [true, false]);
    await Deno.chmod(`${folder}/cache/models`, 0o777);
    assert.deepEqual(await misses(folder), [true, true]);
    Deno.env.set("SPECFORM_CACHE_DIR", `${folder}/openapi.json`);
    assert.deepEqual(await misses(folder), [true, true]);
  }));

Deno.test("a URL is downloaded once a load, and its secrets are not stored", () =>
  withCache((_, entries) => {
    const files = { "/a": HEAD, "/b": `${HEAD}a: {$ref: "a?key=hunter2"}` };
    return withServer(files, async (host, requests) => {
      const source = `http://me:hunter2@${host}/a?token=hunter2`;
      assert.deepEqual(await misses(source), [true, false]);
      files["/a"] += "paths: {}";
      assert.deepEqual(await misses(source), [true, false]);
      assert.equal(requests.length, 4);
      assert.deepEqual(await misses(`http://${host}/b`), [true, true]);
      assert.deepEqual(entries().map((file) => Deno.readTextFileSync(file).includes("hunter2")), [false]);
    });
  }));

Deno.test("a hit imports no parser, compiler or package", () => {
  const reached = new Set([new URL("../../../src/load/dropin.ts", import.meta.url).href]);
  for (const url of reached) {
    for (
      const [, name] of Deno.readTextFileSync(new URL(url)).matchAll(/^(?:import|export) (?!type)[^;]*from "(.+?)"/gm)
    ) {
      assert.match(name, /^(\.|node:)/, url);
      if (name.startsWith(".")) reached.add(new URL(name, url).href);
    }
  }
  assert.ok([...reached].some((url) => url.endsWith("/store.ts")));
  assert.deepEqual([...reached].filter((url) => /\/(src\/compile\/|wasm\/|src\/spec\/parse)/.test(url)), []);
});
