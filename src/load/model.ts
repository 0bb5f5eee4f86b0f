/** A source to a model, without a cache. */
import { compile } from "../compile/compile.ts";
import type { Problem } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import type { Inputs } from "../spec/inputs.ts";
import { loadProject } from "../spec/load.ts";

/** A model, with the problems met in loading and compiling it. */
export interface Loaded {
  model: Model;
  problems: Problem[];
}

/** Loads and compiles a file, folder or URL. `name` beats the project's own. Throws an `InputError`. */
export async function loadModel(source: string | Inputs, options: { name?: string } = {}): Promise<Loaded> {
  return compile(await loadProject(source), { name: options.name });
}
