/** What a packaged executable and the code inside it agree on. */

/** The module that a packaged executable starts with. */
export const START_FILE = "start.js";

/** The encoded model, in a built provider. */
export const MODEL_FILE = "model.bin";

/** The bundled provider runtime, in the generic executable. */
export const RUNTIME_FILE = "runtime.json";

/** The bundled custom code, in a built provider that has some. */
export const CODE_FILE = "custom.js";

/** The global by which the start of such a provider offers a function that imports {@link CODE_FILE}. */
export const CODE_GLOBAL = "specformCode";

/** The source of the public module, in the generic executable. */
export const MODULE_FILE = "module.json";

/** The variable in which an offline executable passes on its own path. */
export const EXECUTABLE_VARIABLE = "SPECFORM_EXECUTABLE";

/** The variable in which it passes on the user's `DENO_DIR`, which it replaces with its own. */
export const DENO_DIR_VARIABLE = "SPECFORM_USER_DENO_DIR";

/**
 * A fixed young generation. V8's own starts so small that loading collects several times, and grows so large that a
 * long plan holds a fifth more memory.
 */
export const ENGINE_FLAGS = "--v8-flags=--min-semi-space-size=8,--max-semi-space-size=8";

/** How an offline executable starts Deno. The path of {@link START_FILE} and the user's arguments follow. */
export const RUN_ARGUMENTS = [
  "run",
  "-A",
  "--quiet",
  "--no-config",
  "--no-lock",
  "--no-npm",
  "--no-remote",
  ENGINE_FLAGS,
];

/** A data file of the running executable. All modules of a bundle lie in one folder with those files. */
export function packagedFile(name: string): URL {
  return new URL(name, import.meta.url);
}

/** Reads a {@link packagedFile}. */
export function readPackagedFile(name: string): Promise<Uint8Array> {
  return Deno.readFile(packagedFile(name));
}
