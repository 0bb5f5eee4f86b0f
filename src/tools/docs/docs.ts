/** Writes a provider's registry pages and examples, through the project's templates. */
import { existsSync, readdirSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { InputError, type Problem } from "../../model/diagnostic.ts";
import { Output } from "./output.ts";
import type { Page } from "./pages.ts";
import { type Fields, render } from "./template.ts";

/** The Registry cuts a page off after this many bytes. */
const PAGE_LIMIT = 500_000;

const SHARED = /^(resources|data-sources|ephemeral-resources|actions|list-resources|functions)\.md\.tmpl$/;

/** Where the pages go, and what shapes them. */
export interface DocsOptions {
  out: string;
  templates?: string;
  /** Replaces pages that were written or edited by hand. Never examples. */
  force?: boolean;
}

function filesIn(folder: string): string[] {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) {
    throw new InputError("There is no such folder of templates.", { place: { file: folder } });
  }
  return readdirSync(folder, { recursive: true, encoding: "utf8" }).map((path) => path.replaceAll("\\", "/"))
    .filter((path) => !/(^|\/)\./.test(path) && statSync(join(folder, path)).isFile()).sort();
}

function exampleFields({ folder, main }: Page, output: Output): Fields {
  const files = {
    Example: main,
    Import: "import.sh",
    ImportIDConfig: "import-by-string-id.tf",
    ImportIdentityConfig: "import-by-identity.tf",
  };
  return Object.fromEntries(
    Object.entries(files).flatMap(([field, name]): [string, string | boolean][] => [
      [`Has${field}`, output.read(`${folder}/${name}`) !== undefined],
      [`${field}File`, `${folder}/${name}`],
    ]),
  );
}

/** Plans all files for `pages`, of which the first is the index. Nothing is written until the output is committed. */
export function planDocs(
  pages: Page[],
  { out, templates, force }: DocsOptions,
): { output: Output; problems: Problem[] } {
  const output = new Output(out);
  const problems: Problem[] = [];
  const warn = (file: string, message: string, fix: string): void =>
    void problems.push({ severity: "warning", message, fix, place: { file } });
  const given = templates === undefined ? [] : filesIn(templates);
  const located = (name: string): string => join(templates ?? "", name);

  const include = (path: string): string => {
    const inside = posix.normalize(path.replaceAll("\\", "/"));
    if (/^(\/|\.\.(\/|$))/.test(inside)) throw new Error(`${path} is outside ${out}.`);
    const text = output.read(inside);
    if (text === undefined) throw new Error(`There is no file ${join(out, inside)}.`);
    return text;
  };
  const content = (name: string | undefined, page: Page): string | Uint8Array => {
    if (name && !name.endsWith(".tmpl")) return Deno.readFileSync(located(name));
    const template = name
      ? { file: located(name), text: Deno.readTextFileSync(located(name)) }
      : { file: page.path, text: page.template };
    return render(template, { ...page.fields, ...exampleFields(page, output) }, include);
  };
  const add = (path: string, text: string | Uint8Array): void => {
    const file = join(out, "docs", path);
    if (!output.add(`docs/${path}`, text, force)) {
      warn(file, "This page was written or edited by hand, and is kept.", "Move it to the templates, or give --force.");
    }
    const size = output.files.get(`docs/${path}`)?.length ?? 0;
    if (size > PAGE_LIMIT && path.endsWith(".md")) {
      const message = `This page has ${Math.ceil(size / 1000)} KB, and the Registry shows only the first 500.`;
      warn(file, message, "Shorten it with a template, or leave attributes out.");
    }
  };

  for (const { folder, examples } of pages) {
    for (const [name, text] of Object.entries(examples)) output.add(`${folder}/${name}`, text);
  }
  for (const page of pages) {
    const names = [page.path, `${page.path}.tmpl`, `${page.kind}.md.tmpl`];
    add(page.path, content(names.find((name) => given.includes(name)), page));
  }
  for (const name of given) {
    const path = name.replace(/\.tmpl$/, "");
    if (SHARED.test(name) || pages.some((page) => page.path === path)) continue;
    if (path !== name && SHARED.test(`${name.split("/")[0]}.md.tmpl`)) {
      warn(located(name), "The provider has no type for this template.", "Rename it or remove it.");
    } else add(path, content(name, pages[0]));
  }
  return { output, problems };
}
