/** From what the user named to the files of a project. */
import { InputError } from "../model/diagnostic.ts";
import type { Inputs, Unread } from "./inputs.ts";
import { displayName, isRemote } from "./url.ts";

/** A file that was found. */
export interface Found {
  url: string;
  bytes: Uint8Array;
}

const DOCUMENT_NAMES = ["openapi.yaml", "openapi.yml", "openapi.json"];
const SETTINGS_NAMES = ["gen.yaml", ".speakeasy/gen.yaml"];

/** The main document and, for a local one, its `gen.yaml`. Throws an `InputError` when there is no document. */
export async function findSource(inputs: Inputs): Promise<{ document: Found; settings?: Found }> {
  const document = await findDocument(inputs);
  return { document, settings: isRemote(document.url) ? undefined : await first(inputs, document.url, SETTINGS_NAMES) };
}

async function findDocument(inputs: Inputs): Promise<Found> {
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
