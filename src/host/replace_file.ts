/** Writing a file whole or not at all. */
import { basename, dirname, join } from "node:path";

/** Has `write` fill a temporary file beside `path`, then renames it. A failure leaves `path` as it was. */
export async function replaceFile(path: string, write: (temporary: string) => Promise<void>): Promise<void> {
  await Deno.mkdir(dirname(path), { recursive: true });
  const temporary = join(dirname(path), `.${crypto.randomUUID()}-${basename(path)}`);
  try {
    await write(temporary);
    await Deno.rename(temporary, path);
  } catch (error) {
    await Deno.remove(temporary).catch(() => {});
    throw error;
  }
}
