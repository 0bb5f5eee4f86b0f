/** The files that a new project compiles from: the document, the overlays, the workflow and the settings. */
import { loadJqFor } from "../../base/jq.ts";
import { isJsonObject, type JsonObject } from "../../base/json.ts";
import type { Edition } from "../../compile/compatibility.ts";
import { findCode } from "../../load/code.ts";
import { editionOverlay, withEdition } from "../../load/edition.ts";
import { foldersOf } from "../../load/model.ts";
import { hasEntities, inferNewOverlay } from "../../load/new_overlay.ts";
import { InputError } from "../../model/diagnostic.ts";
import { Inputs } from "../../spec/inputs.ts";
import { loadProject } from "../../spec/load.ts";
import type { Project } from "../../spec/project.ts";
import { findDocument } from "../../spec/source.ts";
import { displayName, isRemote, publicUrl, sourceUrl } from "../../spec/url.ts";
import { yamlText } from "../../spec/write.ts";
import { copyDocuments, fileName } from "./copy.ts";
import type { Tree } from "./write.ts";

/** What a project starts from. */
export interface Request {
  source: string;
  /** The provider's name. Default: as in a build. */
  name?: string;
  overlays?: readonly string[];
  /** The folder that the project is for. */
  out?: string;
  /** The edition to write into an overlay. Default: that of the document, or the newest if it names no entity. */
  edition?: Edition;
}

/** The inputs of a new project. */
export interface Gathered {
  files: Tree;
  /** The document and the overlays, as the workflow names them. */
  location: string;
  overlays: string[];
  /** SOURCE with every overlay applied. */
  project: Project;
  /** The file of the custom code that SOURCE has. */
  code?: string;
  /** Sentences for the user. */
  notes: string[];
}

/** A path for the overlay `name` that is none of `taken`, even where file names ignore case. */
function freeOverlayPath(name: string, taken: string[]): string {
  const isTaken = (path: string): boolean => taken.some((other) => other.toLowerCase() === path.toLowerCase());
  let path = `overlays/${name}`;
  for (let count = 2; isTaken(path); count++) path = `overlays/${count}-${name}`;
  return path;
}

/** Reads SOURCE and its overlays, and infers one more if they name no entity. Throws an `InputError`. */
export async function gatherInputs({ source, overlays: given = [], edition }: Request): Promise<Gathered> {
  const inputs = new Inputs(source);
  let project = withEdition(await loadProject(inputs, { overlays: given }), edition);
  const { url } = await findDocument(inputs);
  if (url !== project.root) {
    throw new InputError("This is a workflow, and so a project already.", {
      place: { file: displayName(url) },
      fix: "Build it as it is, or give init the document itself.",
    });
  }
  await loadJqFor(project.documents);

  const notes: string[] = [];
  const overlayUrls = given.map((name) => sourceUrl(name).href);
  const isPlainUrl = isRemote(url) && sourceUrl(source).href === url;
  if (isRemote(url) && !isPlainUrl) notes.push("The URL has credentials or a query, so the document was copied.");
  const referred = [...inputs.asked].filter((one) => one !== project.settings?.url && !overlayUrls.includes(one));
  const { location, files } = isPlainUrl
    ? { location: url, files: {} as Tree }
    : await copyDocuments(project, referred, inputs);

  const overlays: string[] = [];
  const add = (name: string, content: Tree[string]): void => {
    const path = freeOverlayPath(name, overlays);
    overlays.push(path);
    files[path] = content;
  };
  for (const overlay of overlayUrls) {
    const content = await inputs.peek(overlay);
    const lastSegment = publicUrl(overlay).split("/").at(-1) ?? "";
    if (content instanceof Uint8Array) add(fileName(lastSegment), content);
  }
  if (!hasEntities(project)) {
    const inferred = inferNewOverlay(project, edition);
    project = inferred.project;
    add("inferred.yaml", yamlText(inferred.overlay));
    notes.push(`The document names no entities, so they were inferred. Review ${overlays.at(-1)}.`);
  } else if (edition !== undefined) {
    add("edition.yaml", yamlText(editionOverlay(edition)));
  }
  const code = findCode({ folders: foldersOf(inputs.source, project) });
  return { files, location, overlays, project, code, notes };
}

/** The text of `.speakeasy/workflow.yaml`. */
export function workflowText(name: string, { location, overlays }: Gathered): string {
  const source: JsonObject = { inputs: [{ location }] };
  if (overlays.length) source.overlays = overlays.map((location) => ({ location }));
  return yamlText({
    workflowVersion: "1.0.0",
    sources: { [name]: source },
    targets: { provider: { target: "terraform", source: name } },
  });
}

/** The text of `gen.yaml`: the settings that SOURCE had, with the name and a first version. */
export function settingsText(name: string, { project }: Gathered): string {
  // A `gen.yaml` otherwise asks for the schemas of a generated provider, which SOURCE did not have.
  const settings: JsonObject = project.settings?.value ?? { specform: { generated: false } };
  const terraform = isJsonObject(settings.terraform) ? settings.terraform : {};
  return yamlText({
    configVersion: "2.0.0",
    ...settings,
    terraform: { ...terraform, packageName: name, version: terraform.version || "0.1.0" },
  });
}
