/** The offline packaging: one file that holds a shell script, the engine and the program. */
import { contentId, type Files, sortedFiles } from "../host/files.ts";
import { memoized } from "./memo.ts";
import { stubScript } from "./stub.ts";

/** The hash of the engine's bytes, worked out once for each state of its file. */
async function engineId(path: string, bytes: Uint8Array): Promise<string> {
  const { ino, size, mtime, ctime } = await Deno.stat(path);
  const key = contentId([JSON.stringify([path, ino, size, mtime, ctime])]);
  return await memoized(`engine-${key}`, () => Promise.resolve(contentId([bytes])));
}

/** The script takes an empty file for a damaged one, so an empty module gets a newline. */
function nonEmpty(name: string, bytes: Uint8Array): Uint8Array {
  return bytes.length === 0 && name.endsWith(".js") ? new TextEncoder().encode("\n") : bytes;
}

/** Writes an executable that runs `files` with the `deno` binary at `engine`, by default the running one. */
export async function writeOffline(files: Files, path: string, engine: string = Deno.execPath()): Promise<void> {
  const binary = await Deno.readFile(engine);
  const entries = sortedFiles(files).map(([name, bytes]): [string, Uint8Array] => [name, nonEmpty(name, bytes)]);
  const stub = stubScript({
    engine: { id: await engineId(engine, binary), size: binary.length },
    id: contentId(entries.flat()),
    files: entries.map(([name, bytes]) => ({ name, size: bytes.length })),
  });
  await Deno.writeTextFile(path, stub, { mode: 0o755 });
  for (const part of [binary, ...entries.map(([, bytes]) => bytes)]) await Deno.writeFile(path, part, { append: true });
}
