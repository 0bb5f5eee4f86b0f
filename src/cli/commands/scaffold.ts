/** `specform scaffold`. */
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { publicModule } from "../../custom/public_module.ts";
import { entryText, startersFor, wiring } from "../../custom/scaffold.ts";
import { CODE_NAME, findCode, withCode } from "../../load/code.ts";
import { type Loaded, loadModel } from "../../load/model.ts";
import { hasErrors, InputError } from "../../model/diagnostic.ts";
import { VERSION } from "../../version.ts";
import { defineCommand } from "../command.ts";
import { report, reportProblems } from "../output.ts";
import { modelOptions, SOURCE_FLAGS } from "../source.ts";

/** Where editors and `deno check` find the public module. A build uses its own copy. */
const TYPES = `.specform/${VERSION}`;

/** Writes a file unless something has that name, even a broken link, and tells whether it did. */
async function writeNew(path: string, text: string): Promise<boolean> {
  await Deno.mkdir(dirname(path), { recursive: true });
  try {
    await Deno.writeTextFile(path, text, { createNew: true });
    return true;
  } catch (error) {
    if (error instanceof Deno.errors.AlreadyExists) return false;
    throw error;
  }
}

async function writeTypes(folder: string): Promise<void> {
  for (const [path, text] of Object.entries(await publicModule())) await writeNew(join(folder, TYPES, path), text);
  const target = `./${TYPES}/mod.ts`;
  const config = ["deno.json", "deno.jsonc"].map((name) => join(folder, name)).find((path) => existsSync(path));
  if (config === undefined) {
    await writeNew(join(folder, "deno.json"), `${JSON.stringify({ imports: { specform: target } }, null, 2)}\n`);
    console.error(`Wrote ${join(folder, "deno.json")}`);
  } else if (!(await Deno.readTextFile(config)).includes(target)) {
    report("note", `For the types of this version, add "specform": "${target}" to the imports of ${config}.`);
  }
}

/** The project's custom code, or where it should go. */
function entryOf(loaded: Loaded, source: string): string {
  const existing = findCode(loaded);
  if (existing) return existing;
  const [home] = loaded.folders ?? [];
  if (home) return join(home, CODE_NAME);
  throw new InputError(`${source} has no folder here.`, { fix: "Say where the code goes with --code." });
}

const { name, overlay, mapping, edition, code } = SOURCE_FLAGS;

export default defineCommand({
  operands: ["SOURCE"],
  flags: { name, overlay, mapping, edition, code },
  example: "openapi.yaml",
  async run([source], flags): Promise<void> {
    const loaded = await loadModel(source, modelOptions(flags));
    if (hasErrors(loaded.problems)) {
      reportProblems(loaded.problems);
      throw new InputError(`${source} has errors.`);
    }
    const entry = flags.code ?? entryOf(loaded, source);
    const exists = existsSync(entry);
    const references = loaded.references ?? [];
    const missing = exists ? (await withCode(loaded, entry)).missing : references;
    const starters = startersFor(references).filter(({ reference }) => missing.includes(reference));
    const folder = dirname(resolve(entry));
    await writeTypes(folder);
    for (const { path, text } of starters) {
      const written = await writeNew(join(folder, path), text);
      console.error(`${written ? "Wrote" : "Kept"} ${join(folder, path)}`);
    }
    const wroteEntry = !exists && await writeNew(entry, entryText(starters));
    if (wroteEntry) {
      console.error(`Wrote ${entry}`);
    } else if (starters.length) {
      const { imports, members } = wiring(starters);
      console.error(`Add these lines to ${entry}, which is unchanged:\n`);
      console.log(`${imports}\n// In defineProvider({ ... }):\n${members}`);
    }
    console.error(starters.length ? "A TODO in each file says what is left to write." : "No name lacks its code.");
  },
});
