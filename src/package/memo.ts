/** What one build leaves for the next. A missing, damaged or unwritable cache only costs time. */
import { join } from "node:path";
import { privateCache } from "../host/cache_folder.ts";
import { contentId } from "../host/files.ts";
import { replaceFile } from "../host/replace_file.ts";

async function memoPath(key: string): Promise<string | undefined> {
  const folder = await privateCache("build");
  return folder && join(folder, key);
}

/** The text stored under `key`, if it is intact. */
export async function recall(key: string): Promise<string | undefined> {
  const path = await memoPath(key);
  if (!path) return undefined;
  try {
    const stored = await Deno.readTextFile(path);
    const text = stored.slice(stored.indexOf("\n") + 1);
    return stored.startsWith(`${contentId([text])}\n`) ? text : undefined;
  } catch {
    return undefined;
  }
}

/** Stores `text` under `key`, which must be a file name. */
export async function remember(key: string, text: string): Promise<void> {
  const path = await memoPath(key);
  if (!path) return;
  const stored = `${contentId([text])}\n${text}`;
  await replaceFile(path, (temporary) => Deno.writeTextFile(temporary, stored, { mode: 0o600 })).catch(() => {});
}

/** The text stored under `key`, which `make` supplies when there is none. */
export async function memoized(key: string, make: () => Promise<string>): Promise<string> {
  const known = await recall(key);
  if (known !== undefined) return known;
  const text = await make();
  await remember(key, text);
  return text;
}
