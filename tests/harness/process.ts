/** Running Terraform and Specform's own command line. */
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The root of the repository. */
export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** A command that takes longer is taken to hang, and is killed. */
const LIMIT_MS = 300_000;

/** A finished command. */
export interface Exit {
  code: number;
  stdout: string;
  stderr: string;
}

export { findTerraform } from "../../src/tools/test/terraform.ts";

/** Runs a command to its end. It gets SIGINT when `interrupt` resolves. */
export async function run(
  command: string,
  args: string[],
  { interrupt, ...options }: Deno.CommandOptions & { interrupt?: Promise<unknown> } = {},
): Promise<Exit> {
  const child = new Deno.Command(command, { args, stdin: "null", stdout: "piped", stderr: "piped", ...options })
    .spawn();
  let running = true;
  let hung = false;
  interrupt?.then(() => running && child.kill("SIGINT"));
  const timer = setTimeout(() => (hung = true, child.kill("SIGKILL")), LIMIT_MS);
  const output = await child.output();
  running = false;
  clearTimeout(timer);
  const [stdout, stderr] = [output.stdout, output.stderr].map((bytes) => new TextDecoder().decode(bytes));
  if (hung) throw new Error(`${command} ${args.join(" ")} did not end.\n${stdout}${stderr}`);
  return { code: output.code, stdout, stderr };
}

/** Runs `specform build`. Throws if it fails. */
export async function buildProvider(source: string, name: string, out: string): Promise<void> {
  const args = ["build", source, "--name", name, "--out", out];
  const { code, stdout, stderr } = await run(Deno.execPath(), ["run", "-A", join(ROOT, "main.ts"), ...args]);
  if (code !== 0) throw new Error(`specform build failed.\n${stdout}${stderr}`);
}

/** The source address of the provider `name` in tests and examples. It is never looked up. */
export function providerAddress(name: string): string {
  return `example.com/specform/${name}`;
}

/**
 * A whole environment in which Terraform ignores the user's settings and keeps its files in `folder`. With `built`,
 * it takes that provider from a folder and needs no `init`.
 */
export function terraformEnvironment(folder: string, built?: { name: string; folder: string }): Record<string, string> {
  const file = join(folder, "terraform.rc");
  const override = built && `"${providerAddress(built.name)}" = ${JSON.stringify(built.folder)}`;
  Deno.writeTextFileSync(file, override ? `provider_installation {\n  dev_overrides {\n    ${override}\n  }\n}\n` : "");
  const inherited = Object.entries(Deno.env.toObject()).filter(([name]) => !/^(TF_|SPECFORM_|\w+_proxy$)/i.test(name));
  return {
    ...Object.fromEntries(inherited),
    CHECKPOINT_DISABLE: "1",
    SPECFORM_CACHE_DIR: join(folder, "cache"),
    TF_CLI_CONFIG_FILE: file,
    TF_IN_AUTOMATION: "1",
    TF_INPUT: "0",
  };
}
