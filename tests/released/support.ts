/** Runs a checkout of Specform as a user would: through its command line and Terraform. */
import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { type Exit, findTerraform, providerAddress, ROOT, run, terraformEnvironment } from "../harness/mod.ts";

/** What a user wrote. A file here never changes once a release is recorded from it. */
export const INPUTS = join(ROOT, "tests/released/inputs");

/** What each release made of the inputs, in a folder named after its version. */
export const RECORDED = join(ROOT, "tests/released/recorded");

/** The name and folder of each recorded release. */
export function releases(): { version: string; folder: string }[] {
  return namesIn(RECORDED).map((version) => ({ version, folder: join(RECORDED, version) }));
}

/** The entries of a folder of fixtures. An empty one is an error, since a loop over it would test nothing. */
export function namesIn(folder: string): string[] {
  const names = readdirSync(folder).sort();
  assert.ok(names.length > 0, `${folder} is empty.`);
  return names;
}

export const readText = (...path: string[]) => Deno.readTextFileSync(join(...path));
export const readJson = (...path: string[]) => JSON.parse(readText(...path));

/** Writes text as it is and anything else as JSON, making the folders on the way. */
export function write(path: string, content: unknown): void {
  Deno.mkdirSync(dirname(path), { recursive: true });
  Deno.writeTextFileSync(path, typeof content === "string" ? content : `${JSON.stringify(content, null, 2)}\n`);
}

/** Asserts the exit status, and passes the result on. */
export function exited(code: number, exit: Exit): Exit {
  assert.equal(exit.code, code, `Expected exit status ${code}, got ${exit.code}.\n${exit.stdout}${exit.stderr}`);
  return exit;
}

export interface RunOptions {
  cwd?: string;
  env?: Record<string, string>;
}

/** A command that runs until it is stopped. */
export interface Running extends AsyncDisposable {
  /** The first line of its standard output. */
  line: string;
  /** Sends Ctrl-C and waits for the end. */
  stop(): Promise<Exit>;
}

/** A temporary folder in which a user with no settings of their own runs one checkout. */
export class Sandbox implements Disposable {
  readonly folder = Deno.makeTempDirSync({ prefix: "specform-released-" });
  readonly env = { ...terraformEnvironment(this.folder), SPECFORM_PACKAGING: "offline", TF_CLI_ARGS: "-no-color" };

  constructor(readonly checkout = ROOT) {}

  path(...parts: string[]): string {
    return join(this.folder, ...parts);
  }

  /** Copies a file or a folder to `name` in the sandbox, and gives that path. */
  copy(source: string, name: string): string {
    cpSync(source, this.path(name), { recursive: true });
    return this.path(name);
  }

  /** The variables that give a command an empty home folder. Deno keeps its own, so nothing is downloaded again. */
  async newHome(): Promise<Record<string, string>> {
    const { denoDir } = JSON.parse(exited(0, await this.run(Deno.execPath(), ["info", "--json"])).stdout);
    const home = Deno.makeTempDirSync({ dir: this.folder });
    // Deno tells its cached packages apart by their registry, which this file may name.
    const registrySettings = join(homedir(), ".npmrc");
    if (existsSync(registrySettings)) Deno.symlinkSync(registrySettings, join(home, ".npmrc"));
    return { HOME: home, DENO_DIR: denoDir };
  }

  /** The arguments of `deno` that start the command line. */
  get launch(): string[] {
    return ["run", "-A", join(this.checkout, "main.ts")];
  }

  run(command: string, args: string[], options: RunOptions = {}): Promise<Exit> {
    return run(command, args, this.#options(options));
  }

  specform(args: string[], options?: RunOptions): Promise<Exit> {
    return this.run(Deno.execPath(), [...this.launch, ...args], options);
  }

  /** Starts `specform serve` or `specform mock`, and waits until it has printed its line. */
  async start(args: string[], options: RunOptions = {}): Promise<Running> {
    const child = new Deno.Command(Deno.execPath(), {
      args: [...this.launch, ...args],
      stdin: "null",
      stdout: "piped",
      stderr: "piped",
      ...this.#options(options),
    }).spawn();
    const stderr = new Response(child.stderr).text();
    let stdout = "";
    for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
      stdout += text;
      if (stdout.includes("\n")) break;
    }
    const end = async () => ({ code: (await child.status).code, stdout, stderr: await stderr });
    if (!stdout) assert.fail(`specform ${args.join(" ")} ended early.\n${(await end()).stderr}`);
    let ended: Promise<Exit> | undefined;
    const stop = () => {
      if (!ended) child.kill("SIGINT");
      return ended ??= end();
    };
    return { line: stdout.trim(), stop, [Symbol.asyncDispose]: async () => void await stop() };
  }

  /** Serves a provider, and gives a new working directory of Terraform that uses it. */
  async serve(name: string, source: string[], options: RunOptions & { cli?: string } = {}) {
    const cli = findTerraform(options.cli);
    const address = providerAddress(name);
    const server = await this.start(["serve", ...source, "--name", name, "--address", address, "--debug"], options);
    const cwd = Deno.makeTempDirSync({ dir: this.folder });
    write(join(cwd, "required.tf"), requiredProviders(name, address));
    const env = { TF_REATTACH_PROVIDERS: /^TF_REATTACH_PROVIDERS='(.*)'$/.exec(server.line)?.[1] ?? "" };
    return { ...server, cwd, terraform: (...args: string[]) => this.run(cli, args, { cwd, env }) };
  }

  [Symbol.dispose](): void {
    Deno.removeSync(this.folder, { recursive: true });
  }

  #options({ cwd = this.folder, env }: RunOptions): Deno.CommandOptions {
    return { cwd, clearEnv: true, env: { ...this.env, ...env } };
  }
}

/** The block that tells Terraform where the provider `name` comes from. */
export function requiredProviders(name: string, address: string): string {
  return `terraform {\n  required_providers {\n    ${name} = { source = "${address}" }\n  }\n}\n`;
}
