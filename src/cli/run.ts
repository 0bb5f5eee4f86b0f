/** The command line: finds the command, runs it and turns the outcome into an exit status. */
import { messageOf } from "../base/error.ts";
import { own } from "../base/json.ts";
import { suggestion } from "../base/spelling.ts";
import { InputError } from "../model/diagnostic.ts";
import { BUILD_ID, VERSION } from "../version.ts";
import { readArguments } from "./args.ts";
import { type Command, UsageError } from "./command.ts";
import { commandHelp, groupHelp, overview } from "./help.ts";
import { report } from "./output.ts";
import { COMMANDS } from "./table.ts";

/** `deno task` moves to the checkout. Anywhere else, INIT_CWD is left over from some outer task and is ignored. */
function returnToUsersFolder(): void {
  const folder = Deno.env.get("INIT_CWD");
  if (!folder || BUILD_ID !== undefined) return;
  if (Deno.realPathSync(".") === Deno.realPathSync(new URL("../..", import.meta.url))) Deno.chdir(folder);
}

/** The text for something thrown: bad input and refusals of the system as they are, anything else as a fault. */
export function failureText(error: unknown): string {
  if (error instanceof InputError) return error.message;
  const fromSystem = error instanceof Error &&
    (/\(os error \d+\)/.test(error.message) || "syscall" in error || Object.hasOwn(Deno.errors, error.name));
  if (fromSystem) return error.message.replace(/ \(os error \d+\)/, "");
  if (Deno.env.get("SPECFORM_TRACE") && error instanceof Error) return error.stack ?? error.message;
  return `${messageOf(error)}\nThis is a fault in Specform. Set SPECFORM_TRACE=1 to see where it arose.`;
}

async function exitStatus(helpCommand: string, work: () => Promise<number | void>): Promise<number> {
  try {
    return await work() ?? 0;
  } catch (error) {
    const misused = error instanceof UsageError;
    report("error", misused ? `${error.message}\nSee ${helpCommand}.` : failureText(error));
    return misused ? 2 : 1;
  }
}

/** Runs one command with its arguments, and gives the exit status. `invocation` is how the user starts it. */
export function runCommand(
  command: Command,
  args: string[],
  about: { invocation: string; summary: string },
): Promise<number> {
  return exitStatus(`${about.invocation} --help`, async () => {
    const parsed = readArguments(command, args);
    if (parsed === "help") return console.log(commandHelp(about.invocation, about.summary, command));
    returnToUsersFolder();
    return await command.run(parsed.operands, parsed.flags);
  });
}

/** Runs `specform ARGS` and gives the exit status: 0 fine, 1 the input or a check failed, 2 wrong usage. */
export function runCli([name, ...args]: string[]): Promise<number> {
  return exitStatus("specform --help", async () => {
    if (name === undefined) {
      console.error(await overview());
      return 2;
    }
    if (name === "help" && args.length > 0) return await runCli([...args.slice(0, 2), "--help"]);
    if (["help", "--help", "-h"].includes(name)) return console.log(await overview());
    if (["version", "--version"].includes(name)) return console.log(`specform ${VERSION}`);
    const group = Object.keys(COMMANDS).filter((known) => known.startsWith(`${name} `));
    if (group.length > 0) {
      const [word, ...rest] = args;
      if (group.includes(`${name} ${word}`)) return await runCli([`${name} ${word}`, ...rest]);
      if (word === "--help" || word === "-h") return console.log(groupHelp(name));
      const words = group.map((known) => known.slice(name.length + 1));
      throw new UsageError(`${name} needs one of ${words.join(", ")}.${word ? suggestion(word, words) : ""}`);
    }
    const entry = own(COMMANDS, name);
    if (!entry) {
      const [kind, known] = name.startsWith("-")
        ? ["flag", ["--help", "--version"]]
        : ["command", Object.keys(COMMANDS).map((known) => known.split(" ")[0])];
      throw new UsageError(`Unknown ${kind} ${name}.${suggestion(name, known)}`);
    }
    const [summary, load] = entry;
    return await runCommand((await load()).default, args, { invocation: `specform ${name}`, summary });
  });
}
