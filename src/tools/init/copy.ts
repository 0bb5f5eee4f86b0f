/** The copies of a document and of the files that it refers to. */
import type { Inputs } from "../../spec/inputs.ts";
import type { Project } from "../../spec/project.ts";
import { mapReferences } from "../../spec/rewrite.ts";
import { percentDecode } from "../../spec/url.ts";
import type { Tree } from "./write.ts";

const FOLDER = "openapi";

/** Nothing, or only dots, which name a folder. */
const NO_NAME = /^\.*$/;

/** One segment of a URL's path as the name of a file, which cannot lead out of its folder. */
export function fileName(segment: string): string {
  const name = percentDecode(segment);
  const isUnsafe = NO_NAME.test(name) || /[/\\\0]/.test(name);
  if (!isUnsafe) return name;
  return NO_NAME.test(segment) ? "document" : encodeURIComponent(segment);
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
  const segments = (url: string): string[] => new URL(url).pathname.split("/").map(fileName);
  const folders = [...near, ...climbs(project, near)].map((url) => segments(url).slice(0, -1));
  // The copy starts at the deepest folder that holds every file and every folder that a reference climbs to.
  const shared = segments(root).findIndex((segment, index) => folders.some((folder) => folder[index] !== segment));
  const pathOf = (url: string): string => [FOLDER, ...segments(url).slice(shared)].join("/");
  const files = Object.fromEntries([...contents].map(([url, content]) => [pathOf(url), content]));
  return { location: pathOf(root), files };
}
