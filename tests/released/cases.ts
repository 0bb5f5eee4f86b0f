/** What is recorded of a release, and how to observe it. The recorder and the tests share these. */
import { join } from "node:path";
import { newTerraform, providerAddress } from "../harness/mod.ts";
import { compactSchema, jsonForm, type Schema } from "./compare.ts";
import { exited, INPUTS, type Sandbox } from "./support.ts";

/** A provider: its folder in `inputs`, which is also its name, and what is added to that. */
export interface Source {
  name: string;
  /** The file of `inputs/settings` that becomes its `gen.yaml`. */
  settings?: string;
  flags?: string[];
}

export const SOURCES: Record<string, Source> = {
  library: { name: "library" },
  mail: { name: "mail" },
  powerdns: { name: "powerdns" },
  notebook: { name: "notebook" },
  orchard: { name: "orchard" },
  orchard_current: { name: "orchard", settings: "current.yaml" },
  orchard_legacy: { name: "orchard", settings: "legacy.yaml" },
  orchard_late_2024: { name: "orchard", settings: "late_2024.yaml" },
  depot: { name: "depot" },
  depot_late_2024: { name: "depot", settings: "late_2024.yaml" },
  depot_mapped: { name: "depot", flags: ["--mapping", join(INPUTS, "depot/generator_config.yml")] },
};

/** The documents that `init` makes a project of: an annotated one and a plain one. */
export const PROJECTS = ["library", "depot"];

/** Commands with `--json`, run in `inputs`. */
export const JSON_COMMANDS: Record<string, string[]> = {
  check_clean: ["check", "library", "--json"],
  check_notice: ["check", "depot", "--json"],
  check_warning: ["check", "library/next.yaml", "--json"],
  check_error: ["check", "missing.yaml", "--json"],
  diff_none: ["diff", "library", "library", "--json"],
  diff_breaking: ["diff", "library", "library/next.yaml", "--json"],
};

/** Copies a source into the sandbox, and gives the arguments that name it. */
export function placeSource(sandbox: Sandbox, { name, settings, flags = [] }: Source): string[] {
  const folder = crypto.randomUUID();
  sandbox.copy(join(INPUTS, name), folder);
  if (settings) sandbox.copy(join(INPUTS, "settings", settings), join(folder, "gen.yaml"));
  return [sandbox.path(folder), ...flags];
}

/** The schema of a provider, from a Terraform that shows identities, lists and actions too. */
export async function schemaOf(sandbox: Sandbox, name: string, source: string[]): Promise<Schema> {
  await using provider = await sandbox.serve(name, source, { cli: await newTerraform() });
  const { stdout } = exited(0, await provider.terraform("providers", "schema", "-json"));
  return compactSchema(JSON.parse(stdout).provider_schemas[providerAddress(name)]);
}

/** The exit status and the form of the output of a command with `--json`. */
export async function jsonOf(sandbox: Sandbox, args: string[]): Promise<unknown> {
  const { code, stdout } = await sandbox.specform(args, { cwd: INPUTS });
  return { status: code, output: jsonForm(stdout) };
}
