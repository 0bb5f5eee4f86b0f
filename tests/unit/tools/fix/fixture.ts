/** Documents, symptoms and verdicts for the tests of `--fix`. */
import { join } from "node:path";
import { inScratchFolder } from "../../../../src/host/files.ts";
import { OverlayFile } from "../../../../src/tools/fix/overlay_file.ts";
import { type Build, Source } from "../../../../src/tools/fix/source.ts";
import type { Exchange, Symptom } from "../../../../src/tools/test/symptom.ts";
import type { Verdict } from "../../../../src/tools/test/verdict.ts";

/** Gives `use` the source of `document`, or of those files if it has no `openapi`, and its build without cures. */
export function withSource<T>(document, use: (source: Source, build: Build) => T | Promise<T>): Promise<T> {
  return inScratchFolder(async (folder) => {
    const files = document.openapi ? { "openapi.json": document } : document;
    for (const [name, value] of Object.entries(files)) {
      Deno.writeTextFileSync(join(folder, name), JSON.stringify(value));
    }
    const source = await Source.open(folder, { name: "t" }, await OverlayFile.open(join(folder, "fix.yaml")));
    return await use(source, (await source.build([]))!);
  });
}

/** A call such as `GET /things/{id} 404`. */
export function call(text: string, more: Partial<Exchange> = {}): Exchange {
  const [method, path, status] = text.split(" ");
  return { method, path, status: Number(status), parameters: {}, ...more };
}

/** A symptom of `t_thing` at a dotted path. */
export function symptom(kind: Symptom["kind"], path = "", more: Partial<Symptom> = {}): Symptom {
  return { kind, typeName: "t_thing", path: path ? path.split(".") : [], exchanges: [], ...more };
}

const NAMES = ["create", "update", "remove", "other instance", "clean-up"];

const STATUSES = { p: "passed", f: "failed", n: "not proved" } as const;

/** A verdict whose stages are spelled as in `ppfn`, and whose first failure has `symptoms`. */
export function verdict(letters: string, symptoms: Symptom[] = [], more: Partial<Verdict> = {}): Verdict {
  const stages = [...letters].map((letter, index) => ({
    name: NAMES[index],
    status: STATUSES[letter],
    symptoms: index === letters.indexOf("f") ? symptoms : undefined,
  }));
  return { typeName: "t_thing", stages, config: "", leftovers: [], ...more };
}
