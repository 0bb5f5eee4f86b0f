/** The source of the module that custom code imports as "specform". */
import { posix } from "node:path";
import { MODULE_FILE, readPackagedFile } from "../host/layout.ts";
import { BUILD_ID } from "../version.ts";

/** `mod.ts` and every file that it reaches, by relative path: from the checkout, or as this executable carries them. */
export async function publicModule(): Promise<Record<string, string>> {
  if (BUILD_ID !== undefined) return JSON.parse(new TextDecoder().decode(await readPackagedFile(MODULE_FILE)));
  const files: Record<string, string> = {};
  const paths = new Set(["mod.ts"]);
  for (const path of paths) {
    files[path] = await Deno.readTextFile(new URL(`../../${path}`, import.meta.url));
    for (const [, target] of files[path].matchAll(/ from "(\.[^"]+)";/g)) {
      paths.add(posix.join(posix.dirname(path), target));
    }
  }
  return files;
}
