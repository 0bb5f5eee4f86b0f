/** Finds and loads the custom code of a project. The bundler is loaded only when there is some. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { own } from "../base/json.ts";
import { type Reference, REFERENCE_NOUNS } from "../model/callbacks.ts";
import { InputError, type Problem } from "../model/diagnostic.ts";
import type { Custom } from "../provider/provider.ts";
import type { Loaded } from "./model.ts";

/** The name of a project's custom code. */
export const CODE_NAME = "specform.ts";

/** A project with its custom code, if it has any. */
export interface Coded extends Loaded {
  code?: { file: string; bundle: string };
  extension?: Custom;
  /** The references that have no implementation. Each is among the problems too. */
  missing: Reference[];
}

/** The `specform.ts` of a project, if it has one. */
export function findCode({ folders = [] }: Pick<Loaded, "folders">): string | undefined {
  return folders.map((folder) => join(folder, CODE_NAME)).find((path) => existsSync(path));
}

function isImplemented(extension: object, { kind, name, version }: Reference): boolean {
  const found = own<object>(Reflect.get(extension, kind), name);
  if (found === undefined) return false;
  return version === undefined || Object.hasOwn(found, version);
}

function warning({ kind, name, version, place }: Reference): Problem {
  const subject = version === undefined ? `"${name}"` : `of ${name} to version ${version}`;
  return {
    severity: "warning",
    message: `The ${REFERENCE_NOUNS[kind]} ${subject} has no implementation.`,
    fix: `Add it to ${kind} in ${CODE_NAME}; specform scaffold writes a start.`,
    place,
  };
}

async function readCode(file: string): Promise<Pick<Coded, "code" | "extension"> & { declared: object }> {
  if (!existsSync(file)) throw new InputError("There is no such file.", { place: { file } });
  const [{ bundleCode, importCode }, { checkExtension }, { prepare }] = await Promise.all([
    import("../custom/bundle.ts"),
    import("../custom/check.ts"),
    import("../custom/prepare.ts"),
  ]);
  const bundle = await bundleCode(file);
  const declared = checkExtension(await importCode(bundle, file), file);
  return { code: { file, bundle }, extension: prepare(declared), declared };
}

/** `loaded` with the code in `file`, and a warning for each name that it lacks. Runs the code. Throws an `InputError`. */
export async function withCode(loaded: Loaded, file: string | undefined = findCode(loaded)): Promise<Coded> {
  const { declared, ...read } = file === undefined ? { declared: {} } : await readCode(file);
  const missing = (loaded.references ?? []).filter((reference) => !isImplemented(declared, reference));
  return { ...loaded, ...read, missing, problems: [...loaded.problems, ...missing.map(warning)] };
}
