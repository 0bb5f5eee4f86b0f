/** Turns a project's custom code into one JavaScript module, and loads that. */
import { dirname, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { messageOf } from "../base/error.ts";
import { runDeno } from "../host/deno.ts";
import { inScratchFolder } from "../host/files.ts";
import { InputError } from "../model/diagnostic.ts";
import { displayName } from "../spec/url.ts";
import { parseBundleError } from "./bundle_error.ts";
import { publicModule } from "./public_module.ts";

/** Deno's complaint about `file`, at the place that it names. */
function located(error: unknown, file: string): InputError {
  const { reason, place } = parseBundleError(messageOf(error));
  const readable = reason.replaceAll(/file:\/\/[^\s"']+/g, displayName);
  const sentence = readable.endsWith(".") ? readable : `${readable}.`;
  return new InputError(`The custom code cannot be bundled: ${sentence}`, {
    place: place ? { file: displayName(place.url), line: place.line, column: place.column } : { file },
    cause: error,
  });
}

/** `file` with all that it imports. Types are not checked. Throws an `InputError`. */
export function bundleCode(file: string): Promise<string> {
  return inScratchFolder(async (folder) => {
    for (const [path, text] of Object.entries(await publicModule())) {
      await Deno.mkdir(dirname(join(folder, path)), { recursive: true });
      await Deno.writeTextFile(join(folder, path), text);
    }
    await Deno.writeTextFile(join(folder, "map.json"), JSON.stringify({ imports: { specform: "./mod.ts" } }));
    const flags = ["--quiet", "--minify", "--no-config", "--no-lock", "--import-map", "map.json"];
    await runDeno(["bundle", ...flags, "--output", "out.js", resolve(file)], { cwd: folder }).catch((error) => {
      throw located(error, file);
    });
    return await Deno.readTextFile(join(folder, "out.js"));
  });
}

/** Runs a bundle of `file` afresh and gives its default export. Throws an `InputError`. */
export function importCode(bundle: string, file: string): Promise<unknown> {
  return inScratchFolder(async (folder) => {
    const url = pathToFileURL(join(folder, "custom.mjs"));
    await Deno.writeTextFile(fileURLToPath(url), bundle);
    try {
      return (await import(url.href)).default;
    } catch (cause) {
      throw new InputError(`The custom code failed as it loaded: ${messageOf(cause)}`, { place: { file }, cause });
    }
  });
}
