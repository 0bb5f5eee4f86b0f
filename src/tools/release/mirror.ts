/** The documents of Terraform's provider network mirror protocol. */
import { createHash } from "node:crypto";
import { isJsonObject, type Json, type JsonObject } from "../../base/json.ts";
import { InputError } from "../../model/diagnostic.ts";
import type { Target } from "../../package/target.ts";

/** A zip and the one file in it, each with its SHA-256 in hex. */
export interface Archive {
  target: Target;
  name: string;
  digest: string;
  entry: { name: string; digest: string };
}

/** The JSON at `path`: an index without versions if there is no file, and `undefined` if it is not JSON. */
async function readIndex(path: string): Promise<Json | undefined> {
  try {
    return JSON.parse(await Deno.readTextFile(path));
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return { versions: {} };
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** The `index.json` at `path`, if there is one, with `version` added. Throws an `InputError` if it is damaged. */
export async function indexWith(path: string, version: string): Promise<JsonObject> {
  const index = await readIndex(path);
  if (!isJsonObject(index) || !isJsonObject(index.versions)) {
    throw new InputError("This is not the index of a mirror, so its versions cannot be kept.", {
      place: { file: path },
      fix: "Repair or delete it.",
    });
  }
  const versions = Object.entries({ [version]: {}, ...index.versions }).sort(([a], [b]) => a < b ? -1 : 1);
  return { ...index, versions: Object.fromEntries(versions) };
}

/** `VERSION.json`, for zips that lie beside it. `h1:` is the hash of a zip's content, and `zh:` of its bytes. */
export function versionDocument(archives: Archive[]): JsonObject {
  return {
    archives: Object.fromEntries(archives.map(({ target, name, digest, entry }) => {
      const content = createHash("sha256").update(`${entry.digest}  ${entry.name}\n`).digest("base64");
      return [target, { url: encodeURIComponent(name), hashes: [`h1:${content}`, `zh:${digest}`] }];
    })),
  };
}
