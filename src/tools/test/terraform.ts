/** Runs the Terraform CLI in a folder of its own, against a provider that is served by reattach. */
import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { messageOf } from "../../base/error.ts";
import { InputError } from "../../model/diagnostic.ts";

/** Where Terraform runs. */
export interface Workspace {
  /** The path of the CLI. */
  cli: string;
  folder: string;
  /** The value for `TF_REATTACH_PROVIDERS`. */
  reattach: string;
}

/** What one command did. */
export interface Outcome {
  /** By resource address: `create`, `update`, `replace` and so on. Only a command with `-json` has any. */
  actions: Map<string, string>;
  /** The lines that show changes to attributes. Only a command without `-json` has any. */
  changes: string[];
}

/** One line of Terraform's `-json` output. */
interface Message {
  type?: string;
  diagnostic?: { severity: string; summary: string; detail?: string; address?: string };
  change?: { resource: { addr: string }; action: string };
}

/** A command that failed. */
export class TerraformError extends Error {
  override name = "TerraformError";

  /** `addresses` are those of the resources that its errors are about. */
  constructor(message: string, readonly addresses: string[]) {
    super(message);
  }
}

/** The file in a workspace that stands in for the user's CLI configuration. */
export const CLI_CONFIG_FILE = "terraform.rc";

/** A line of a plan that starts with `+`, `-` or `~`, other than the legend and the head of a resource. */
const CHANGED_ATTRIBUTE = /^\s+[-+~] (?!resource|update in-place|create$|destroy$)/;

/** Where a shell would look for the command `name`. */
function possiblePaths(name: string): string[] {
  const isPath = /[\\/]/.test(name);
  if (isPath) return [resolve(name)];
  const folders = (Deno.env.get("PATH") ?? "").split(delimiter).filter(Boolean);
  const suffix = Deno.build.os === "windows" ? ".exe" : "";
  return folders.map((folder) => resolve(folder, name + suffix));
}

/** The path of the CLI: `wanted`, else `SPECFORM_TERRAFORM`, else `terraform`, else `tofu`. Throws an `InputError`. */
export function findTerraform(wanted = Deno.env.get("SPECFORM_TERRAFORM")): string {
  const names = wanted ? [wanted] : ["terraform", "tofu"];
  const found = names.flatMap(possiblePaths).find((path) => existsSync(path));
  if (found) return found;
  throw new InputError(`Cannot find ${names.join(" or ")}.`, {
    fix: "Install Terraform or OpenTofu, or set SPECFORM_TERRAFORM.",
  });
}

function environmentOf({ folder, reattach }: Workspace): Record<string, string> {
  // The user's own flags, workspace and mirrors are not meant for this folder. Their log settings are.
  const isInherited = (name: string): boolean => !name.startsWith("TF_") || name.startsWith("TF_LOG");
  const inherited = Object.entries(Deno.env.toObject()).filter(([name]) => isInherited(name));
  return {
    ...Object.fromEntries(inherited),
    TF_REATTACH_PROVIDERS: reattach,
    TF_CLI_CONFIG_FILE: join(folder, CLI_CONFIG_FILE),
    TF_INPUT: "0",
    CHECKPOINT_DISABLE: "1",
  };
}

function errorIn(messages: Message[]): TerraformError | undefined {
  const errors = messages.flatMap(({ diagnostic }) => diagnostic?.severity === "error" ? [diagnostic] : []);
  if (errors.length === 0) return undefined;
  const text = errors.map(({ summary, detail }) => `${summary}: ${detail}`).join("\n");
  return new TerraformError(text, errors.flatMap(({ address }) => address ?? []));
}

function actionsIn(messages: Message[]): Map<string, string> {
  const actions = new Map<string, string>();
  for (const { type, change } of messages) {
    if (type !== "planned_change" || !change || change.action === "noop") continue;
    actions.set(change.resource.addr, change.action);
  }
  return actions;
}

/** Runs one command. Throws an `Error` with Terraform's errors when it fails. */
export function runTerraform(workspace: Workspace, command: string[]): Promise<Outcome> {
  return runOnce(workspace, command).catch((error) => {
    // On a busy machine a new connection to the provider is now and then lost. Nothing has been done by then.
    if (/Failed to load plugin schemas.*Plugin did not respond/s.test(messageOf(error))) {
      return runOnce(workspace, command);
    }
    throw error;
  });
}

async function runOnce(workspace: Workspace, [command, ...args]: string[]): Promise<Outcome> {
  const output = await new Deno.Command(workspace.cli, {
    // One object at a time, so that each exchange belongs to one of them.
    args: [command, "-no-color", "-parallelism=1", ...args],
    cwd: workspace.folder,
    stdin: "null",
    clearEnv: true,
    env: environmentOf(workspace),
  }).output();
  const lines = new TextDecoder().decode(output.stdout).split("\n");
  const messages = lines.filter((line) => line.startsWith('{"@')).map((line): Message => JSON.parse(line));
  if (!output.success) {
    const error = errorIn(messages);
    if (error) throw error;
    const stderr = new TextDecoder().decode(output.stderr).trim();
    throw new Error(stderr || `${command} ended with status ${output.code}.`);
  }
  const changes = lines.filter((line) => CHANGED_ATTRIBUTE.test(line)).map((line) => line.trim().replace(/\s+/g, " "));
  return { actions: actionsIn(messages), changes };
}
