import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { inScratchFolder } from "../../src/host/files.ts";
import { writeTree } from "../../src/tools/init/write.ts";
import { Api, crud, findTerraform, integer, object, ROOT, run, string, terraformEnvironment } from "../harness/mod.ts";

Deno.test("init: a plain document gives a project that passes its test, and whose example plans", () =>
  inScratchFolder(async (folder) => {
    const document = crud({ schema: object({ "name!": { $ref: "parts/name.json" }, size: integer }) });
    await writeTree(join(folder, "in"), {
      "api.json": JSON.stringify(document, (key, value) => key.startsWith("x-") ? undefined : value),
      "parts/name.json": JSON.stringify({ ...string, example: 'a "${b}"' }),
    });
    const specform = (cwd, ...args) => run(Deno.execPath(), ["run", "-A", join(ROOT, "main.ts"), ...args], { cwd });
    const passed = ({ code, stdout, stderr }) => (assert.equal(code, 0, stdout + stderr), stdout + stderr);
    const init = () => specform(folder, "init", "in/api.json", "--name", "shop", "--out", "out");
    assert.match(passed(await init()), /inferred\.yaml/);
    const again = await init();
    assert.equal(again.code, 1);
    assert.match(again.stderr, /nothing was written/);
    await Deno.remove(join(folder, "in"), { recursive: true });

    const cwd = join(folder, "out");
    assert.ok(existsSync(join(cwd, "overlays/inferred.yaml")));
    assert.match(passed(await specform(cwd, "test", ".")), /shop_thing/);
    const plugins = join(folder, "plugins");
    passed(await specform(cwd, "install", ".", "--plugin-dir", plugins));
    await using api = await Api.start();
    const env = { ...terraformEnvironment(folder), SHOP_SERVER_URL: api.url };
    const terraform = async (...args) => passed(await run(findTerraform(), args, { cwd, env, clearEnv: true }));
    await terraform("fmt", "-check");
    await terraform("init", `-plugin-dir=${plugins}`);
    assert.match(await terraform("plan", "-no-color"), /shop_thing\.example will be created/);
  }));
