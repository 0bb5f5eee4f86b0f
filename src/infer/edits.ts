/** Additions to the main document, as an overlay and as a changed project. */
import { isJsonObject, type Json, type JsonObject } from "../base/json.ts";
import { pointerKeys, pointerOf, valueAt } from "../base/pointer.ts";
import type { Graph, Origin } from "../compile/graph.ts";
import { mainDocument, withMainDocument } from "../spec/main_document.ts";
import { applyOverlay } from "../spec/overlay/apply.ts";
import type { Action } from "../spec/overlay/read.ts";
import type { Project } from "../spec/project.ts";

/** The index of the main document among the files of a graph. */
export const MAIN_FILE = 0;

/** One action of an overlay, whose target is the one object under `keys`. */
export interface Edit {
  keys: string[];
  description: string;
  /** What is merged into it. Without this, it is removed. */
  update?: JsonObject;
}

/** Gathers what is added to each object into one edit. */
export class EditList {
  readonly #byPointer = new Map<string, { keys: string[]; sentences: Set<string>; update: JsonObject }>();

  /** The edits, in the order that their objects were first added to. */
  get edits(): Edit[] {
    return [...this.#byPointer.values()].map(({ keys, sentences, update }) => ({
      keys,
      description: [...sentences].join(" "),
      update,
    }));
  }

  /** What has been added as `member` of the object under `keys`. */
  added(keys: string[], member: string): Json | undefined {
    return this.#byPointer.get(pointerOf(keys))?.update[member];
  }

  /** Adds `member` to the object under `keys`, with a sentence that says why. Lists grow; else the first value stays. */
  add(keys: string[], member: string, value: Json, sentence: string): void {
    const earlier = this.added(keys, member);
    if (earlier !== undefined && !Array.isArray(earlier)) return;
    const edit = this.#byPointer.get(pointerOf(keys)) ?? { keys, sentences: new Set(), update: {} };
    edit.update[member] = earlier && Array.isArray(value) ? [...new Set([...earlier, ...value])] : value;
    edit.sentences.add(sentence);
    this.#byPointer.set(pointerOf(keys), edit);
  }
}

/** The keys that lead to a place, if an overlay can add to it: it must be an object of the main document. */
export function editableKeys(project: Project, [file, pointer]: Origin): string[] | undefined {
  if (file !== MAIN_FILE) return undefined;
  const keys = pointerKeys(pointer);
  return isJsonObject(valueAt(project.documents[project.root], keys)) ? keys : undefined;
}

/** A reference, to stand in the main document, to what is at `origin`. */
export function referenceTo({ files }: Graph, [file, pointer]: Origin): JsonObject {
  const url = file === MAIN_FILE ? "" : files[file];
  const fragment = pointer.split("/").map(encodeURIComponent).join("/");
  return { $ref: `${url}#${fragment}` };
}

/** `key` as a JSONPath string in single quotes, which YAML then needs no escapes for. */
function singleQuoted(key: string): string {
  const escaped = JSON.stringify(key).slice(1, -1);
  return `'${escaped.replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

/** The JSONPath of the value under `keys`: `$.paths['/things'].get.parameters[0]`. */
function targetOf(root: Json, keys: string[]): string {
  const segments = keys.map((key, index) => {
    const holder = valueAt(root, keys.slice(0, index));
    if (Array.isArray(holder)) return `[${key}]`;
    if (/^[a-z_]\w*$/i.test(key)) return `.${key}`;
    return `[${singleQuoted(key)}]`;
  });
  return `$${segments.join("")}`;
}

/** `edits` as an Overlay document. */
export function overlayOf(project: Project, edits: Edit[]): JsonObject {
  const root = project.documents[project.root];
  return {
    overlay: "1.1.0",
    info: { title: "Terraform resources and data sources", version: "1.0.0" },
    actions: edits.map(({ keys, description, update }) => ({
      target: targetOf(root, keys),
      description,
      ...update ? { update } : { remove: true },
    })),
  };
}

/** `project` as that overlay leaves it. What an edit adds is located at its target. */
export function withEdits(project: Project, edits: Edit[]): Project {
  const main = mainDocument(project);
  const actions = edits.map(({ keys, update }): Action => {
    const written = { value: update ?? {}, locate: () => main.locate(pointerOf(keys)) };
    return { target: { selectsNames: false, select: () => [keys] }, remove: !update, update: written, written };
  });
  return withMainDocument(project, applyOverlay(main, { version: "1.1", actions }, []));
}
