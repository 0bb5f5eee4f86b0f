/** From a workflow file to the document of its Terraform target. */
import { pathToFileURL } from "node:url";
import { resolve } from "node:path";
import { own } from "../../base/json.ts";
import { pointerStep, valueAt } from "../../base/pointer.ts";
import { InputError, type Problem } from "../../model/diagnostic.ts";
import { checked } from "../check_schema.ts";
import type { Inputs } from "../inputs.ts";
import { MAX_DEPTH } from "../limits.ts";
import { asOpenApi, type Main } from "../openapi.ts";
import { applyOverlay } from "../overlay/apply.ts";
import { withoutLateActions } from "../overlay/late.ts";
import { type Overlay, readOverlay } from "../overlay/read.ts";
import { type Document, parseDocument } from "../parse.ts";
import { entriesOf } from "../rewrite.ts";
import { displayName, isRemote, isUrl, mayRefer, publicUrl, withoutFragment } from "../url.ts";
import { type Location, WORKFLOW, type Workflow } from "./file.ts";
import { mergeInputs, renameSchemas } from "./merge.ts";
import { transform } from "./transform.ts";

const REGISTRY = /^(?:https:\/\/)?registry\.speakeasyapi\.dev\//;

/**
 * Builds the source of the Terraform target in the workflow at `url`. `folders` are where its `gen.yaml` may be, the
 * likeliest first, and `late` has the actions that wait for inference. Throws an `InputError`.
 */
export async function runWorkflow(
  url: string,
  file: Document,
  inputs: Inputs,
  problems: Problem[],
): Promise<{ main: Main; folders: string[]; late: Overlay[] }> {
  const workflow = checked<Workflow>(file, WORKFLOW, "workflow");
  const folder = new URL(".", url).href.replace(/\/\.speakeasy\/$/, "/");
  const late: Overlay[] = [];
  const built = new Map<string, Main>();
  /** The name that each schema had before it got a namespace. */
  const plainNames = new Map<string, string>();

  function refuse(pointer: string, message: string, fix?: string): never {
    throw new InputError(message, { place: file.locate(pointer), fix });
  }

  /** The URL of a location, which may be a path from the project's folder. */
  function urlOf(location: string, pointer: string): string {
    const path = location.trim().replaceAll("\\", "/");
    if (!isUrl(path) && !isRemote(url)) {
      return pathToFileURL(resolve(displayName(folder), path)).href;
    }
    const found = URL.parse(withoutFragment(path), folder)?.href;
    if (found && mayRefer(url, found)) return found;
    refuse(pointer, `The location must be ${isRemote(url) ? "" : "a file or "}a valid http(s) URL.`);
  }

  async function read({ location, authHeader, authSecret }: Location, pointer: string): Promise<[string, Document]> {
    const target = urlOf(location, `${pointer}/location`);
    if (authSecret && isRemote(target)) {
      if (isRemote(url)) {
        refuse(`${pointer}/authSecret`, "A remote workflow may not send secrets.", "Use a local copy.");
      }
      const fault = inputs.authorise(target, { header: authHeader ?? "Authorization", secret: authSecret });
      if (fault) refuse(`${pointer}/authSecret`, fault);
    }
    const content = await inputs.read(target);
    if (!(content instanceof Uint8Array)) {
      refuse(`${pointer}/location`, `Cannot read ${displayName(target)}: ${content.reason}.`);
    }
    return [publicUrl(target), parseDocument(displayName(target), content, problems)];
  }

  /** An input of a source: a document, or with `source:name` what another source builds. */
  async function input(entry: Location, pointer: string, trail: string[]): Promise<Main> {
    const name = /^source:(.*)/s.exec(entry.location)?.[1].trim();
    const main = name === undefined
      ? await asOpenApi(...await read(entry, pointer), inputs, problems)
      : await source(name, `${pointer}/location`, trail);
    if (!entry.modelNamespace) return main;
    const names = new Map(schemaNames(main).map((plain) => [plain, `${entry.modelNamespace}_${plain}`]));
    for (const [plain, prefixed] of names) plainNames.set(prefixed, plainNames.get(plain) ?? plain);
    return { ...main, document: renameSchemas(main.document, names) };
  }

  /** What stands in for a source that needs the registry. */
  async function committedOutput(output: string | undefined, at: string, pointer: string): Promise<Main> {
    const message = "A registry reference cannot be downloaded.";
    if (output && await inputs.read(urlOf(output, `${at}/output`)) instanceof Uint8Array) {
      const place = file.locate(pointer);
      problems.push({ severity: "notice", message: `${message} The source's output is read instead.`, place });
      return await input({ location: output }, at, []);
    }
    refuse(pointer, message, "Save the document in the project and name that file, or commit the source's output.");
  }

  /** Builds the source `name`, which is named at the pointer `from`. `trail` has the sources that wait for it. */
  async function source(name: string, from: string, trail: string[]): Promise<Main> {
    const known = built.get(name);
    if (known) return known;
    const entry = own(workflow.sources, name);
    if (!entry) refuse(from, `There is no source named ${JSON.stringify(name)}.`);
    if (trail.includes(name)) refuse(from, `The sources form a cycle: ${[...trail, name].join(" -> ")}.`);
    if (trail.length >= MAX_DEPTH) refuse(from, `Sources are nested deeper than the limit of ${MAX_DEPTH} levels.`);
    const at = `/sources${pointerStep(name)}`;
    const documents = locationsIn(entry.inputs, `${at}/inputs`);
    const overlays = locationsIn(entry.overlays, `${at}/overlays`);
    const registered = [...documents, ...overlays].find(({ entry }) => REGISTRY.test(entry.location));
    if (registered) return await committedOutput(entry.output, at, `${registered.pointer}/location`);

    const parts: Main[] = [];
    for (const { entry, pointer } of documents) parts.push(await input(entry, pointer, [...trail, name]));
    const main = { ...mergeInputs(parts, problems) };
    for (const { entry, pointer } of overlays) {
      const [, overlay] = await read(entry, pointer);
      main.document = applyOverlay(main.document, withoutLateActions(await readOverlay(overlay), late), problems);
    }
    for (const [index, transformation] of (entry.transformations ?? []).entries()) {
      main.document = transform(main.document, transformation, file.locate(`${at}/transformations/${index}`), problems);
    }
    built.set(name, main);
    return main;
  }

  const targets = Object.entries(workflow.targets ?? {}).filter(([, { target }]) => target === "terraform");
  const sources = Object.keys(workflow.sources ?? {});
  if (targets.length === 0 && sources.length !== 1) {
    refuse("/targets", "The workflow has no terraform target.", "Add one with `target: terraform` and its `source`.");
  }
  const [name, target] = targets.at(0) ?? ["", undefined];
  const at = `/targets${pointerStep(name)}`;
  if (targets.length > 1) {
    const message = `The workflow has ${targets.length} terraform targets. Only the first, ${name}, is built.`;
    problems.push({ severity: "warning", message, place: file.locate(at) });
  }
  const main = await source(target?.source ?? sources[0], `${at}/source`, []);
  const output = target?.output ? [urlOf(target.output, `${at}/output`).replace(/\/?$/, "/")] : [];
  return { main: withPlainNames(main, plainNames), folders: [...output, folder], late };
}

/** The items of the list at `pointer` that name a file. An overlay may only ask for code samples instead. */
function locationsIn(list: object[] | null | undefined, pointer: string): { entry: Location; pointer: string }[] {
  const items = (list ?? []).map((item, index) => ({ entry: item as Location, pointer: `${pointer}/${index}` }));
  return items.filter(({ entry }) => typeof entry.location === "string");
}

function schemaNames({ document }: Main): string[] {
  return entriesOf(valueAt(document.value, ["components", "schemas"])).map(([name]) => name);
}

/** Attributes and discriminator values are named after schemas, so a prefix stays only where names would clash. */
function withPlainNames(main: Main, plainNames: Map<string, string>): Main {
  const groups = Map.groupBy(schemaNames(main), (name) => plainNames.get(name) ?? name);
  const unique = [...groups].filter(([plain, names]) => names.length === 1 && names[0] !== plain);
  return { ...main, document: renameSchemas(main.document, new Map(unique.map(([plain, [name]]) => [name, plain]))) };
}
