/** The command line: finds the command, runs it and turns the outcome into an exit status. */
import { messageOf } from "../base/error.ts";
import { own } from "../base/json.ts";
import { suggestion } from "../base/spelling.ts";
import { isFromSystem, withoutErrorNumber } from "../base/system_error.ts";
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

/** The exit statuses. */
const STATUS = { fine: 0, failed: 1, misused: 2 };

/** The text for something thrown: bad input and refusals of the system as they are, anything else as a fault. */
export function failureText(error: unknown): string {
  if (error instanceof InputError) return error.message;
  if (error instanceof Error && isFromSystem(error)) return withoutErrorNumber(error.message);
  if (Deno.env.get("SPECFORM_TRACE") && error instanceof Error) return error.stack ?? error.message;
  return `${messageOf(error)}\nThis is a fault in Specform. Set SPECFORM_TRACE=1 to see where it arose.`;
}

async function exitStatus(helpCommand: string, work: () => Promise<number | void>): Promise<number> {
  try {
    return await work() ?? STATUS.fine;
  } catch (error) {
    if (error instanceof UsageError) {
      report("error", `${error.message}\nSee ${helpCommand}.`);
      return STATUS.misused;
    }
    report("error", failureText(error));
    return STATUS.failed;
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

/** The second words of the commands that start with `group`: `apply` and others for `overlay`. */
function subcommandsOf(group: string): string[] {
  const prefix = `${group} `;
  return Object.keys(COMMANDS).filter((name) => name.startsWith(prefix)).map((name) => name.slice(prefix.length));
}

async function runGroup(group: string, [word, ...args]: string[]): Promise<number | void> {
  const words = subcommandsOf(group);
  if (words.includes(word)) return await runCli([`${group} ${word}`, ...args]);
  if (word === "--help" || word === "-h") return console.log(groupHelp(group));
  const hint = word ? suggestion(word, words) : "";
  throw new UsageError(`${group} needs one of ${words.join(", ")}.${hint}`);
}

function unknownCommand(name: string): UsageError {
  if (name.startsWith("-")) return new UsageError(`Unknown flag ${name}.${suggestion(name, ["--help", "--version"])}`);
  const firstWords = Object.keys(COMMANDS).map((known) => known.split(" ")[0]);
  return new UsageError(`Unknown command ${name}.${suggestion(name, firstWords)}`);
}

/** Runs `specform ARGS` and gives the exit status: 0 fine, 1 the input or a check failed, 2 wrong usage. */
export function runCli([name, ...args]: string[]): Promise<number> {
  return exitStatus("specform --help", async () => {
    if (name === undefined) {
      console.error(await overview());
      return STATUS.misused;
    }
    // A command's name has at most two words.
    if (name === "help" && args.length > 0) return await runCli([...args.slice(0, 2), "--help"]);
    if (["help", "--help", "-h"].includes(name)) return console.log(await overview());
    if (["version", "--version"].includes(name)) return console.log(`specform ${VERSION}`);
    if (subcommandsOf(name).length > 0) return await runGroup(name, args);
    const entry = own(COMMANDS, name);
    if (!entry) throw unknownCommand(name);
    const [summary, load] = entry;
    const { default: command } = await load();
    return await runCommand(command, args, { invocation: `specform ${name}`, summary });
  });
}
