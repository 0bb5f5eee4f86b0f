/** Runs the Terraform CLI in a folder of its own, against a provider that is served by reattach. */
import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { InputError } from "../../model/diagnostic.ts";

/** The path of the CLI: `wanted`, else `SPECFORM_TERRAFORM`, else `terraform`, else `tofu`. Throws an `InputError`. */
export function findTerraform(wanted = Deno.env.get("SPECFORM_TERRAFORM")): string {
  const names = wanted ? [wanted] : ["terraform", "tofu"];
  const folders = (Deno.env.get("PATH") ?? "").split(delimiter).filter(Boolean);
  const suffix = Deno.build.os === "windows" ? ".exe" : "";
  const found = names
    .flatMap((name) => /[\\/]/.test(name) ? [resolve(name)] : folders.map((folder) => resolve(folder, name + suffix)))
    .find((path) => existsSync(path));
  if (found) return found;
  throw new InputError(`Cannot find ${names.join(" or ")}.`, {
    fix: "Install Terraform or OpenTofu, or set SPECFORM_TERRAFORM.",
  });
}

/** What one command did. */
export interface Outcome {
  /** By address: `create`, `update`, `replace` and so on. */
  actions: Map<string, string>;
  /** The lines of a plain command's output that show changes. */
  changes: string[];
}

interface Message {
  type?: string;
  diagnostic?: { severity: string; summary: string; detail?: string };
  change?: { resource: { addr: string }; action: string };
}

/** Runs one command. Throws an `Error` with Terraform's errors when it fails. */
export async function terraform(cli: string, folder: string, reattach: string, args: string[]): Promise<Outcome> {
  // The user's own flags, workspace and mirrors are not meant for this folder.
  const inherited = Object.entries(Deno.env.toObject()).filter(([name]) => !/^TF_(?!LOG)/.test(name));
  const env = {
    TF_REATTACH_PROVIDERS: reattach,
    TF_CLI_CONFIG_FILE: join(folder, "terraform.rc"),
    TF_INPUT: "0",
    CHECKPOINT_DISABLE: "1",
  };
  const output = await new Deno.Command(cli, {
    args: [args[0], "-no-color", ...args.slice(1)],
    cwd: folder,
    stdin: "null",
    clearEnv: true,
    env: { ...Object.fromEntries(inherited), ...env },
  }).output();
  const [stdout, stderr] = [output.stdout, output.stderr].map((bytes) => new TextDecoder().decode(bytes));
  const messages = stdout.split("\n").filter((line) => line.startsWith('{"@')).map((line): Message => JSON.parse(line));
  if (!output.success) {
    const errors = messages.flatMap(({ diagnostic }) =>
      diagnostic?.severity === "error" ? `${diagnostic.summary}: ${diagnostic.detail}` : []
    );
    throw new Error(errors.join("\n") || stderr.trim() || `${args[0]} ended with status ${output.code}.`);
  }
  const planned = messages.flatMap(({ type, change }) =>
    type === "planned_change" && change && change.action !== "noop" ? [change] : []
  );
  return {
    actions: new Map(planned.map(({ resource, action }) => [resource.addr, action])),
    changes: stdout.split("\n").filter((line) => /^\s+[-+~] (?!resource|update in-place|create$|destroy$)/.test(line))
      .map((line) => line.trim().replace(/\s+/g, " ")),
  };
}
