/** Changes the files of a folder together, or not at all. */
import { existsSync, lstatSync } from "node:fs";
import { mkdir, rmdir } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../../model/diagnostic.ts";

/**
 * Has `write` make some of `paths`, which are relative, in a folder within `out`. Then moves them into `out`, in order,
 * and removes the other `paths` from it. A failure leaves `out` as it was.
 */
export async function staged(out: string, paths: string[], write: (stage: string) => Promise<void>): Promise<void> {
  const undo: (() => Promise<void>)[] = [];
  const makeFolder = async (path: string): Promise<void> => {
    if (existsSync(path)) return;
    await makeFolder(dirname(path));
    await mkdir(path);
    undo.push(() => rmdir(path));
  };
  const move = async (from: string, to: string): Promise<void> => {
    if (!lstatSync(from, { throwIfNoEntry: false })) return;
    await Deno.rename(from, to);
    undo.push(() => Deno.rename(to, from));
  };
  try {
    for (const path of paths.map((path) => resolve(out, path))) {
      await makeFolder(dirname(path));
      if (lstatSync(path, { throwIfNoEntry: false })?.isDirectory()) {
        throw new InputError("A folder stands where a file of the release belongs.", { place: { file: path } });
      }
    }
    const work = await Deno.makeTempDir({ dir: out, prefix: ".release-" });
    const discard = (): Promise<void> => Deno.remove(work, { recursive: true });
    undo.push(discard);
    const stage = join(work, "new");
    for (const path of paths) await mkdir(dirname(join(stage, path)), { recursive: true });
    await write(stage);
    for (const [index, path] of paths.entries()) {
      await move(join(out, path), join(work, `old-${index}`));
      await move(join(stage, path), join(out, path));
    }
    undo.length = 0;
    await discard();
  } catch (error) {
    for (const step of undo.reverse()) await step().catch(() => {});
    throw error;
  }
}
