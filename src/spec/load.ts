/** Loading a source: find its files, parse them, and follow their references. */
import { InputError, type Problem } from "../model/diagnostic.ts";
import { isJsonObject } from "../model/json.ts";
import { Inputs } from "./inputs.ts";
import { type Document, parseDocument } from "./parse.ts";
import type { Project } from "./project.ts";
import { followReferences } from "./references.ts";
import { findSource, type Found } from "./source.ts";
import { displayName } from "./url.ts";

/**
 * Loads a file, an http(s) URL, or a folder that holds `openapi.{yaml,yml,json}`. A relative path starts at the working
 * directory. Pass `Inputs` to learn afterwards what was read. Throws an `InputError`.
 */
export async function loadProject(source: string | Inputs): Promise<Project> {
  const inputs = typeof source === "string" ? new Inputs(source) : source;
  const problems: Problem[] = [];
  const parse = ({ url, bytes }: Found): Document => parseDocument(displayName(url), bytes, problems);

  const found = await findSource(inputs);
  const root = found.document.url;
  const documents = new Map([[root, checkOpenApi(parse(found.document))]]);
  await followReferences(root, documents, inputs, problems);

  const project: Project = {
    root,
    documents: Object.fromEntries([...documents].map(([url, { value }]) => [url, value])),
    problems,
    locate: locator(documents),
  };
  if (found.settings) {
    const settings = parse(found.settings);
    const value = settings.value ?? {};
    if (!isJsonObject(value)) throw new InputError("The settings must be a mapping.", { place: settings.locate("") });
    project.settings = { url: found.settings.url, value };
    documents.set(found.settings.url, settings);
  }
  return project;
}

function locator(documents: Map<string, Document>): Project["locate"] {
  return (url, pointer) => documents.get(url)?.locate(pointer) ?? { file: displayName(url), pointer };
}

function checkOpenApi(document: Document): Document {
  const { value, locate } = document;
  const refuse = (pointer: string, message: string, fix: string): never => {
    throw new InputError(message, { place: locate(pointer), fix });
  };
  const start = "An OpenAPI document starts with a line such as `openapi: 3.1.0`.";
  if (value === null) return refuse("", "The file is empty.", start);
  if (!isJsonObject(value)) return refuse("", "This is not an OpenAPI document: it is not a mapping.", start);
  if (value.openapi === undefined) {
    if (value.swagger !== undefined) refuse("/swagger", "Swagger 2 is not supported.", "Convert it to OpenAPI 3.");
    refuse("", "This is not an OpenAPI document: it has no `openapi` field.", start);
  }
  if (typeof value.openapi !== "string" || !/^3(?:\.|$)/.test(value.openapi)) {
    refuse("/openapi", `OpenAPI version ${JSON.stringify(value.openapi)} is not supported.`, "Use version 3.0 or 3.1.");
  }
  return document;
}
