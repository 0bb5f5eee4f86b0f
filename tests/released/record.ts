/** Records a release: `deno run -A tests/released/record.ts CHECKOUT`. See "The released surface" in docs/testing.md. */
import assert from "node:assert/strict";
import { cpSync, existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { Api } from "../harness/mod.ts";
import { JSON_COMMANDS, jsonOf, placeSource, PROJECTS, schemaOf, SOURCES } from "./cases.ts";
import { edited, HISTORIES, type History, serveHistory } from "./histories.ts";
import { exited, INPUTS, readJson, readText, RECORDED, Sandbox, write } from "./support.ts";

async function recordState(sandbox: Sandbox, history: History, out: string): Promise<void> {
  await using api = await Api.start();
  const collections = history.serve(api);
  await using provider = await serveHistory(sandbox, history, api);
  const main = join(provider.cwd, "main.tf");
  const configs = history.edits ? [history.config, edited(history.config, history.edits)] : [history.config];
  for (const config of configs) {
    write(main, config);
    exited(0, await provider.terraform("apply", "-auto-approve"));
  }
  if (history.imported) {
    const { address, id, config, collection, object } = history.imported;
    collections[collection].set(String(object.id), object);
    write(main, `${readText(main)}\n${config}`);
    exited(0, await provider.terraform("import", address, id));
  }
  assert.deepEqual(api.faults, []);
  const objects = Object.entries(collections).map(([name, items]) => [name, Object.fromEntries(items)]);
  write(join(out, "main.tf"), readText(main));
  write(join(out, "state.json"), readText(provider.cwd, "terraform.tfstate"));
  write(join(out, "server.json"), Object.fromEntries(objects));
}

async function recordProject(sandbox: Sandbox, name: string, out: string): Promise<void> {
  exited(0, await sandbox.specform(["init", join(INPUTS, name, "openapi.yaml"), "--name", name, "--out", name]));
  cpSync(sandbox.path(name), join(out, "project"), { recursive: true });
  write(join(out, "schema.json"), await schemaOf(sandbox, name, [sandbox.path(name)]));
}

/** The flags of each command, as its help lists them. */
async function flagsByCommand(sandbox: Sandbox): Promise<Record<string, string[]>> {
  const help = async (...words: string[]) => exited(0, await sandbox.specform([...words, "--help"])).stdout;
  const section = (text: string, title: string) => text.split(`\n${title}:\n`)[1].split("\n\n")[0].split("\n");
  const firstColumn = (line: string) => line.trim().split(/ {2,}/)[0];
  const flags: Record<string, string[]> = {};
  for (const command of section(await help(), "Commands").map(firstColumn)) {
    const listed = section(await help(...command.split(" ")), "Flags").map(firstColumn).join(" ");
    flags[command] = listed.split(/[ ,]/).filter((word) => word.startsWith("-") && !["-h", "--help"].includes(word));
  }
  return flags;
}

async function exportedNames(sandbox: Sandbox): Promise<string[]> {
  const { stdout } = exited(0, await sandbox.run(Deno.execPath(), ["doc", "--json", join(sandbox.checkout, "mod.ts")]));
  const [{ symbols }] = Object.values<{ symbols: { name: string }[] }>(JSON.parse(stdout).nodes);
  return symbols.map(({ name }) => name).sort();
}

assert.equal(Deno.args.length, 1, "Give the folder of the released checkout.");
using sandbox = new Sandbox(resolve(Deno.args[0]));
const target = join(RECORDED, readJson(sandbox.checkout, "deno.json").version);
assert.ok(!existsSync(target), `${target} exists, and a recorded release is never changed.`);

const out = sandbox.path("recorded");
for (const [key, source] of Object.entries(SOURCES)) {
  write(join(out, "schemas", `${key}.json`), await schemaOf(sandbox, source.name, placeSource(sandbox, source)));
}
for (const [key, history] of Object.entries(HISTORIES)) await recordState(sandbox, history, join(out, "states", key));
for (const name of PROJECTS) await recordProject(sandbox, name, join(out, "projects", name));
for (const [key, args] of Object.entries(JSON_COMMANDS)) {
  write(join(out, "json", `${key}.json`), await jsonOf(sandbox, args));
}
const docs = ["docs", join(INPUTS, "library/next.yaml"), "--name", "library", "--out", join(out, "pages")];
exited(0, await sandbox.specform(docs));
write(join(out, "commands.json"), await flagsByCommand(sandbox));
write(join(out, "exports.json"), await exportedNames(sandbox));
cpSync(out, target, { recursive: true });
console.log(`Recorded ${target}`);
