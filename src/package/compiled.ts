/** The `deno compile` packaging. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { runDeno } from "../host/deno.ts";
import { type Files, inScratchFolder, sortedFiles } from "../host/files.ts";
import { ENGINE_FLAGS, START_FILE } from "../host/layout.ts";
import { VERSION } from "../version.ts";
import { recall, remember } from "./memo.ts";
import { type Target, targetOfBinary, TARGETS } from "./target.ts";

const PROBE_TIMEOUT_MS = 1500;
const UNREACHABLE_FOR_MS = 60 * 60 * 1000;

/** Whether `DENORT_BIN` names a runtime for `target`. Deno would use it for every target alike. */
async function isDenortGiven(target?: Target): Promise<boolean> {
  const path = Deno.env.get("DENORT_BIN");
  if (!path) return false;
  return target === undefined || await targetOfBinary(path) === target;
}

/**
 * Whether `deno compile` has its runtime, `denort`, for `target` or else this machine, or can download it. A failure to
 * reach it holds for an hour.
 */
export async function canHaveDenort(target?: Target): Promise<boolean> {
  if (await isDenortGiven(target)) return true;
  const triple = target ? TARGETS[target].triple : Deno.build.target;
  const archive = `release/v${Deno.version.deno}/denort-${triple}.zip`;
  const { denoDir } = JSON.parse(await runDeno(["info", "--json", "--no-config"]));
  if (existsSync(join(denoDir, "dl", archive))) return true;
  const failedAt = await recall("denort-unreachable");
  if (failedAt !== undefined && Date.now() - Number(failedAt) < UNREACHABLE_FOR_MS) return false;
  const signal = AbortSignal.timeout(PROBE_TIMEOUT_MS);
  const response = await fetch(`https://dl.deno.land/${archive}`, { method: "HEAD", signal }).catch(() => undefined);
  if (response?.ok) return true;
  await remember("denort-unreachable", String(Date.now()));
  return false;
}

/** Writes an executable that runs `files`, on `target` if given. Throws an `InputError` when `deno compile` fails. */
export function writeCompiled(files: Files, path: string, target?: Target): Promise<void> {
  return inScratchFolder(async (folder) => {
    const data: string[] = [];
    for (const [name, bytes] of sortedFiles(files)) {
      await Deno.writeFile(join(folder, name), bytes);
      // The executable records each file's time and its own name, so both are fixed.
      await Deno.utime(join(folder, name), 0, 0);
      if (!name.endsWith(".js")) data.push("--include", name);
    }
    const output = (target ?? Deno.build.os).startsWith("windows") ? "specform.exe" : "specform";
    const flags = ["-A", "--quiet", "--no-check", "--no-config", "--no-lock", "--no-npm", ENGINE_FLAGS];
    if (target) flags.push("--target", TARGETS[target].triple);
    const without = await isDenortGiven(target) ? [] : ["DENORT_BIN"];
    await runDeno(["compile", ...flags, ...data, "--output", output, START_FILE], { cwd: folder, without });
    await Deno.copyFile(join(folder, output), path);
  });
}

/** Whether the executable at `path` starts and reports this version of Specform. */
export async function reportsVersion(path: string): Promise<boolean> {
  const { stdout } = await new Deno.Command(path, { args: ["--version"], stdin: "null" }).output();
  return new TextDecoder().decode(stdout).toLowerCase().includes(`specform ${VERSION}`);
}
