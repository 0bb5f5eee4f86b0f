/** Makes Specform's executables, in either packaging. */
import { resolve } from "node:path";
import { messageOf } from "../base/error.ts";
import { publicModule } from "../custom/public_module.ts";
import type { Files } from "../host/files.ts";
import { CODE_FILE, CODE_GLOBAL, MODEL_FILE, MODULE_FILE, RUNTIME_FILE, START_FILE } from "../host/layout.ts";
import { replaceFile } from "../host/replace_file.ts";
import { storedModel } from "../load/stored.ts";
import { InputError } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import { type Bundle, bundleEntry, bundleFiles, providerRuntime } from "./bundle.ts";
import { canHaveDenort, reportsVersion, writeCompiled } from "./compiled.ts";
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
  const { packaging } = options;
  if (windows && packaging === "offline") {
    throw new InputError("The offline packaging needs /bin/sh.", { fix: "On Windows, use --packaging compile." });
  }
  const path = resolve(windows ? `${options.path}.exe` : options.path);
  await replaceFile(path, async (temporary) => {
    if (packaging === "compile" || windows) return await writeCompiled(files, temporary);
    if (packaging === undefined) {
      const obstacle = await compileObstacle(files, temporary);
      if (obstacle === undefined) return;
      options.notice(`Using the offline packaging: ${obstacle}.`);
    }
    await writeOffline(files, temporary);
  });
  return path;
}

function withCode(runtime: Bundle, code: string | undefined): Bundle {
  if (code === undefined) return runtime;
  const offer = `globalThis.${CODE_GLOBAL} = () => import("./${CODE_FILE}");\n`;
  return { ...runtime, [CODE_FILE]: code, [START_FILE]: offer + runtime[START_FILE] };
}

/** What the executable of a provider holds: the runtime, `model`, and `code` as its bundled custom code. */
export async function providerFiles(model: Model, code?: string): Promise<Files> {
  return { ...bundleFiles(withCode(await providerRuntime(), code)), [MODEL_FILE]: storedModel(model) };
}

/**
 * Writes the provider for `model`, with `options.code` as its bundled custom code, and gives its absolute path. An
 * existing file is replaced atomically.
 */
export async function packageProvider(model: Model, options: PackageOptions & { code?: string }): Promise<string> {
  return await writeExecutable(await providerFiles(model, options.code), options);
}

/** Writes the generic executable, which is the CLI and the dropped-in provider. Needs a checkout. */
export async function packageGeneric(options: PackageOptions): Promise<string> {
  const [generic, runtime] = await Promise.all([bundleEntry("src/package/entry/generic.ts"), providerRuntime()]);
  const carried = { [RUNTIME_FILE]: JSON.stringify(runtime), [MODULE_FILE]: JSON.stringify(await publicModule()) };
  return await writeExecutable(bundleFiles({ ...generic, ...carried }), options);
}
