/** Writes a provider's registry pages and examples, through the project's templates. */
import { existsSync, readdirSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { InputError, type Problem } from "../../model/diagnostic.ts";
import { Output } from "./output.ts";
import { type Page, PAGE_FOLDERS } from "./pages.ts";
import type { Fields } from "./pipeline.ts";
import { render } from "./template.ts";

/** The Registry cuts a page off after this many bytes. */
const PAGE_LIMIT = 500_000;

/** The templates that all pages of a folder share. */
const SHARED_TEMPLATES = PAGE_FOLDERS.map((folder) => `${folder}.md.tmpl`);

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
  const isHidden = (path: string): boolean => path.split("/").some((name) => name.startsWith("."));
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => !isHidden(path) && statSync(join(folder, path)).isFile())
    .sort();
}

function exampleFields({ folder, main }: Page, output: Output): Fields {
  const files = {
    Example: main,
    Import: "import.sh",
    ImportIDConfig: "import-by-string-id.tf",
    ImportIdentityConfig: "import-by-identity.tf",
  };
  const fields: Fields = {};
  for (const [field, name] of Object.entries(files)) {
    const path = `${folder}/${name}`;
    fields[`Has${field}`] = output.read(path) !== undefined;
    fields[`${field}File`] = path;
  }
  return fields;
}

/** The text of a file that a template includes. Throws unless it will be in the output folder. */
function includedText(output: Output, path: string): string {
  const relative = posix.normalize(path.replaceAll("\\", "/"));
  const isOutside = posix.isAbsolute(relative) || relative.split("/")[0] === "..";
  if (isOutside) throw new Error(`${path} is outside ${output.root}.`);
  const text = output.read(relative);
  if (text === undefined) throw new Error(`There is no file ${join(output.root, relative)}.`);
  return text;
}

/** The content of `page`: from the project's `file`, which is a template or is copied, or else by default. */
function contentOf(page: Page, file: string | undefined, output: Output): string | Uint8Array {
  if (file && !file.endsWith(".tmpl")) return Deno.readFileSync(file);
  const template = file ? { file, text: Deno.readTextFileSync(file) } : { file: page.path, text: page.template };
  return render(template, { ...page.fields, ...exampleFields(page, output) }, (path) => includedText(output, path));
}

/** Plans all files for `pages`, of which the first is the index. Nothing is written until the output is committed. */
export function planDocs(
  pages: Page[],
  { out, templates, force }: DocsOptions,
): { output: Output; problems: Problem[] } {
  const output = new Output(out);
  const problems: Problem[] = [];
  const given = templates === undefined ? [] : filesIn(templates);
  const located = (name: string): string => join(templates ?? "", name);

  function warn(file: string, message: string, fix: string): void {
    problems.push({ severity: "warning", message, fix, place: { file } });
  }

  function addPage(path: string, content: string | Uint8Array): void {
    const file = join(out, "docs", path);
    if (!output.add(`docs/${path}`, content, { force })) {
      warn(file, "This page was written or edited by hand, and is kept.", "Move it to the templates, or give --force.");
    }
    const size = output.files.get(`docs/${path}`)?.length ?? 0;
    if (size > PAGE_LIMIT && path.endsWith(".md")) {
      const message = `This page has ${Math.ceil(size / 1000)} KB, and the Registry shows only the first 500.`;
      warn(file, message, "Shorten it with a template, or leave attributes out.");
    }
  }

  // Examples come first, because pages include them.
  for (const { folder, examples } of pages) {
    for (const [name, text] of Object.entries(examples)) output.add(`${folder}/${name}`, text);
  }
  for (const page of pages) {
    const candidates = [page.path, `${page.path}.tmpl`, `${page.kind}.md.tmpl`];
    const name = candidates.find((candidate) => given.includes(candidate));
    addPage(page.path, contentOf(page, name && located(name), output));
  }
  // The project's other files, such as guides, get the fields of the index.
  for (const name of given) {
    const path = name.replace(/\.tmpl$/, "");
    if (SHARED_TEMPLATES.includes(name) || pages.some((page) => page.path === path)) continue;
    const isTemplateOfType = name.endsWith(".tmpl") && PAGE_FOLDERS.includes(name.split("/")[0]);
    if (isTemplateOfType) warn(located(name), "The provider has no type for this template.", "Rename it or remove it.");
    else addPage(path, contentOf(pages[0], located(name), output));
  }
  return { output, problems };
}
