/** A source to a model, without a cache. */
import { basename, dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { compile } from "../compile/compile.ts";
import type { Reference } from "../model/callbacks.ts";
import type { Problem } from "../model/diagnostic.ts";
import { loadJqFor } from "../model/jq.ts";
import type { Model } from "../model/model.ts";
import { Inputs } from "../spec/inputs.ts";
import { type LoadOptions, loadProject } from "../spec/load.ts";
import type { Project } from "../spec/project.ts";

/** A model, with the problems met in loading and compiling it. */
export interface Loaded {
  model: Model;
  problems: Problem[];
  /** The custom code that it names. */
  references?: Reference[];
  /** Where its custom code may be, the likeliest first. A project that is wholly remote has none. */
  folders?: string[];
}

function foldersOf(source: string, { root, settings }: Project): string[] {
  const folders = [source, settings?.url, root].flatMap((url) => {
    if (!url?.startsWith("file:")) return [];
    const path = resolve(fileURLToPath(url));
    const folder = url === source && Deno.statSync(path).isDirectory ? path : dirname(path);
    return basename(folder) === ".speakeasy" ? [dirname(folder), folder] : [folder];
  });
  return [...new Set(folders)];
}

/** Loads and compiles a file, folder or URL. `name` beats the project's own. Throws an `InputError`. */
export async function loadModel(
  source: string | Inputs,
  options: LoadOptions & { name?: string } = {},
): Promise<Loaded> {
  const inputs = typeof source === "string" ? new Inputs(source) : source;
  const project = await loadProject(inputs, options);
  await loadJqFor(project.documents);
  return { ...compile(project, { name: options.name }), folders: foldersOf(inputs.source, project) };
}

/** `loaded` without its notices, which are advice for those who ask for it. */
export function withoutNotices(loaded: Loaded): Loaded {
  return { ...loaded, problems: loaded.problems.filter(({ severity }) => severity !== "notice") };
}
