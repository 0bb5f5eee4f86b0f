/** Which edition `init` and `infer` choose. A bare object tells: it is a map only in edition 2. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { inFolder, withoutAnnotations } from "../../harness/folder.ts";
import { crud, object, ROOT, string } from "../../harness/mod.ts";

const schema = object({ name: string, labels: { type: "object" } });
const plain = withoutAnnotations(crud({ schema }));
const partlyAnnotated = crud({ schema });
Object.assign(partlyAnnotated.paths, withoutAnnotations(crud({ schema, entity: "Box", path: "/boxes" })).paths);

const IS_MAP = /\bmap\b/i;

inFolder("the README's first path for one's own API gives edition 2", { "openapi.yaml": plain }, async (specform) => {
  const readme = Deno.readTextFileSync(join(ROOT, "README.md"));
  const [, block] = readme.match(/For your own API[^]*?```sh\n([^]*?)```/)!;
  const [init, ...others] = [...block.matchAll(/^specform ([^#>\n]+)/gm)].map(([, line]) => line.trim());
  await specform(0, init);
  assert.ok(others.length > 0);
  for (const line of others) {
    await specform(0, line.startsWith("install") ? `${line} --plugin-dir plugins` : line);
    const [, source] = line.split(" ");
    assert.match(await specform(0, `explain ${source} acme_thing.labels`), IS_MAP);
  }
});

inFolder("infer writes the newest edition, unless the document names one or has entities", {
  "plain.json": plain,
  "first.json": { ...plain, "x-specform-edition": 1 },
  "annotated.json": partlyAnnotated,
}, async (specform) => {
  assert.match(await specform(0, "infer plain.json"), /x-specform-edition: 2/);
  assert.match(await specform(0, "infer plain.json --edition 1"), /x-specform-edition: 1/);
  assert.doesNotMatch(await specform(0, "infer first.json"), /x-specform-edition/);
  const added = await specform(0, "infer annotated.json");
  assert.match(added, /Box#create/);
  assert.doesNotMatch(added, /x-specform-edition/);
  await specform(0, "init first.json --out project");
  assert.match(await specform(0, "diff first.json project"), /No changes\./);
});

inFolder("the notice of inference on load gives a command that keeps the schemas", {
  "plain.json": plain,
  "title.json": {
    overlay: "1.0.0",
    info: { title: "Title", version: "1" },
    actions: [{ target: "$.info", update: { title: "Shop" } }],
  },
}, async (specform, folder) => {
  const output = await specform(0, "docs plain.json --overlay title.json --out pages");
  const [, command] = output.match(/specform (infer .* --edition \d)/)!;
  assert.match(command, /--overlay \S*title\.json/);
  await specform(0, `${command.replaceAll("'", "")} --out kept.json`);
  const workflow = {
    workflowVersion: "1.0.0",
    sources: { shop: { inputs: [{ location: "plain.json" }], overlays: [{ location: "kept.json" }] } },
  };
  Deno.writeTextFileSync(join(folder, "workflow.yaml"), JSON.stringify(workflow));
  assert.match(await specform(0, "diff plain.json workflow.yaml --name shop"), /No changes\./);
  assert.match(await specform(1, "diff plain.json workflow.yaml --name shop --edition 2"), /labels changed/);
});
