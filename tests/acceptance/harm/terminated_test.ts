/** A signal to the whole process group, as a CI runner sends when a job is cancelled. */
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { acceptance, collection, crud, findTerraform, object, string } from "../../harness/mod.ts";

/** Terraform as the leader of a process group of its own, whose id it writes to a file. It ignores SIGHUP, as under nohup. */
const leader = (pidFile) =>
  `#!/usr/bin/env python3
import os, signal, sys
os.setpgrp()
signal.signal(signal.SIGHUP, signal.SIG_IGN)
with open(${JSON.stringify(pidFile)}, "w") as file: file.write(str(os.getpid()))
os.execvp(${JSON.stringify(findTerraform())}, ["terraform"] + sys.argv[1:])
`;

acceptance("SIGHUP and SIGTERM to the process group let a create that is under way reach the state", (api) => {
  const things = collection(api).set("theirs", { id: "theirs", name: "theirs" });
  const folder = Deno.makeTempDirSync();
  api.defer(() => Deno.remove(folder, { recursive: true }));
  Deno.writeTextFileSync(`${folder}/terraform`, leader(`${folder}/pid`), { mode: 0o755 });
  api.on("POST /things", async (_request, next) => {
    const group = -Number(Deno.readTextFileSync(`${folder}/pid`));
    Deno.kill(group, "SIGHUP");
    Deno.kill(group, "SIGTERM");
    await sleep(1000);
    return next();
  }, { times: 1 });
  return {
    document: crud({ schema: object({ "name!": string }) }),
    built: true,
    terraform: `${folder}/terraform`,
    steps: [
      {
        config: `resource "test_thing" "a" { name = "ours" }`,
        error: /execution halted/,
        state: { "test_thing.a": { id: "1" } },
      },
      { check: () => assert.equal(things.size, 2) },
    ],
    destroy: { check: () => assert.deepEqual([...things.keys()], ["theirs"]) },
  };
});
