import assert from "node:assert/strict";
import { join } from "node:path";
import { Api, collection, crud, object, ROOT, run, string } from "../../harness/mod.ts";

Deno.test("the report of specform test shows no secret that was given or issued", async () => {
  await using api = await Api.start();
  let reads = 0;
  collection(api, "/things", {
    store: (item) => ({ ...item, note: `got ${item.password}` }),
    respond: (item) => ({ ...item, client_secret: `hunter2-issued-${reads++}` }),
  });
  const schema = object({
    "note!": string,
    "password!": string,
    "signing!": { ...string, "x-speakeasy-param-sensitive": true },
    "client_secret": { ...string, readOnly: true },
  });
  const file = await Deno.makeTempFile({ suffix: ".json" });
  try {
    await Deno.writeTextFile(file, JSON.stringify(crud({ schema })));
    const given = ["--set", "password=hunter2-password", "--set", 'signing=hunter2-"${signing}'];
    const command = ["run", "-A", join(ROOT, "main.ts"), "test", file, "--server-url", api.url, ...given];
    const { stdout, stderr } = await run(Deno.execPath(), command, {});
    assert.match(stderr, /note = "got \(sensitive\)" -> "[\w-]+"/);
    assert.doesNotMatch(stdout + stderr, /hunter2/);
  } finally {
    await Deno.remove(file);
  }
});
