/** Tests of Specform's command line, in a folder of their own. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { inScratchFolder } from "../../src/host/files.ts";
import { writeTree } from "../../src/tools/init/write.ts";
import type { Node } from "./document.ts";
import { ROOT, run } from "./process.ts";

/** Runs `specform` with the words of `line`, asserts its exit status, and returns all that it printed. */
export type Specform = (status: number, line: string) => Promise<string>;

/** Declares a test that runs in a new folder with `files`. Objects are written as JSON. */
export function inFolder(
  name: string,
  files: Record<string, Node | string>,
  body: (specform: Specform, folder: string) => Promise<void>,
): void {
  const texts = Object.entries(files).map((
    [path, file],
  ) => [path, typeof file === "string" ? file : JSON.stringify(file)]);
  Deno.test(name, () =>
    inScratchFolder(async (cwd) => {
      await writeTree(cwd, Object.fromEntries(texts));
      await body(async (status, line) => {
        const exit = await run(Deno.execPath(), ["run", "-A", join(ROOT, "main.ts"), ...line.split(" ")], { cwd });
        assert.equal(exit.code, status, `${line}\n${exit.stdout}${exit.stderr}`);
        return exit.stdout + exit.stderr;
      }, cwd);
    }));
}

/** `document` as its vendor would publish it, without any extension. */
export function withoutAnnotations(document: Node): Node {
  return JSON.parse(JSON.stringify(document, (key, value) => key.startsWith("x-") ? undefined : value));
}
