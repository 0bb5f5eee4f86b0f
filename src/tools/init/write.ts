/** Writes a set of new files, wholly or not at all. */
import { lstatSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../../model/diagnostic.ts";

/** Contents by relative path, with `/` between folders. */
export type Tree = Record<string, string | Uint8Array>;

/** Whether something has the name `path`, even a broken link. */
function isTaken(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch {
    // A file stands where a folder should. Writing says so.
    return false;
  }
}

/** Writes `tree` into `folder`. Throws an `InputError` if one of its files exists. A failure removes all that was made. */
export async function writeTree(folder: string, tree: Tree): Promise<void> {
  const taken = Object.keys(tree).filter((path) => isTaken(join(folder, path)));
  if (taken.length) {
    throw new InputError(`The folder already has ${taken.join(", ")}, so nothing was written.`, {
      place: { file: folder },
      fix: "Give --out another folder, or move those files away.",
    });
  }
  const made: string[] = [];
  const makeFolder = async (path: string): Promise<void> => {
    if (isTaken(path) || path === dirname(path)) return;
    await makeFolder(dirname(path));
    await Deno.mkdir(path);
    made.push(path);
  };
  try {
    for (const [name, content] of Object.entries(tree)) {
      const path = resolve(folder, name);
      await makeFolder(dirname(path));
      // Made empty first, so that a failed write is undone too and someone else's file never is.
      await Deno.writeFile(path, new Uint8Array(), { createNew: true });
      made.push(path);
      await Deno.writeFile(path, typeof content === "string" ? new TextEncoder().encode(content) : content);
    }
  } catch (error) {
    for (const path of made.reverse()) await Deno.remove(path).catch(() => {});
    throw error;
  }
}
