/** Loading a source: find its files, parse them, apply overlays, and follow references. */
import { isJsonObject } from "../base/json.ts";
import { InputError, type Problem } from "../model/diagnostic.ts";
import { Inputs } from "./inputs.ts";
import { asOpenApi, checkOpenApi, type Main } from "./openapi.ts";
import { applyOverlay } from "./overlay/apply.ts";
import { withoutLateActions } from "./overlay/late.ts";
import { type Overlay, readOverlay } from "./overlay/read.ts";
import { type Document, parseDocument } from "./parse.ts";
import type { Project } from "./project.ts";
import { followReferences } from "./references.ts";
import { findDocument, findSettings, type Found, readDocument } from "./source.ts";
import { upgradeReferred } from "./swagger.ts";
import { displayName } from "./url.ts";
import { runWorkflow } from "./workflow/run.ts";

/** What changes a source as it is loaded. */
export interface LoadOptions {
  /** Paths or URLs of overlays, applied in order after the project's own. */
  overlays?: readonly string[];
}

/**
 * Loads a document or workflow, from a file or an http(s) URL, or a folder that holds one. A relative path starts at the
 * working directory. Pass `Inputs` to learn afterwards what was read. Throws an `InputError`.
 */
export async function loadProject(source: string | Inputs, options: LoadOptions = {}): Promise<Project> {
  const inputs = typeof source === "string" ? new Inputs(source) : source;
  const problems: Problem[] = [];
  const parse = ({ url, bytes }: Found): Document => parseDocument(displayName(url), bytes, problems);

  const found = await findDocument(inputs);
  const { main, folders, late } = await build(found.url, parse(found), inputs, problems);
  let { document } = main;
  for (const name of options.overlays ?? []) {
    const overlay = await readOverlay(await readDocument(name, problems, inputs));
    document = applyOverlay(document, withoutLateActions(overlay, late), problems);
  }
  const root = main.url;
  const documents = new Map([[root, checkOpenApi(document)]]);
  await followReferences(root, documents, inputs, problems);
  if (main.upgraded) {
    for (const [url, referred] of documents) {
      if (url !== root) documents.set(url, upgradeReferred(referred, url, root));
    }
  }

  const project: Project = {
    root,
    documents: Object.fromEntries([...documents].map(([url, { value }]) => [url, value])),
    problems,
    locate: (url, pointer) => documents.get(url)?.locate(pointer) ?? { file: displayName(url), pointer },
  };
  if (late.length > 0) project.late = late;
  const file = await findSettings(inputs, folders);
  if (file) {
    const settings = parse(file);
    const value = settings.value ?? {};
    if (!isJsonObject(value)) throw new InputError("The settings must be a mapping.", { place: settings.locate("") });
    project.settings = { url: file.url, value };
    documents.set(file.url, settings);
  }
  return project;
}

function isWorkflow(url: string, { value }: Document): boolean {
  const has = (key: string): boolean => isJsonObject(value) && Object.hasOwn(value, key);
  if (has("openapi") || has("swagger")) return false;
  if (has("workflowVersion") || has("sources")) return true;
  // A broken workflow is known by its name, so that the error is about a workflow.
  return /\/workflow\.ya?ml$/.test(url);
}

/** The document that `file` is or builds, and the URLs beside which its `gen.yaml` may be. */
async function build(
  url: string,
  file: Document,
  inputs: Inputs,
  problems: Problem[],
): Promise<{ main: Main; folders: string[]; late: Overlay[] }> {
  if (isWorkflow(url, file)) return await runWorkflow(url, file, inputs, problems);
  return { main: await asOpenApi(url, file, inputs, problems), folders: [url], late: [] };
}
