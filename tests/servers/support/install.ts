/** Installing a server into `.tools`, once. */
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../harness/process.ts";

/** Runs a command to its end, however long it takes, and returns its output. Throws if it is missing or fails. */
export async function must(command: string, args: string[], options: Deno.CommandOptions = {}): Promise<string> {
  let output: Deno.CommandOutput;
  try {
    output = await new Deno.Command(command, { args, stdin: "null", ...options }).output();
  } catch (cause) {
    throw new Error(`Cannot run ${command}. docs/testing.md lists what each server needs.`, { cause });
  }
  const [stdout, stderr] = [output.stdout, output.stderr].map((bytes) => new TextDecoder().decode(bytes));
  if (!output.success) throw new Error(`${command} ${args.join(" ")} failed.\n${stdout}${stderr}`);
  return stdout;
}

/** The folder `.tools/NAME`, which `fill` fills the first time. Put the version in `name`, so that a new one installs. */
export async function installed(name: string, fill: (folder: string) => Promise<void>): Promise<string> {
  const folder = join(ROOT, ".tools", name);
  // A virtual environment cannot be renamed into place, so a last file says that the install was not interrupted.
  const receipt = join(folder, ".installed");
  await Deno.mkdir(join(ROOT, ".tools"), { recursive: true });
  using lock = await Deno.open(`${folder}.lock`, { create: true, write: true });
  await lock.lock(true);
  if (existsSync(receipt)) return folder;
  console.error(`Installing ${name} into .tools.`);
  rmSync(folder, { recursive: true, force: true });
  await Deno.mkdir(folder);
  await fill(folder);
  await Deno.writeTextFile(receipt, "");
  return folder;
}

/** The first Python, on the path or of pyenv, that has one of `versions`, such as `3.12`. */
async function findPython(versions: string[]): Promise<string> {
  for (const version of versions) {
    // A shim of pyenv refuses to run a version that is not selected.
    const options = { env: { PYENV_VERSION: version } };
    const path = await must(`python${version}`, ["-c", "import sys; print(sys.executable)"], options).catch(() => "");
    if (path) return path.trim();
  }
  throw new Error(`Install Python ${versions.join(" or ")}.`);
}

/** A virtual environment with a release from PyPI. Returns the folder of its commands. */
export async function installedFromPyPi(name: string, version: string, pythons: string[]): Promise<string> {
  const home = await installed(`${name}-${version}`, async (folder) => {
    await must(await findPython(pythons), ["-m", "venv", folder]);
    await must(join(folder, "bin/pip"), ["install", "--quiet", `${name}==${version}`]);
  });
  return join(home, "bin");
}
