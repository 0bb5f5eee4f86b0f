/** How each target's executable is made. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { messageOf } from "../../base/error.ts";
import { runDeno } from "../../host/deno.ts";
import { type Files, inScratchFolder } from "../../host/files.ts";
import { InputError } from "../../model/diagnostic.ts";
import { canHaveDenort, reportsVersion, writeCompiled } from "../../package/compiled.ts";
import type { PackageOptions } from "../../package/executable.ts";
import { writeOffline } from "../../package/offline.ts";
import { HOST_PLATFORM, type Target, targetOfBinary, TARGETS } from "../../package/target.ts";

/** A target, and the `deno` binary of its offline packaging. Without one, it is compiled. */
export interface Recipe {
  target: Target;
  engine?: string;
}

function unbuildable(reasons: Map<Target, string>, targets: Target[]): InputError {
  const others = targets.filter((target) => !reasons.has(target)).map((target) => `--target ${target}`);
  const causes = [...reasons].map(([target, reason]) => `Cannot build ${target}: ${reason.replace(/\.$/, "")}.`);
  return new InputError(causes.join("\n"), {
    fix: others.length ? `To release the rest, give ${others.join(" ")}.` : "Choose other platforms with --target.",
  });
}

/** Deno is the npm client: it uses the configured registry, checks the tarball's integrity and caches the package. */
async function fetchEngine(target: Target): Promise<string> {
  const id = `${TARGETS[target].engine}@${Deno.version.deno}`;
  const { npmPackages, modules } = await inScratchFolder(async (scratch) => {
    // Deno looks for a project's `.npmrc` beside its configuration, and the user's own configuration has no say here.
    const config = join(scratch, "deno.json");
    await Deno.writeTextFile(config, "{}");
    if (existsSync(".npmrc")) await Deno.copyFile(".npmrc", join(scratch, ".npmrc"));
    return JSON.parse(await runDeno(["info", "--json", "--no-lock", "--config", config, `npm:${id}`]));
  });
  const folder: string | undefined = npmPackages?.[id]?.localPath;
  if (!folder) throw new InputError(`npm's ${id} cannot be had: ${modules?.[0]?.error ?? "Deno did not fetch it"}`);
  const path = join(folder, "deno");
  if (await targetOfBinary(path) === target) return path;
  throw new InputError(`${path} is not a program for that platform. Delete its folder to fetch it again`);
}

const NO_RUNTIME = "deno compile cannot download its runtime, denort";
const NO_SHELL = "the offline packaging needs /bin/sh";

/** Why a target that will not be compiled cannot have the offline packaging either, if it cannot. */
function offlineObstacle(target: Target, packaging: PackageOptions["packaging"]): string | undefined {
  if (packaging === "compile") return NO_RUNTIME;
  if (TARGETS[target].engine) return undefined;
  return packaging === "offline" ? NO_SHELL : `${NO_RUNTIME}, and ${NO_SHELL}`;
}

/** A recipe for each of `targets`. Throws an `InputError` that names those that cannot be built, and why. */
export async function planTargets(
  targets: Target[],
  { packaging, notice }: Omit<PackageOptions, "path">,
): Promise<Recipe[]> {
  const reasons = new Map<Target, string>();
  const offline: Target[] = [];
  for (const target of targets) {
    if (packaging !== "offline" && await canHaveDenort(target)) continue;
    const obstacle = offlineObstacle(target, packaging);
    if (obstacle) reasons.set(target, obstacle);
    else offline.push(target);
  }
  if (reasons.size) throw unbuildable(reasons, targets);
  if (!packaging && offline.length) notice(`Using the offline packaging for ${offline.join(", ")}: ${NO_RUNTIME}.`);

  const recipes: Recipe[] = [];
  for (const target of targets) {
    try {
      recipes.push({ target, engine: offline.includes(target) ? await fetchEngine(target) : undefined });
    } catch (error) {
      reasons.set(target, messageOf(error));
    }
  }
  if (reasons.size) throw unbuildable(reasons, targets);
  return recipes;
}

/** Whether the executable at `path` runs on `target`, as far as this machine can tell. */
async function runsOn(target: Target, path: string): Promise<boolean> {
  if (await targetOfBinary(path) !== target) return false;
  // Windows starts no file without `.exe`.
  const canTry = target === HOST_PLATFORM && Deno.build.os !== "windows";
  return canTry ? await reportsVersion(path) : true;
}

/** Writes the executable of each recipe into `folder`, named as its target. Throws an `InputError` likewise. */
export async function writeExecutables(files: Files, recipes: Recipe[], folder: string): Promise<void> {
  for (const { target, engine } of recipes) {
    const path = join(folder, target);
    if (engine) {
      await writeOffline(files, path, engine);
      continue;
    }
    try {
      await writeCompiled(files, path, target);
      if (!await runsOn(target, path)) throw new InputError("the output of deno compile does not run there");
    } catch (error) {
      throw unbuildable(new Map([[target, messageOf(error)]]), recipes.map((recipe) => recipe.target));
    }
  }
}
