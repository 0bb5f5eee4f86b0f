/** Runs Deno's own tools. */
import { InputError } from "../model/diagnostic.ts";
import { DENO_DIR_VARIABLE } from "./layout.ts";

/** The environment, with the user's cache of Deno: the bundler and npm packages are downloaded into it once. */
function environment(without: string[]): Record<string, string> {
  const { DENO_DIR: current, [DENO_DIR_VARIABLE]: users, ...rest } = Deno.env.toObject();
  for (const name of without) delete rest[name];
  const cache = users ?? current;
  return { ...rest, ...cache && { DENO_DIR: cache }, NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1" };
}

/**
 * Runs `deno ARGS`, `without` the named variables, and gives its standard output. Throws an `InputError` that holds its
 * complaint.
 */
export async function runDeno(args: string[], options: { cwd?: string; without?: string[] } = {}): Promise<string> {
  let output: Deno.CommandOutput;
  try {
    output = await new Deno.Command(Deno.build.standalone ? "deno" : Deno.execPath(), {
      args,
      cwd: options.cwd,
      clearEnv: true,
      env: environment(options.without ?? []),
      stdin: "null",
    }).output();
  } catch (cause) {
    if (!(cause instanceof Deno.errors.NotFound)) throw cause;
    throw new InputError(`deno ${args[0]} needs Deno on PATH.`, { cause });
  }
  const decoder = new TextDecoder();
  if (!output.success) throw new InputError(`deno ${args[0]} failed: ${decoder.decode(output.stderr).trim()}`);
  return decoder.decode(output.stdout);
}
