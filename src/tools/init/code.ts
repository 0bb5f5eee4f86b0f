/** The copy of a project's custom code. */
import { existsSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { runDeno } from "../../host/deno.ts";
import { CODE_NAME } from "../../load/code.ts";
import { InputError } from "../../model/diagnostic.ts";
import type { Tree } from "./write.ts";

/** The paths of `file` and of the local files that it imports, at any depth; `undefined` if Deno cannot tell. */
async function localModules(file: string): Promise<string[] | undefined> {
  const flags = ["--json", "--no-config", "--no-lock", "--no-remote", "--no-npm"];
  try {
    const { modules }: { modules: { specifier: string; error?: string }[] } = JSON.parse(
      await runDeno(["info", ...flags, file]),
    );
    const local = modules.filter(({ specifier }) => specifier.startsWith("file:"));
    if (local.some(({ error }) => error)) return undefined;
    return local.map(({ specifier }) => fileURLToPath(specifier));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/**
 * The custom code in `file` with the files that it imports. It is `undefined` when they cannot all be copied: one lies
 * outside the code's folder, or would replace a file in the folder `out`.
 */
export async function copyCode(file: string, out: string | undefined): Promise<Tree | undefined> {
  const main = resolve(file);
  const modules = await localModules(main);
  if (!modules) return undefined;
  const files: Tree = {};
  for (const module of modules) {
    const path = relative(dirname(main), module);
    const segments = path.split(sep);
    if (segments[0] === ".." || isAbsolute(path)) return undefined;
    if (out !== undefined && existsSync(join(out, path))) return undefined;
    files[segments.join("/")] = await Deno.readFile(module);
  }
  return CODE_NAME in files ? files : undefined;
}
