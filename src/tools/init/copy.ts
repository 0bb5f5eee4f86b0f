/** The copies of a document and of the files that it refers to. */
import type { Inputs } from "../../spec/inputs.ts";
import type { Project } from "../../spec/project.ts";
import { mapReferences } from "../../spec/rewrite.ts";
import { percentDecode } from "../../spec/url.ts";
import type { Tree } from "./write.ts";

const FOLDER = "openapi";

/** One step of a URL's path as the name of a file, which cannot lead out of its folder. */
export function fileName(step: string): string {
  const name = percentDecode(step);
  return /[/\\\0]|^\.*$/.test(name) ? encodeURIComponent(step).replace(/^\.*$/, "document") : name;
}

/** The folders that relative references climb to. They may lie above every file, as in `../api/book.yaml`. */
function climbs({ documents }: Project, urls: string[]): string[] {
  const folders = new Set<string>();
  for (const url of urls) {
    mapReferences(documents[url] ?? null, (reference) => {
      const up = /^(?:\.\.?\/)+/.exec(reference)?.[0];
      if (up) folders.add(new URL(up, url).href);
      return reference;
    });
  }
  return [...folders];
}

/**
 * The bytes of each of `urls` that is from the same place as the main document, laid out so that relative references
 * hold, and the path of the main one.
 */
export async function copyDocuments(
  project: Project,
  urls: string[],
  inputs: Inputs,
): Promise<{ location: string; files: Tree }> {
  const { root } = project;
  const contents = new Map<string, Uint8Array>();
  for (const url of urls.filter((url) => new URL(url).origin === new URL(root).origin)) {
    const content = await inputs.peek(url);
    if (content instanceof Uint8Array) contents.set(url, content);
  }
  const near = [...contents.keys()];
  const steps = (url: string): string[] => new URL(url).pathname.split("/").map(fileName);
  const folders = [...near, ...climbs(project, near)].map((url) => steps(url).slice(0, -1));
  const shared = steps(root).findIndex((step, index) => folders.some((folder) => folder[index] !== step));
  const pathOf = (url: string): string => [FOLDER, ...steps(url).slice(shared)].join("/");
  const files = Object.fromEntries([...contents].map(([url, content]) => [pathOf(url), content]));
  return { location: pathOf(root), files };
}
