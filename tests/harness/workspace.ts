/** A temporary Terraform working directory, and the provider that serves it. */
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Coded, withCode } from "../../src/load/code.ts";
import { loadModel } from "../../src/load/model.ts";
import { serveDebug } from "../../src/plugin/serve.ts";
import { createProvider } from "../../src/provider/provider.ts";
import type { Node } from "./document.ts";
import { readRun, readState, type Run, type State } from "./output.ts";
import { buildProvider, findTerraform, providerAddress, run, terraformEnvironment } from "./process.ts";

/** The input of a provider. Objects are written as JSON, which is also YAML. */
export interface Project {
  /** The OpenAPI document. */
  document?: Node | string;
  /** Files beside it, such as `gen.yaml`, by relative path. */
  files?: Record<string, Node | string>;
}

/** How a test is run. */
export interface WorkspaceOptions {
  /** The provider's name. Default `test`. */
  name?: string;
  /** Uses the built executable, rather than a provider in this process. */
  built?: boolean;
  /** The name or path of the CLI. */
  terraform?: string;
  /** Extra environment of Terraform, and so of a built provider. */
  env?: Record<string, string>;
}

function write(path: string, text: Node | string): void {
  Deno.mkdirSync(dirname(path), { recursive: true });
  Deno.writeTextFileSync(path, typeof text === "string" ? text : JSON.stringify(text, null, 2));
}

/** The files and provider of one test. */
export class Workspace {
  /** The provider's log, at every level. A built provider's is complete only after each command. */
  readonly log: string[] = [];
  /** Terraform's working directory. */
  readonly folder: string;
  readonly #root: string;
  readonly #name: string;
  readonly #cli: string;
  readonly #options: WorkspaceOptions;
  readonly #env: Record<string, string>;
  #server?: { close(): Promise<void> };

  constructor(options: WorkspaceOptions) {
    this.#options = options;
    this.#name = options.name ?? "test";
    this.#cli = findTerraform(options.terraform);
    this.#root = Deno.makeTempDirSync({ prefix: "specform-test-" });
    this.folder = join(this.#root, "work");
    Deno.mkdirSync(this.folder);
    const built = options.built ? { name: this.#name, folder: join(this.#root, "bin") } : undefined;
    this.#env = {
      ...terraformEnvironment(this.#root, built),
      ...built && { TF_LOG_PROVIDER: "trace", TF_LOG_PATH: join(this.#root, "provider.log") },
      TF_CLI_ARGS: "-no-color",
      ...options.env,
    };
  }

  /** Writes these files over the project's, and serves the result from now on. */
  async serve({ document, files }: Project): Promise<void> {
    const source = join(this.#root, "project");
    for (const [path, text] of Object.entries({ ...files, ...document && { "openapi.yaml": document } })) {
      write(join(source, path), text);
    }
    if (this.#options.built) return await buildProvider(source, this.#name, join(this.#root, "bin"));
    await this.#server?.close();
    let loaded: Promise<Coded> | undefined;
    const server = await serveDebug({
      address: providerAddress(this.#name),
      log: Object.assign((level: string, message: string) => void this.log.push(`[${level}] ${message}`), {
        verbose: true,
      }),
      load: async (log) => {
        const { model, problems, extension } =
          await (loaded ??= loadModel(source, { name: this.#name }).then(withCode));
        return createProvider(model, { log, problems, extension });
      },
    });
    this.#server = server;
    this.#env.TF_REATTACH_PROVIDERS = server.reattach;
  }

  /** Writes the provider block, with `settings` as its further attributes. They may set `server_url` themselves. */
  configure(serverUrl: string, settings: string): void {
    const name = this.#name;
    const address = /^\s*server_url\s*=/m.test(settings) ? "" : `  server_url = "${serverUrl}"\n`;
    this.write(
      "provider.tf",
      `terraform {\n  required_providers {\n    ${name} = { source = "${providerAddress(name)}" }\n  }\n}\n` +
        `provider "${name}" {\n${address}${settings}\n}\n`,
    );
  }

  /** Writes a file in the working directory. */
  write(file: string, text: Node | string): void {
    write(join(this.folder, file), text);
  }

  /** A file of the working directory; empty if it is missing. */
  read(file: string): string {
    const path = join(this.folder, file);
    return existsSync(path) ? Deno.readTextFileSync(path) : "";
  }

  /** Removes files from the working directory, if they are there. */
  remove(...files: string[]): void {
    for (const path of files.map((file) => join(this.folder, file))) if (existsSync(path)) Deno.removeSync(path);
  }

  /** The state as it is now. */
  state(): State {
    return readState(this.read("terraform.tfstate"));
  }

  /** Runs Terraform, whatever its exit status. It gets SIGINT when `interrupt` resolves. */
  async terraform(args: string[], interrupt?: Promise<unknown>): Promise<Run> {
    const exit = await run(this.#cli, args, {
      cwd: this.folder,
      clearEnv: true,
      env: this.#env,
      interrupt,
    });
    for (const line of this.read("../provider.log").split("\n")) if (line) this.log.push(line);
    this.remove("../provider.log");
    return readRun(exit);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#server?.close();
    await Deno.remove(this.#root, { recursive: true });
  }
}
