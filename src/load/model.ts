/** A source to a model, without a cache. */
import { compile } from "../compile/compile.ts";
import type { Problem } from "../model/diagnostic.ts";
import { loadJqFor } from "../model/jq.ts";
import type { Model } from "../model/model.ts";
import type { Inputs } from "../spec/inputs.ts";
import { type LoadOptions, loadProject } from "../spec/load.ts";

/** A model, with the problems met in loading and compiling it. */
export interface Loaded {
  model: Model;
  problems: Problem[];
}

/** Loads and compiles a file, folder or URL. `name` beats the project's own. Throws an `InputError`. */
export async function loadModel(
  source: string | Inputs,
  options: LoadOptions & { name?: string } = {},
): Promise<Loaded> {
  const project = await loadProject(source, options);
  await loadJqFor(project.documents);
  return compile(project, { name: options.name });
}

/** `loaded` without its notices, which are advice for those who ask for it. */
export function withoutNotices({ model, problems }: Loaded): Loaded {
  return { model, problems: problems.filter(({ severity }) => severity !== "notice") };
}
