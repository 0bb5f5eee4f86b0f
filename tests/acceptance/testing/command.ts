/** Runs `specform test` against a test's own API. */
import { join } from "node:path";
import { inScratchFolder } from "../../../src/host/files.ts";
import { type Api, ROOT, run } from "../../harness/mod.ts";

/** Gives both reports. `results` has each resource of the JSON one by its name, with its `stage`s by theirs. */
export function testOn(api: Api, document: unknown, args: string[] = []) {
  return inScratchFolder(async (folder) => {
    const [source, junit] = [join(folder, "api.json"), join(folder, "junit.xml")];
    Deno.writeTextFileSync(source, JSON.stringify(document));
    const flags = ["--name", "bee", "--server-url", api.url, "--json", "--junit", junit, ...args];
    const exit = await run(Deno.execPath(), ["run", "-A", join(ROOT, "main.ts"), "test", source, ...flags]);
    if (!exit.stdout) throw new Error(exit.stderr);
    const { summary, resources } = JSON.parse(exit.stdout);
    const results = Object.fromEntries(resources.map((resource) => [resource.type.replace("bee_", ""), {
      ...resource,
      stage: Object.fromEntries(resource.stages.map((stage) => [stage.name, stage])),
      kept: resource.folder && takeFiles(resource.folder),
    }]));
    return { ...exit, summary, results, xml: Deno.readTextFileSync(junit) };
  });
}

function takeFiles(folder: string): Record<string, string> {
  const files = [...Deno.readDirSync(folder)].filter(({ isFile }) => isFile);
  const texts = files.map(({ name }) => [name, Deno.readTextFileSync(join(folder, name))]);
  Deno.removeSync(folder, { recursive: true });
  return Object.fromEntries(texts);
}
