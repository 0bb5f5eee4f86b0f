/** What one build leaves for the next. A missing, damaged or unwritable cache only costs time. */
import { isAbsolute, join } from "node:path";
import { contentId, replaceFile } from "./files.ts";

function memoPath(key: string): string | undefined {
  const roots = [
    ["SPECFORM_CACHE_DIR", ""],
    ["XDG_CACHE_HOME", "specform"],
    ["LOCALAPPDATA", "specform"],
    ["HOME", ".cache/specform"],
  ];
  for (const [variable, below] of roots) {
    const root = Deno.env.get(variable);
    if (root && isAbsolute(root)) return join(root, below, "build", key);
  }
  return undefined;
}

/** The text stored under `key`, if it is intact and the user's own. */
export async function recall(key: string): Promise<string | undefined> {
  const path = memoPath(key);
  if (!path) return undefined;
  try {
    if (Deno.build.os !== "windows" && (await Deno.lstat(path)).uid !== Deno.uid()) return undefined;
    const stored = await Deno.readTextFile(path);
    const text = stored.slice(stored.indexOf("\n") + 1);
    return stored.startsWith(`${contentId([text])}\n`) ? text : undefined;
  } catch {
    return undefined;
  }
}

/** Stores `text` under `key`, which must be a file name. */
export async function remember(key: string, text: string): Promise<void> {
  const path = memoPath(key);
  if (!path) return;
  await replaceFile(
    path,
    (temporary) => Deno.writeTextFile(temporary, `${contentId([text])}\n${text}`, { mode: 0o600 }),
  )
    .catch(() => {});
}

/** The text stored under `key`, which `make` supplies when there is none. */
export async function memoized(key: string, make: () => Promise<string>): Promise<string> {
  const known = await recall(key);
  if (known !== undefined) return known;
  const text = await make();
  await remember(key, text);
  return text;
}
