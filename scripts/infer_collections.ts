/**
 * Scores one document for `infer_directory.ts`: `deno run -A scripts/infer_collections.ts FILE` prints its
 * {@link Score} as JSON. It ends with a stack trace when inference or the compiler crashes.
 */
import { entities, inPhase } from "../src/compile/annotations/entities.ts";
import { compile, typeNameOf } from "../src/compile/compile.ts";
import { Context } from "../src/compile/context.ts";
import { inferOverlay } from "../src/infer/infer.ts";
import { withEdition } from "../src/load/edition.ts";
import { InputError } from "../src/model/diagnostic.ts";
import { loadProject } from "../src/spec/load.ts";

/** What became of one document. */
export interface Score {
  /** The first create step of each resource that compiles, as in `POST /things`. */
  creates: string[];
  /** Why each skipped operation was skipped. */
  reasons: Record<string, string>;
  /** The located error with which the whole document was refused. */
  refusal?: string;
}

async function scoreOf(file: string): Promise<Score> {
  const { project, resources, dataSources, skipped } = inferOverlay(withEdition(await loadProject(file), 2));
  const reasons = Object.fromEntries(skipped.map(({ operation, reason }) => [operation, reason]));
  // The compiler refuses a document without entities, which would hide the reasons.
  if (resources.length + dataSources.length === 0) return { creates: [], reasons };
  const context = new Context(project);
  const { model } = compile(project, { name: "scored" });
  const served = entities(context).filter((entity) =>
    entity.kind === "terraform-resource" && Object.hasOwn(model.resources, typeNameOf(context, model, entity))
  );
  const creates = served.map(({ steps }) => inPhase(steps, "create")[0].operation);
  return { creates: creates.map(({ method, path }) => `${method} ${path}`), reasons };
}

if (import.meta.main) {
  const score = await scoreOf(Deno.args[0]).catch((error): Score => {
    if (error instanceof InputError) return { creates: [], reasons: {}, refusal: error.message };
    throw error;
  });
  console.log(JSON.stringify(score));
}
