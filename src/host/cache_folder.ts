/** Where Specform keeps what it can make again. */
import { join, resolve } from "node:path";

/** The bits of a mode that let the group or anyone else write. */
const WRITABLE_BY_OTHERS = 0o022;

/** `SPECFORM_CACHE_DIR`, else `specform` in the platform's user cache folder; `undefined` for a user without one. */
function cacheFolder(): string | undefined {
  const under = (variable: string, ...path: string[]): string | undefined => {
    const base = Deno.env.get(variable);
    return base ? resolve(join(base, ...path)) : undefined;
  };
  const chosen = under("SPECFORM_CACHE_DIR");
  if (chosen) return chosen;
  if (Deno.build.os === "windows") return under("LOCALAPPDATA", "specform");
  if (Deno.build.os === "darwin") return under("HOME", "Library", "Caches", "specform");
  return under("XDG_CACHE_HOME", "specform") ?? under("HOME", ".cache", "specform");
}

/** Makes `folder` if it is missing, and tells whether only this user can write to it. Never throws. */
async function ensurePrivate(folder: string): Promise<boolean> {
  try {
    await Deno.mkdir(folder, { recursive: true, mode: 0o700 });
    if (Deno.build.os === "windows") return true;
    const { uid, mode } = await Deno.stat(folder);
    return uid === Deno.uid() && ((mode ?? 0) & WRITABLE_BY_OTHERS) === 0;
  } catch {
    return false;
  }
}

/** The cache's subfolder `name`, if it can be had for this user alone. */
export async function privateCache(name: string): Promise<string | undefined> {
  const root = cacheFolder();
  if (!root) return undefined;
  const folder = join(root, name);
  return await ensurePrivate(folder) ? folder : undefined;
}
