/** Starts a project. */
import { pathToFileURL } from "node:url";
import { compile } from "../../compile/compile.ts";
import { inScratchFolder } from "../../host/files.ts";
import { editionNotice } from "../../load/edition_notice.ts";
import { InputError, type Problem, problemText } from "../../model/diagnostic.ts";
import type { Model } from "../../model/model.ts";
import { Inputs } from "../../spec/inputs.ts";
import { loadProject } from "../../spec/load.ts";
import type { Project } from "../../spec/project.ts";
import { displayName, isRemote } from "../../spec/url.ts";
import { copyCode } from "./code.ts";
import { gatherInputs, type Request, settingsText, workflowText } from "./inputs.ts";
import { STARTERS } from "./starters.ts";
import { type Tree, writeTree } from "./write.ts";

/** A project that is ready to be written. */
export interface NewProject {
  files: Tree;
  model: Model;
  /** The warnings about SOURCE, at their places in it. */
  problems: Problem[];
  /** Sentences for the user. */
  notes: string[];
}

/** The model of `files`, compiled far from `original`. Throws an `InputError` if they do not stand on their own. */
function compileAlone(files: Tree, original: Project): Promise<Model> {
  return inScratchFolder(async (folder) => {
    await writeTree(folder, files);
    const inputs = new Inputs(folder);
    const project = await loadProject(inputs);
    const urls = Object.keys(project.documents);
    const outside = urls.find((url) => !isRemote(url) && !url.startsWith(`${pathToFileURL(folder).href}/`));
    if (outside || urls.length < Object.keys(original.documents).length) {
      throw new InputError(
        `A reference to ${outside ? displayName(outside) : "another file"} would not follow the copy.`,
        {
          place: { file: displayName(original.root) },
          fix: "Refer to files by relative paths.",
        },
      );
    }
    return compile(project).model;
  });
}

/** The files of a project for `request`, which are known to compile. Writes none of them. Throws an `InputError`. */
export async function planProject(request: Request): Promise<NewProject> {
  const gathered = await gatherInputs(request);
  const { model: { name }, problems, references } = compile(gathered.project, { name: request.name });
  const firstError = problems.find(({ severity }) => severity === "error");
  if (firstError) {
    const { message, ...details } = firstError;
    throw new InputError(message, details);
  }
  const files: Tree = {
    ...gathered.files,
    ".speakeasy/workflow.yaml": workflowText(name, gathered),
    "gen.yaml": settingsText(name, gathered),
  };
  const model = await compileAlone(files, gathered.project);
  for (const [path, text] of Object.entries(STARTERS)) files[path] = text(model);
  const notes = [...gathered.notes];
  const outdated = editionNotice(gathered.project, model);
  if (outdated) notes.push(problemText(outdated));
  const code = gathered.code && await copyCode(gathered.code, request.out);
  if (code) {
    Object.assign(files, code);
  } else if (gathered.code) {
    notes.push(`The custom code in ${gathered.code} was not copied. The project lacks what it adds until you copy it.`);
  } else if (references.length > 0) {
    notes.push("The document names custom code. Copy yours into the project, or start it with specform scaffold.");
  }
  return { files, model, problems, notes };
}
