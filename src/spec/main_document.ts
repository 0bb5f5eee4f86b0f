/** Taking the main document out of a project to edit it, and putting it back. */
import { applyOverlay } from "./overlay/apply.ts";
import type { Document } from "./parse.ts";
import type { Project } from "./project.ts";

/** The main document of `project`. */
export function mainDocument({ root, documents, locate }: Project): Document {
  return { value: documents[root], locate: (pointer) => locate(root, pointer) };
}

/** A copy of `project` with `main` as its main document. */
export function withMainDocument(project: Project, main: Document): Project {
  const { root, documents, locate } = project;
  return {
    ...project,
    documents: { ...documents, [root]: main.value },
    locate: (url, pointer) => url === root ? main.locate(pointer) : locate(url, pointer),
  };
}

/** `project` after the actions that have waited for its entities to be named. Throws an `InputError`. */
export function withLateActions({ late = [], ...project }: Project): Project {
  const problems = [...project.problems];
  const main = late.reduce((document, overlay) => applyOverlay(document, overlay, problems), mainDocument(project));
  return late.length > 0 ? withMainDocument({ ...project, problems }, main) : project;
}
