import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { inScratchFolder } from "../../../src/host/files.ts";
import { bundleFiles } from "../../../src/package/bundle.ts";
import { writeOffline } from "../../../src/package/offline.ts";
import { run } from "../../harness/process.ts";

/** Stands in for deno: prints its pid, the executable's path, the start file's content and the last argument. */
const ENGINE = `#!/bin/sh
while [ "\${1##*/}" != start.js ]; do shift; done
read -r line <"$1"
printf '%s\\n' "$$" "$SPECFORM_EXECUTABLE" "$line" "$2"
`;

function offlineTest(name: string, test: (folder: string, make: (text: string) => Promise<string>) => Promise<void>) {
  Deno.test(name, () =>
    inScratchFolder((folder) => {
      Deno.writeTextFileSync(join(folder, "engine"), ENGINE);
      return test(folder, async (text) => {
        const path = join(folder, `it's $a ${text}`);
        await writeOffline(bundleFiles({ "start.js": `${text}\n`, "empty.js": "" }), path, join(folder, "engine"));
        return path;
      });
    }));
}

const start = (path: string, env: Record<string, string>) =>
  run(path, ["a 'b' *"], { clearEnv: true, env: { PATH: "/nonexistent", ...env } });
const said = async (path: string, env: Record<string, string>) => {
  const { stdout, stderr } = await start(path, env);
  assert.equal(stderr, "");
  return stdout.trimEnd().split("\n").slice(1);
};
const names = (folder: string) => Array.from(Deno.readDirSync(folder), ({ name }) => name).sort();

offlineTest("racing first runs agree, and programs share one engine in a private cache", async (HOME, make) => {
  const paths = [await make("one"), await make("two")];
  await Promise.all(Array.from({ length: 12 }, async (_, n) => {
    assert.deepEqual(await said(paths[n % 2], { HOME }), [paths[n % 2], n % 2 ? "two" : "one", "a 'b' *"]);
  }));
  const cache = join(HOME, ".cache/specform/unpacked");
  assert.deepEqual(names(cache).map((name) => name.split("-")[0]), ["app", "app", "deno"]);
  assert.equal(Deno.statSync(cache).mode! & 0o777, 0o700);
});

offlineTest("a warm start only execs, and a lost file is unpacked again", async (HOME, make) => {
  const path = await make("one");
  await said(path, { HOME });
  const trace = await run("/bin/sh", ["-x", path], { clearEnv: true, env: { HOME } });
  const commands = new Set(trace.stderr.trim().split("\n").map((line) => line.split(" ")[1]));
  const builtin = /^(\[|for|case|return|shift|export|exec|sf_(try|start|own)|\w+=.*)$/;
  assert.ok(commands.has("exec"));
  assert.deepEqual([...commands].filter((command) => !builtin.test(command)), []);

  const cache = join(HOME, ".cache/specform/unpacked");
  Deno.removeSync(join(cache, names(cache)[0], "start.js"));
  assert.equal((await said(path, { HOME }))[1], "one");
});

offlineTest("without a usable home, one private temporary folder is used", async (folder, make) => {
  const path = await make("one");
  const [TMPDIR, linked, elsewhere] = ["tmp", "linked", "elsewhere"].map((name) => join(folder, name));
  for (const each of [TMPDIR, linked, elsewhere]) Deno.mkdirSync(each);
  Deno.symlinkSync(elsewhere, join(linked, "unpacked"));
  for (const env of [{}, { HOME: path }, { SPECFORM_CACHE_DIR: linked }] as Record<string, string>[]) {
    assert.equal((await said(path, { TMPDIR, ...env }))[1], "one");
  }
  assert.deepEqual([names(TMPDIR).length, names(elsewhere)], [1, []]);
  const { code, stderr } = await start(path, { TMPDIR: path });
  assert.match(stderr, /found nowhere to unpack/);
  assert.equal(code, 1);
});

offlineTest("a file that is cut short says so and unpacks nothing", async (HOME, make) => {
  const path = await make("one");
  Deno.truncateSync(path, Deno.statSync(path).size - 1);
  assert.match((await start(path, { HOME })).stderr, /this file is incomplete/);
  assert.ok(!existsSync(join(HOME, ".cache")));
});
