/** The text of `--help`. */
import type { Command, Flag } from "./command.ts";
import { COMMANDS } from "./table.ts";

function columns(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
}

function spelled(name: string, { value, choices }: Flag): string {
  return value ? `--${name} ${choices?.join("|") ?? value}` : `--${name}`;
}

/** The commands whose names start with the word `group`. */
export function groupHelp(group: string): string {
  const members = Object.entries(COMMANDS).filter(([name]) => name.startsWith(`${group} `));
  return `Usage: specform ${group} COMMAND [FLAGS]

Commands:
${columns(members.map(([name, [summary]]) => [name.slice(group.length + 1), summary]))}`;
}

/** The list of commands, with an example of each. */
export async function overview(): Promise<string> {
  const entries = Object.entries(COMMANDS);
  const examples = entries.map(async ([name, [, load]]) => `  specform ${name} ${(await load()).default.example}`);
  return `Specform turns an OpenAPI document into a Terraform provider.

Usage: specform COMMAND [ARGUMENTS]

Commands:
${columns(entries.map(([name, [summary]]) => [name, summary]))}

Flags:
${columns([["-h, --help", "Show this help, or a command's"], ["--version", "Show the version"]])}

SOURCE is an OpenAPI document (a file or a URL) or a project folder.

Examples:
${(await Promise.all(examples)).join("\n")}`;
}

/** The usage, flags and example of one command. */
export function commandHelp(invocation: string, summary: string, command: Command): string {
  const flags = Object.entries(command.flags);
  const required = flags.filter(([, flag]) => flag.required).map(([name, flag]) => spelled(name, flag));
  const rows = flags.map(([name, flag]): [string, string] => [
    (flag.short ? `-${flag.short}, ` : "") + spelled(name, flag),
    flag.variable ? `${flag.help} [${flag.variable}]` : flag.help,
  ]);
  return `${summary}.

Usage: ${[invocation, ...command.operands, ...required].join(" ")} [FLAGS]

Flags:
${columns([...rows, ["-h, --help", "Show this help"]])}

Example:
  ${invocation} ${command.example}`;
}
