/** A source to a model, without a cache. */
import { basename, dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { loadJqFor } from "../base/jq.ts";
import { shellQuote } from "../base/shell.ts";
import { type Edition, editionOf } from "../compile/compatibility.ts";
import { compile } from "../compile/compile.ts";
import { applyGeneratorConfig } from "../infer/generator_config/apply.ts";
import { inferOverlay, isAnnotated } from "../infer/infer.ts";
import type { Reference } from "../model/callbacks.ts";
import type { Problem } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import { someNames } from "../provider/state/name_list.ts";
import { Inputs } from "../spec/inputs.ts";
import { type LoadOptions, loadProject } from "../spec/load.ts";
import { withLateActions } from "../spec/main_document.ts";
import type { Project } from "../spec/project.ts";
import { readDocument } from "../spec/source.ts";
import { displayName, sourceUrl } from "../spec/url.ts";
import { withEdition } from "./edition.ts";
import { editionNotice } from "./edition_notice.ts";
import { markNamesakes } from "./namesakes.ts";

/** A model, with the problems met in loading and compiling it. */
export interface Loaded {
  model: Model;
  problems: Problem[];
  /** What was compiled, after overlays and inference. JSON leaves it out, so a model from the cache has none. */
  project?: Project;
  /** The custom code that it names. */
  references?: Reference[];
  /** Where its custom code may be, the likeliest first. A project that is wholly remote has none. */
  folders?: string[];
  /** That its entities were inferred, or that its edition has faults. Users always see these, and they fail nothing. */
  notes?: Problem[];
}

/** Where the custom code of the project from the URL `source` may be, the likeliest first. */
export function foldersOf(source: string, { root, settings }: Project): string[] {
  const folders: string[] = [];
  for (const url of [source, settings?.url, root]) {
    if (!url?.startsWith("file:")) continue;
    const path = resolve(fileURLToPath(url));
    const isFolder = url === source && Deno.statSync(path).isDirectory;
    const folder = isFolder ? path : dirname(path);
    // A project's code lies beside its `.speakeasy` folder rather than in it.
    if (basename(folder) === ".speakeasy") folders.push(dirname(folder));
    folders.push(folder);
  }
  return [...new Set(folders)];
}

/** How a source becomes a model. */
export interface ModelOptions extends LoadOptions {
  /** The provider's name. It beats the mapping's and the project's own. */
  name?: string;
  /** The path or URL of a `generator_config.yml`. */
  mapping?: string;
  /** It beats the edition that the document names. */
  edition?: Edition;
  /** Compiles the final project, in place of `compile`. */
  compiler?: typeof compile;
}

/** Says that the entities of `project` were inferred, and gives the command that writes down those very entities. */
function inferenceNotice(project: Project, source: string, overlays: readonly string[]): Problem {
  const operand = (url: string): string => shellQuote(displayName(url));
  const overlayFlags = overlays.flatMap((overlay) => ["--overlay", operand(sourceUrl(overlay).href)]);
  // Without the flag, `infer` would write the newest edition, whose schemas differ.
  const command = ["specform infer", operand(source), ...overlayFlags, "--edition", editionOf(project)].join(" ");
  return {
    severity: "notice",
    message: "The document has no annotations, so its resources and data sources were inferred.",
    fix: `To review them and keep them as they are, save the overlay of: ${command}`,
    place: { file: displayName(project.root) },
  };
}

/** Says which inferred steps the first edition must keep although they cannot write one object. */
function hamperedNotice(project: Project, hampered: string[]): Problem | undefined {
  if (hampered.length === 0) return undefined;
  return {
    severity: "notice",
    message: `In edition 1, ${someNames(hampered)}. Such an operation takes a list, so a create may fail or an edit ` +
      "replace the object.",
    fix: "Edition 2 writes the object itself. To see what it changes, run specform diff with --edition 2.",
    place: { file: displayName(project.root) },
  };
}

/** `project` with its entities named: by a mapping, by its own annotations, or else by inference. */
async function withEntities(
  project: Project,
  inputs: Inputs,
  { mapping, overlays = [] }: ModelOptions,
): Promise<{ project: Project; name?: string; notices?: (Problem | undefined)[] }> {
  if (mapping !== undefined) {
    return applyGeneratorConfig(project, await readDocument(mapping, project.problems, inputs));
  }
  if (isAnnotated(project)) return { project };
  const inferred = inferOverlay(project);
  const notices = [inferenceNotice(project, inputs.source, overlays), hamperedNotice(project, inferred.hampered)];
  return { project: inferred.project, notices };
}

/** `project`, for which `JSON.stringify` writes nothing. A document is large, and a provider needs only its model. */
function unstored(project: Project): Project & { toJSON(): undefined } {
  return { ...project, toJSON: () => undefined };
}

/** Loads and compiles a file, folder or URL. One without any annotation is inferred. Throws an `InputError`. */
export async function loadModel(source: string | Inputs, options: ModelOptions = {}): Promise<Loaded> {
  const inputs = typeof source === "string" ? new Inputs(source) : source;
  const written = withEdition(await loadProject(inputs, options), options.edition);
  await loadJqFor(written.documents);
  const { project: named, name, notices = [] } = await withEntities(written, inputs, options);
  const project = withLateActions({ ...named, late: written.late });
  if (written.late) await loadJqFor(project.documents);
  const { compiler = compile } = options;
  const compiled = compiler(project, { name: options.name ?? name });
  const isInferred = options.mapping === undefined && !isAnnotated(written);
  if (isInferred) markNamesakes(written, compiled.model);
  const notes = [...notices, editionNotice(project, compiled.model)].filter((note) => note !== undefined);
  const folders = foldersOf(inputs.source, project);
  return { ...compiled, project: unstored(project), ...notes.length > 0 && { notes }, folders };
}

/** `loaded` without its notices, which are advice for those who ask for it. */
export function withoutNotices(loaded: Loaded): Loaded {
  return { ...loaded, problems: loaded.problems.filter(({ severity }) => severity !== "notice") };
}
