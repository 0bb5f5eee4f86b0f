/** Makes Specform's executables, in either packaging. */
import { resolve } from "node:path";
import { encodeModel } from "../load/store.ts";
import { InputError, messageOf } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import { MODEL_FILE, RUNTIME_FILE } from "../run/layout.ts";
import { bundleEntry, bundleFiles, providerRuntime } from "./bundle.ts";
import { canHaveDenort, reportsVersion, writeCompiled } from "./compiled.ts";
import { type Files, replaceFile } from "./files.ts";
import { writeOffline } from "./offline.ts";

/** The ways to turn a bundle into an executable. */
export const PACKAGINGS = ["compile", "offline"] as const;

/** Where and how to write an executable. */
export interface PackageOptions {
  /** Without `.exe`, which Windows gets added. */
  path: string;
  /** When absent: `compile` where it works, else `offline`. */
  packaging?: typeof PACKAGINGS[number];
  /** Told of a fall back to `offline`. */
  notice(message: string): void;
}

/** Tries `deno compile`, and gives the reason if it is of no use here. */
async function compileObstacle(files: Files, path: string): Promise<string | undefined> {
  try {
    if (!await canHaveDenort()) return "deno compile cannot download its runtime";
    await writeCompiled(files, path);
    return await reportsVersion(path) ? undefined : "the output of deno compile does not run";
  } catch (error) {
    return messageOf(error).replace(/\.$/, "");
  }
}

async function writeExecutable(files: Files, options: PackageOptions): Promise<string> {
  const windows = Deno.build.os === "windows";
  const packaging = options.packaging ?? (windows ? "compile" : undefined);
  if (windows && packaging === "offline") {
    throw new InputError("The offline packaging needs /bin/sh.", { fix: "On Windows, use --packaging compile." });
  }
  const path = resolve(windows ? `${options.path}.exe` : options.path);
  await replaceFile(path, async (temporary) => {
    if (packaging === "compile") return await writeCompiled(files, temporary);
    if (packaging === undefined) {
      const obstacle = await compileObstacle(files, temporary);
      if (obstacle === undefined) return;
      options.notice(`Using the offline packaging: ${obstacle}.`);
    }
    await writeOffline(files, temporary);
  });
  return path;
}

/** Writes the provider for `model`, and gives its absolute path. An existing file is replaced atomically. */
export async function packageProvider(model: Model, options: PackageOptions): Promise<string> {
  return await writeExecutable({ ...bundleFiles(await providerRuntime()), [MODEL_FILE]: encodeModel(model) }, options);
}

/** Writes the generic executable, which is the CLI and the dropped-in provider. Needs a checkout. */
export async function packageGeneric(options: PackageOptions): Promise<string> {
  const [generic, runtime] = await Promise.all([bundleEntry("src/run/generic.ts"), providerRuntime()]);
  return await writeExecutable(bundleFiles({ ...generic, [RUNTIME_FILE]: JSON.stringify(runtime) }), options);
}
