/** Sets of files, and a scratch folder to write them in. */
import { createHash } from "node:crypto";

/** The content of one flat folder, by file name. */
export type Files = Record<string, Uint8Array>;

/** The entries of `files`, in an order that depends on their names alone. */
export function sortedFiles(files: Files): [string, Uint8Array][] {
  return Object.keys(files).sort().map((name) => [name, files[name]]);
}

/** 128 bits of the SHA-256 of `parts`, in hex. The boundaries between parts count. */
export function contentId(parts: readonly (string | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest("hex").slice(0, 32);
}

/** Runs `work` with a new private folder, and removes that afterwards. */
export async function inScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = await Deno.makeTempDir({ prefix: "specform-build-" });
  try {
    return await work(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
