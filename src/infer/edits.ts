/** Additions to the main document, as an overlay and as a changed project. */
import { isJsonObject, type Json, type JsonObject } from "../base/json.ts";
import { pointerKeys, pointerOf, valueAt } from "../base/pointer.ts";
import type { Origin } from "../compile/graph.ts";
import { applyOverlay } from "../spec/overlay/apply.ts";
import type { Project } from "../spec/project.ts";

/** One action of an overlay, whose target is one node. */
export interface Edit {
  keys: string[];
  description: string;
  update: JsonObject;
}

/** The keys of `at`, if it is a mapping of the main document, which is all that an overlay can reach. */
export function reachable(project: Project, [file, pointer]: Origin): string[] | undefined {
  const keys = pointerKeys(pointer);
  return file === 0 && isJsonObject(valueAt(project.documents[project.root], keys)) ? keys : undefined;
}

function targetOf(root: Json, keys: string[]): string {
  const steps = keys.map((key, index) => {
    if (Array.isArray(valueAt(root, keys.slice(0, index)))) return `[${key}]`;
    if (/^[a-z_]\w*$/i.test(key)) return `.${key}`;
    return `['${JSON.stringify(key).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}']`;
  });
  return `$${steps.join("")}`;
}

/** `edits` as an Overlay document. */
export function overlayOf(project: Project, edits: Edit[]): JsonObject {
  const root = project.documents[project.root];
  return {
    overlay: "1.1.0",
    info: { title: "Terraform resources and data sources", version: "1.0.0" },
    actions: edits.map(({ keys, description, update }) => ({ target: targetOf(root, keys), description, update })),
  };
}

/** `project` as that overlay leaves it. What an edit adds is located at its target. */
export function withEdits(project: Project, edits: Edit[]): Project {
  const { root, documents, locate } = project;
  const actions = edits.map(({ keys, update }) => {
    const written = { value: update, locate: () => locate(root, pointerOf(keys)) };
    return { target: { names: false, select: () => [keys] }, remove: false, update: written, written };
  });
  const before = { value: documents[root], locate: (pointer: string) => locate(root, pointer) };
  const after = applyOverlay(before, { version: "1.1", actions }, []);
  return {
    ...project,
    documents: { ...documents, [root]: after.value },
    locate: (url, pointer) => url === root ? after.locate(pointer) : locate(url, pointer),
  };
}
