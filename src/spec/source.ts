/** From what the user named to the files of a project. */
import { InputError, type Problem } from "../model/diagnostic.ts";
import { Inputs, type Unread } from "./inputs.ts";
import { type Document, parseDocument } from "./parse.ts";
import { displayName, isRemote, sourceUrl } from "./url.ts";

/** A file that was found. */
export interface Found {
  url: string;
  bytes: Uint8Array;
}

const DOCUMENT_NAMES = [".speakeasy/workflow.yaml", "openapi.yaml", "openapi.yml", "openapi.json"];
const SETTINGS_NAMES = ["gen.yaml", ".speakeasy/gen.yaml"];

/** The first `gen.yaml` beside one of the local `places`, which are URLs of files or folders. */
export async function findSettings(inputs: Inputs, places: string[]): Promise<Found | undefined> {
  for (const place of places.filter((url) => !isRemote(url))) {
    const found = await first(inputs, place, SETTINGS_NAMES);
    if (found) return found;
  }
}

/** Parses the one file at a path or URL that a user gave. Throws an `InputError`. */
export async function readDocument(
  name: string,
  problems: Problem[],
  inputs: Inputs = new Inputs(name),
): Promise<Document> {
  const url = sourceUrl(name).href;
  const content = await inputs.read(url);
  if (content instanceof Uint8Array) return parseDocument(displayName(url), content, problems);
  throw unreadable(url, content);
}

/** The file that the source names, or the workflow or document in its folder. Throws an `InputError`. */
export async function findDocument(inputs: Inputs): Promise<Found> {
  const url = inputs.source;
  const content = await inputs.read(url);
  if (content instanceof Uint8Array) return { url, bytes: content };
  if (content.kind !== "folder") throw unreadable(url, content);
  const found = await first(inputs, url.replace(/\/?$/, "/"), DOCUMENT_NAMES);
  if (found) return found;
  throw new InputError(`The folder holds none of ${DOCUMENT_NAMES.join(", ")}.`, {
    place: { file: displayName(url) },
    fix: "Name the document itself.",
  });
}

async function first(inputs: Inputs, base: string, names: string[]): Promise<Found | undefined> {
  for (const name of names) {
    const url = new URL(name, base).href;
    const content = await inputs.read(url);
    if (content instanceof Uint8Array) return { url, bytes: content };
    if (content.kind === "failed") throw unreadable(url, content);
  }
}

function unreadable(url: string, { reason }: Unread): InputError {
  return new InputError(`Cannot read it: ${reason}.`, { place: { file: displayName(url) } });
}
